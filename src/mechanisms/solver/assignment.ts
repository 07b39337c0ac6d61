// The optimum on single goods, as a least-cost flow: shortest augmenting paths, then the tie rule.
import { totalValue, type Bid } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { Stock, servableBids } from '../../market/model/stock.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { Paths } from './paths.js';
import { Seating } from './seating.js';

/** Bidders in turn move to their best bid that some optimum allows, and stay there. */
function applyTieRule(seating: Seating, paths: Paths): void {
  const { chosen, firstOption, nodeOf } = seating;
  // No chain leads out of what a failed search reached, now or later, so no exchange spans two parts.
  const partOf = seating.children.map(() => 0);
  let parts = 0;
  chosen.forEach((_, bidder) => {
    seating.pin(bidder);
    const present = chosen[bidder]!;
    for (let option = firstOption[bidder]!; option < present; option++) {
      const part = partOf[nodeOf[present]!];
      if (paths.surplus(option) < paths.surplus(present) || partOf[nodeOf[option]!] !== part)
        continue;
      if (paths.exchange(option, (node) => partOf[node] === part)) return;
      parts++;
      for (const node of paths.settled) partOf[node] = parts;
    }
  });
}

export function assign(auction: Packing): Winners {
  const bids = servableBids(auction);
  const seating = new Seating(auction, bids);
  const paths = new Paths(seating);
  for (let bidder = 0; bidder < bids.length; bidder++) paths.add(bidder);
  applyTieRule(seating, paths);
  return bids.map((list, at) => list[seating.chosen[at]! - seating.firstOption[at]!] ?? null);
}

const MOST_BUNDLES = 8;

const isBundle = (bid: Bid): boolean => bundleSize(bid) > 1;

/** The tie rule's order: the first bidder who fares differently has the earlier bid in `a`. */
function precedes(a: Winners, b: Winners, { bids }: Packing): boolean {
  const bidder = a.findIndex((bid, at) => bid !== b[at]);
  const [ours, theirs] = [a[bidder], b[bidder]];
  return !!ours && (!theirs || bids[bidder]!.indexOf(ours) < bids[bidder]!.indexOf(theirs));
}

/**
 * The optimum, if one bidder alone has bundles, and few, as after many a lie. A flow for each bundle
 * is far cheaper than a call to the solver. All bids must be servable.
 */
export function assignAroundBundles(auction: Packing): Winners | undefined {
  const { bids, groups, wants } = auction;
  const owner = bids.findIndex((list) => list.some(isBundle));
  const bundles = bids[owner]?.filter(isBundle) ?? [];
  const isAlone = bids.findLastIndex((list) => list.some(isBundle)) === owner;
  if (wants || !isAlone || owner < 0 || bundles.length > MOST_BUNDLES) return undefined;

  function around(bundle: Bid): Winners {
    const { units: supply, places } = Stock.after(auction, [bundle]);
    const left = groups?.map((group, at) => ({ ...group, capacity: places![at]! }));
    return assign({ supply, groups: left, bids: bids.with(owner, []) }).with(owner, bundle);
  }

  const singles = bids[owner]!.filter((bid) => !isBundle(bid));
  const withoutBundles = assign({ ...auction, bids: bids.with(owner, singles) });
  return bundles.map(around).reduce((best, next) => {
    const gain = totalValue(next) - totalValue(best);
    return gain > 0 || (gain === 0 && precedes(next, best, auction)) ? next : best;
  }, withoutBundles);
}
