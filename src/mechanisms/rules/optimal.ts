// For contrast: the highest declared welfare. Ties go to the first bidder's best possible bid, then
// the second's, and so on: on single goods always, with bundles up to 24 bids, and up to 12 where
// minimums meet goods that close or clash.
import { bestFirst } from '../../market/model/bids.js';
import type { Explain } from '../../market/model/step.js';
import type { Packing } from '../../market/terms/term.js';
import { answering, explainWinners, type Winners } from '../mechanism.js';
import { closeCall } from '../parts/close-calls.js';
import { inMarketOrder } from '../parts/market-order.js';
import { TIE_RULE_BIDS, keepsTieRule, solve } from '../solver/solve.js';

/** Beyond that, a lie can change which of several optima the solver finds. */
export const WHILE_TIE_RULE_HOLDS = `on single goods, or up to ${TIE_RULE_BIDS} bids`;

// Too little to change a clear optimum, and enough for every solver to see.
const HANDICAP = 1 - 1e-10;

/** Another allocation that is as good as `winners` or very nearly, if there is one. */
function closestRival(auction: Packing, winners: Winners): Winners {
  const handicapped = winners.map((bid) => bid && { ...bid, value: bid.value * HANDICAP });
  const bids = auction.bids.map((list, at) =>
    bestFirst(list.map((bid) => (bid === winners[at] ? handicapped[at]! : bid))),
  );
  const rival = solve({ ...auction, bids }).winners;
  return rival.map((bid, at) => (bid === handicapped[at] ? winners[at]! : bid));
}

export function bestPacking(auction: Packing, explain?: Explain): Winners {
  const { winners, value } = solve(auction);
  if (explain) {
    const text = `No allocation of these bids declares more than ${Number(value.toPrecision(12))}.`;
    explain({ kind: 'note', text });
    explainWinners(winners, explain);
    const call = !auction.wants && closeCall(winners, closestRival(auction, winners));
    if (call && keepsTieRule(auction)) explain(call);
    else if (call)
      explain({ kind: 'note', text: 'Another allocation declares as much; the solver chose.' });
  }
  return winners;
}

export const optimal = inMarketOrder({
  name: 'optimal',
  claims: {
    source: 'for contrast',
    summary: 'the highest declared welfare',
    truthful: 'k = 1',
    truthfulOnly: WHILE_TIE_RULE_HOLDS,
    guarantee: '1',
    ratio: () => 1,
  },
  requires: { solver: true },
  supports: { quantities: true },
  keepsMinimums: () => true,
  ...answering((auction, _coins, explain) => bestPacking(auction, explain)),
});
