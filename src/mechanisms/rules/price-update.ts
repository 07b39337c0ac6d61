// Algorithms 1 to 4. Prices start at μ/(4bm). Bidders in turn take their best bid whose goods remain
// and whose value reaches its price, and those goods' prices grow.
import type { Auction } from '../../market/model/auction.js';
import { topValue } from '../../market/model/bids.js';
import { answering, type BuiltInMechanism, type Claims } from '../mechanism.js';
import { contendingBids } from '../parts/demand.js';
import { inMarketOrder } from '../parts/market-order.js';
import {
  awardChance,
  sellAtRisingPrices,
  smallestSupply,
  type PriceRule,
} from '../parts/prices.js';

/** Theorems 3 and 5 without rounding, Theorem 6 with it. */
function guaranteedRatio(market: Auction, rule: PriceRule): number | undefined {
  const b = smallestSupply(market);
  const top = topValue(market.wants ? contendingBids(market) : market.bids);
  const boundIsTight = rule.topFirst || (market.valueBound / 2 <= top && top < market.valueBound);
  const suppliesAreEqual = !market.groups && market.supply.every((units) => units === b);
  if (!boundIsTight || !suppliesAreEqual) return undefined;
  if (rule.rounding) return 8 / awardChance(market);
  const growth = (4 * b * market.supply.length) ** (1 / b);
  return 2 * (b * (growth - 1) + 1);
}

function priceMechanism(
  name: string,
  rule: PriceRule,
  about: Pick<Claims, 'source' | 'summary'>,
): BuiltInMechanism {
  const { allocate, allocateSeveral } = answering((auction, coins, explain) =>
    sellAtRisingPrices(auction, rule, coins, explain),
  );
  return inMarketOrder({
    name,
    claims: {
      ...about,
      truthful: 'any k',
      priority: rule.rounding ? undefined : 'bidders',
      guarantee: rule.rounding ? '8/q' : '2(b(r−1)+1)',
      ratio: (market) => guaranteedRatio(market, rule),
    },
    allocate,
    ...(!rule.rounding && { allocateSeveral }),
  });
}

export const priceUpdate = priceMechanism(
  'price-update',
  { topFirst: false, rounding: false },
  { source: 'Algorithm 1', summary: 'rising prices, bidders in listed order' },
);

export const priceUpdateTopFirst = priceMechanism(
  'price-update-top-first',
  { topFirst: true, rounding: false },
  { source: 'Algorithm 2', summary: 'rising prices, the highest declarer first' },
);

export const rounding = priceMechanism(
  'rounding',
  { topFirst: false, rounding: true },
  { source: 'Algorithm 3', summary: 'slowly rising prices, awards by chance' },
);

export const roundingTopFirst = priceMechanism(
  'rounding-top-first',
  { topFirst: true, rounding: true },
  { source: 'Algorithm 4', summary: 'rounding, the highest declarer first' },
);
