// A lie often adds a bundle or two to a market of single goods. A flow for each is far cheaper than
// a call to the solver.
import { sum, type Bid } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { Stock } from '../../market/model/stock.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { assign } from './assignment.js';

const MOST_BUNDLES = 8;

const isBundle = (bid: Bid): boolean => bundleSize(bid) > 1;

/** The tie rule's order: the first bidder who fares differently has the earlier bid in `a`. */
function precedes(a: Winners, b: Winners, { bids }: Packing): boolean {
  const bidder = a.findIndex((bid, at) => bid !== b[at]);
  const [ours, theirs] = [a[bidder], b[bidder]];
  return !!ours && (!theirs || bids[bidder]!.indexOf(ours) < bids[bidder]!.indexOf(theirs));
}

/** The optimum, if one bidder alone has bundles, and few. All bids must be servable. */
export function assignAroundBundles(auction: Packing): Winners | undefined {
  const { bids, groups, wants } = auction;
  const owner = bids.findIndex((list) => list.some(isBundle));
  const bundles = bids[owner]?.filter(isBundle) ?? [];
  const isAlone = bids.findLastIndex((list) => list.some(isBundle)) === owner;
  if (wants || !isAlone || owner < 0 || bundles.length > MOST_BUNDLES) return undefined;

  function around(bundle: Bid): Winners {
    const stock = new Stock(auction);
    stock.take(bundle);
    const left = groups?.map((group, at) => ({ ...group, capacity: stock.places![at]! }));
    return assign({ supply: stock.units, groups: left, bids: bids.with(owner, []) }).with(
      owner,
      bundle,
    );
  }

  const singles = bids[owner]!.filter((bid) => !isBundle(bid));
  return [assign({ ...auction, bids: bids.with(owner, singles) }), ...bundles.map(around)]
    .map((winners) => ({ winners, value: sum(winners.map((bid) => bid?.value ?? 0)) }))
    .reduce((best, next) =>
      next.value > best.value ||
      (next.value === best.value && precedes(next.winners, best.winners, auction))
        ? next
        : best,
    ).winners;
}
