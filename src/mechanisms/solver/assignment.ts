// The optimum on single goods, as a least-cost flow: shortest augmenting paths, then the tie rule.
import { servableBids } from '../../market/model/stock.js';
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
