// Theorem 7. A fair coin. Heads: Algorithm 4 on the bids of at most ⌊m^(b/(b+1))⌋ goods. Tails:
// Algorithm 4 on one super-good of supply b, for which each bidder offers her top value.
import type { Auction } from '../../market/model/auction.js';
import type { Coins } from '../../market/chance/coins.js';
import type { Explain } from '../../market/model/step.js';
import { servableBids } from '../../market/model/stock.js';
import { awardsFor, type Winners } from '../mechanism.js';
import { inMarketOrder } from '../parts/market-order.js';
import { sellAtRisingPrices, smallestSupply } from '../parts/prices.js';
import { refusingGroups } from '../parts/refusals.js';
import { bidsUpTo, toss } from '../parts/selection.js';

const ALGORITHM_4 = { topFirst: true, rounding: true };
const SUPER_GOOD = [0];

/** ⌊m^(b/(b+1))⌋, exactly: in doubles, 8^(2/3) falls just short of 4. */
export function smallSetLimit(m: number, b: number): number {
  const root = Math.round(m ** (1 / (b + 1)));
  return root ** (b + 1) === m ? m / root : Math.floor(m ** (b / (b + 1)));
}

function sellSmallSets(auction: Auction, coins: Coins, explain?: Explain): Winners {
  const maxSetSize = smallSetLimit(auction.supply.length, smallestSupply(auction));
  const bids = bidsUpTo(maxSetSize, auction.bids, explain);
  return sellAtRisingPrices({ ...auction, bids, maxSetSize }, ALGORITHM_4, coins, explain);
}

function sellSuperGood(auction: Auction, coins: Coins, explain?: Explain): Winners {
  const bids = auction.bids.map(([top]) => (top ? [{ goods: SUPER_GOOD, value: top.value }] : []));
  const supply = [smallestSupply(auction)];
  const winners = sellAtRisingPrices(
    { ...auction, supply, bids, maxSetSize: 1 },
    ALGORITHM_4,
    coins,
    explain && inRealGoods(auction, explain),
  );
  // The paper hands a winner everything; her top bid is worth the same, and is a declared set.
  return winners.map((won, bidder) => won && auction.bids[bidder]![0]!);
}

/** The super-good has no index of its own, so its steps are retold in terms of the real bids. */
function inRealGoods(auction: Auction, explain: Explain): Explain {
  return (step) => {
    if (step.kind === 'prices') {
      const [before, after] = [step.before, step.after].map(([price]) => price!.toPrecision(4));
      explain({ kind: 'note', text: `The super-good’s price rises from ${before} to ${after}.` });
    } else if (step.kind === 'refused' && step.reason === 'sold-out') {
      const name = auction.bidderNames[step.bidder]!;
      explain({ kind: 'note', text: `${name} loses: the super-good is sold out.` });
    } else {
      explain('bid' in step ? { ...step, bid: auction.bids[step.bidder]![0]! } : step);
    }
  };
}

export const roundingAnySize = inMarketOrder({
  name: 'rounding-any-size',
  claims: {
    source: 'Theorem 7',
    summary: 'a coin: round small bids, or one super-good',
    truthful: 'any k',
    guarantee: 'O(m^(1/(b+1))·log bm)',
    ratio: () => undefined,
  },
  // The super-good's winners all get their top bids, whatever groups those lie in.
  refusal: refusingGroups('rounding-top-first'),
  allocate(auction, coins, explain) {
    const small = toss(coins, 'small sets', 'all goods as one super-good', explain);
    // Where each wants one good, her list is a list of bids like any other.
    const servable = { ...auction, bids: servableBids(auction), wants: undefined };
    return awardsFor(auction, (small ? sellSmallSets : sellSuperGood)(servable, coins, explain));
  },
});
