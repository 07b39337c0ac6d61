import type { Auction } from '../../market/model/auction.js';
import { awardsFor, selectionsFor, type BuiltInMechanism, type Claims } from '../mechanism.js';
import { contendingBids } from './demand.js';
import { inMarketOrder } from './lottery.js';
import { awardChance, sellAtRisingPrices, smallestSupply, type PriceRule } from './prices.js';
import { topBidder } from './selection.js';

/** Theorems 3 and 5 without rounding, Theorem 6 with it. */
function guaranteedRatio(market: Auction, rule: PriceRule): number | undefined {
  const b = smallestSupply(market);
  const bids = market.wants ? contendingBids(market) : market.bids;
  const top = bids[topBidder(bids)]?.[0]?.value ?? 0;
  const boundIsTight = rule.topFirst || (market.valueBound / 2 <= top && top < market.valueBound);
  const suppliesAreEqual = !market.groups && market.supply.every((units) => units === b);
  if (!boundIsTight || !suppliesAreEqual) return undefined;
  if (rule.rounding) return 8 / awardChance(market);
  const growth = (4 * b * market.supply.length) ** (1 / b);
  return 2 * (b * (growth - 1) + 1);
}

export function priceMechanism(
  name: string,
  rule: PriceRule,
  about: Pick<Claims, 'source' | 'summary'>,
): BuiltInMechanism {
  return inMarketOrder({
    name,
    claims: {
      ...about,
      truthful: 'any k',
      priority: rule.rounding ? undefined : 'bidders',
      guarantee: rule.rounding ? '8/q' : '2(b(r−1)+1)',
      ratio: (market) => guaranteedRatio(market, rule),
    },
    allocate: (auction, coins, explain) =>
      awardsFor(auction, sellAtRisingPrices(auction, rule, coins, explain)),
    ...(!rule.rounding && {
      allocateSeveral: (auction, coins, explain) =>
        selectionsFor(auction, sellAtRisingPrices(auction, rule, coins, explain)),
    }),
  });
}
