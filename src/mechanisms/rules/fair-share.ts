// A cluster's fair share. Bidders take their best bid that fits, by rising usage, with ties as listed.
// After each round, usage = 0.9 × usage + the units awarded. Each round alone is truthful, but a
// cheap win now can cost a dear one later.
import type { Coins } from '../../market/chance/coins.js';
import { byInsertion } from '../../market/chance/order.js';
import type { Auction } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { drawnOrder } from '../../market/model/drawn-order.js';
import type { Explain } from '../../market/model/step.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { chooseInTurn, chooseSetsInTurn } from './serial-dictatorship.js';

const DECAY = 0.9;

function usageIn({ memory, bids }: Auction): readonly number[] {
  const usage = (memory ?? []) as readonly number[];
  // Somebody who weighs up false names tries auctions with more bidders, or fewer.
  return usage.length === bids.length ? usage : bids.map((_, bidder) => usage[bidder] ?? 0);
}

function byUsage(auction: Auction, coins: Coins, explain?: Explain): number[] {
  const usage = usageIn(auction);
  const ties =
    auction.ties === 'lottery'
      ? drawnOrder(auction, byInsertion, coins, explain)
      : range(usage.length);
  const order = ties.toSorted((a, b) => usage[a]! - usage[b]!);
  if (explain && auction.memory) {
    const each = order.map(
      (bidder) => `${auction.bidderNames[bidder]!} ${Number(usage[bidder]!.toPrecision(3))}`,
    );
    explain({ kind: 'note', text: `By rising usage: ${each.join(', ')}.` });
  }
  return order;
}

export const fairShare: BuiltInMechanism = {
  name: 'fair-share',
  claims: {
    source: 'cluster schedulers',
    summary: 'bidders choose by rising past usage',
    truthful: 'no',
    guarantee: 'none',
    ratio: () => undefined,
  },
  supports: { quantities: true },
  allocate: (auction, coins, explain) =>
    chooseInTurn(auction, byUsage(auction, coins, explain), explain),
  allocateSeveral: (auction, coins, explain) =>
    chooseSetsInTurn(auction, byUsage(auction, coins, explain), explain),
  remember: (auction, awards) =>
    usageIn(auction).map((usage, bidder) => {
      const won = awards[bidder] ?? null;
      if (won === null) return DECAY * usage;
      // With `wants`, each bid is on one unit.
      return (
        DECAY * usage +
        (typeof won === 'number' ? bundleSize(auction.bids[bidder]![won]!) : won.length)
      );
    }),
};
