// Section 5.2: why `rand-poly` needs its coin. Whichever of its branches has more declared welfare;
// ties go to the single bid.
import { totalValue } from '../../market/model/bids.js';
import { awardsFor, hasUnitSupply } from '../mechanism.js';
import { closeCall } from '../parts/close-calls.js';
import { inMarketOrder } from '../parts/market-order.js';
import { greedyOnSmallBids, highestBidAlone } from '../parts/selection.js';

export const bestOfTwo = inMarketOrder({
  name: 'best-of-two',
  claims: {
    source: 'Section 5.2',
    summary: 'the better of rand-poly’s two branches',
    truthful: 'no',
    guarantee: '2√m+1',
    ratio: (market) =>
      hasUnitSupply(market) ? 2 * Math.sqrt(market.supply.length) + 1 : undefined,
  },
  allocate(auction, _coins, explain) {
    const single = highestBidAlone(auction);
    const small = greedyOnSmallBids(auction);
    const singleWins = totalValue(single) >= totalValue(small);
    if (explain) {
      const [alone, together] = [single, small].map((winners) =>
        Number(totalValue(winners).toPrecision(12)),
      );
      const text = `The highest bid alone declares ${alone}; greedy on small bids, ${together}.`;
      explain({ kind: 'note', text });
      const call = closeCall(single, small);
      if (call?.decidedBy === 'rounding') explain(call);
      else if (call)
        explain({ kind: 'note', text: 'That is a tie, which goes to the single bid.' });
      (singleWins ? highestBidAlone : greedyOnSmallBids)(auction, explain);
    }
    return awardsFor(auction, singleWins ? single : small);
  },
});
