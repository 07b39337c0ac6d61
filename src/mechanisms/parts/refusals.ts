// Why a rule cannot grant a bid, or cannot run on a market at all. Those reasons name a rule that can.
import type { Auction } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { dividedGroup } from '../../market/model/priorities.js';
import type { Refusal } from '../../market/model/step.js';
import type { Stock } from '../../market/model/stock.js';
import { quoted } from '../../market/validation/errors.js';

/** Why a matching rule cannot grant a bid from this stock. A liar may name a bundle: it never wins. */
export function obstacleTo(bid: Bid, stock: Stock): Refusal | undefined {
  return bid.goods.length > 1 ? { reason: 'too-large', limit: 1 } : stock.shortage(bid);
}

type Refusing = (market: Auction) => string | undefined;

export const refusingBundles: Refusing = ({ maxSetSize }) =>
  maxSetSize > 1
    ? 'it places bidders on single goods, and this market has bundles; greedy takes those'
    : undefined;

export function refusingGroups(alternative: string): Refusing {
  return ({ groups }) =>
    groups?.length ? `it cannot keep the capacities of groups; ${alternative} can` : undefined;
}

/** With several orders inside one group, even deferred acceptance can be gamed. */
export const refusingBundlesAndDividedGroups: Refusing = (market) => {
  const group = dividedGroup(market);
  return (
    refusingBundles(market) ??
    (group &&
      `the goods of the group ${quoted(group.name)} differ in their priorities; give the group a ` +
        'priority of its own, or use random-serial-dictatorship, which reads none')
  );
};
