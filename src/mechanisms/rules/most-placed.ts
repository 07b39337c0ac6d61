// As many bidders as can be get something from their own lists; then the highest declared welfare.
// Ties go as in `optimal`. A short list makes its owner harder to place, so it pays to cut it.
import { powerOfTwoAbove } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import { valued } from '../../market/model/bundles.js';
import type { Explain } from '../../market/model/step.js';
import { hasMinimums } from '../../market/model/terms.js';
import type { Packing } from '../../market/terms/term.js';
import { awardsFor, selectionsFor, type Winners } from '../mechanism.js';
import { boundByLottery } from '../parts/lottery.js';
import { bestPlacement } from '../solver/placement.js';
import { solve } from '../solver/solve.js';

/** With one award each, that is the optimum once every bid is raised by more than all welfare. */
function byRaisedBids(auction: Packing, counts: readonly number[]): Winners {
  const bonus = powerOfTwoAbove(sum(auction.bids.map(([best]) => best?.value ?? 0)));
  const bids = auction.bids.map((list, at) =>
    list.map((bid) => valued(bid, bid.value + bonus * counts[at]!)),
  );
  return solve({ ...auction, wants: undefined, clashes: undefined, bids }).winners.map(
    (bid, at) => bid && auction.bids[at]![bids[at]!.indexOf(bid)]!,
  );
}

export function placeMost(auction: Packing, explain?: Explain): Winners {
  const counts = auction.bids.map((_, bidder) => Number(!auction.served?.[bidder]));
  const isPlain = !hasMinimums(auction) && !auction.wants?.some((count) => count > 1);
  const winners = isPlain ? byRaisedBids(auction, counts) : bestPlacement(auction, counts);
  if (explain) {
    const text =
      'No allocation places more of these bidders within their lists, and none that places as many declares more.';
    explain({ kind: 'note', text });
    winners.forEach((bid, bidder) => bid && explain({ kind: 'accepted', bidder, bid }));
  }
  return winners;
}

export const mostPlaced = boundByLottery({
  name: 'most-placed',
  claims: {
    source: 'for contrast',
    summary: 'the most bidders placed, then the highest welfare',
    truthful: 'no',
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  requires: { solver: true },
  supports: { groups: true, quantities: true },
  keepsMinimums: () => true,
  allocate: (auction, _coins, explain) => awardsFor(auction, placeMost(auction, explain)),
  allocateSeveral: (auction, _coins, explain) =>
    selectionsFor(auction, placeMost(auction, explain)),
});
