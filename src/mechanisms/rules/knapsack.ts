// Section 3.3.2: generalized single-minded bidders, who each ask for some units of one good. A rule
// that is monotone in value and in units is truthful with verification, as it would be with money.
import type { Auction } from '../../market/model/auction.js';
import { bundleSize } from '../../market/model/bundles.js';
import type { Explain } from '../../market/model/step.js';
import { Stock, servableBids } from '../../market/model/stock.js';
import { InputError, withCommas } from '../../market/validation/errors.js';
import { awardsFor, explainWinners, type Winners } from '../mechanism.js';
import { inMarketOrder } from '../parts/market-order.js';
import { roundedKnapsack } from '../parts/rounded-knapsack.js';
import { searchOptimum } from '../solver/search.js';

/** So few need no rounding, and the optimum with fixed ties is monotone too. */
const FEW_BIDDERS = 4;
/** The scheme's time and memory grow with the square of this. */
const MAX_BIDDERS = 5000;

function refusal({ supply, maxBids, bids }: Auction): string | undefined {
  if (supply.length > 1)
    return `it shares out one good, not ${supply.length}; greedy takes several`;
  if (maxBids > 1) return `it takes one bid from each bidder, not ${maxBids}; greedy takes several`;
  return bids.length > MAX_BIDDERS
    ? `it takes up to ${withCommas(MAX_BIDDERS)} bidders; greedy takes more`
    : undefined;
}

function pack(auction: Auction, explain?: Explain): Winners {
  const lists = servableBids(auction);
  if (lists.length <= FEW_BIDDERS) {
    explain?.({ kind: 'note', text: 'With so few bidders, every way to share the good is tried.' });
    return searchOptimum(auction, Infinity)!;
  }
  const items = lists.flatMap(([bid], bidder) =>
    bid ? { bidder, bid, value: bid.value, units: bundleSize(bid) } : [],
  );
  const winners: Winners = lists.map(() => null);
  if (items.length === 0) return winners;
  const { step, score, taken } = roundedKnapsack(items, new Stock(auction).left(0), lists.length);
  const text = `Values count in whole steps of ${step}. The best score is ${score} steps, and the fewest units that reach it win.`;
  explain?.({ kind: 'note', text });
  for (const at of taken) winners[items[at]!.bidder] = items[at]!.bid;
  return winners;
}

export const knapsack = inMarketOrder({
  name: 'knapsack',
  claims: {
    source: 'Section 3.3.2',
    summary: 'units of one good, within 10% of the optimum',
    truthful: 'k = 1',
    guarantee: '10/9',
    ratio: () => 10 / 9,
  },
  kind: 'quantities',
  supports: { quantities: true },
  sizes: { goods: [1, 1], maxBids: 1 },
  refusal,
  allocate(auction, _coins, explain) {
    const reason = refusal(auction);
    if (reason) throw new InputError(`cannot run knapsack: ${reason}`);
    const winners = pack(auction, explain);
    if (explain) explainWinners(winners, explain);
    return awardsFor(auction, winners);
  },
});
