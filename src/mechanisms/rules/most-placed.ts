// As many bidders as can be get something from their own lists; then the highest declared welfare.
// Ties go as in `optimal`. A short list makes its owner harder to place, so it pays to cut it.
import type { Explain } from '../../market/model/step.js';
import { anyWantsSeveral } from '../../market/model/terms.js';
import type { Packing } from '../../market/terms/term.js';
import { answering, explainWinners, type Winners } from '../mechanism.js';
import { inMarketOrder } from '../parts/market-order.js';
import { fullestPlacement } from '../solver/placement.js';
import { solveServing } from '../solver/solve.js';

function placeMost(auction: Packing, explain?: Explain): Winners {
  const counts = auction.bids.map((_, bidder) => Number(!auction.served?.[bidder]));
  const winners = (anyWantsSeveral(auction) ? fullestPlacement : solveServing)(auction, counts);
  if (explain) {
    const text =
      'No allocation places more of these bidders within their lists, and none that places as many declares more.';
    explain({ kind: 'note', text });
    explainWinners(winners, explain);
  }
  return winners;
}

export const mostPlaced = inMarketOrder({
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
  ...answering((auction, _coins, explain) => placeMost(auction, explain)),
});
