// A cluster's fair share. Bidders take their best bid that fits, by rising usage, with ties as listed.
// After each round, usage = 0.9 × usage + the units awarded. Each round alone is truthful, but a
// cheap win now can cost a dear one later.
import type { Coins } from '../../market/chance/coins.js';
import { orderByLevels } from '../../market/chance/order.js';
import type { Auction } from '../../market/model/auction.js';
import { bundleSize } from '../../market/model/bundles.js';
import type { Explain } from '../../market/model/step.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { choosingInTurn } from '../parts/in-turn.js';

const DECAY = 0.9;

function usageIn({ memory, bids }: Auction): readonly number[] {
  const usage = (memory ?? []) as readonly number[];
  // Somebody who weighs up false names tries auctions with more bidders, or fewer.
  return usage.length === bids.length ? usage : bids.map((_, bidder) => usage[bidder] ?? 0);
}

function byUsage(auction: Auction, coins: Coins, explain?: Explain): readonly number[] {
  const usage = usageIn(auction);
  const lottery = auction.ties === 'lottery' ? coins : undefined;
  const order = orderByLevels(auction, usage, lottery, explain);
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
  ...choosingInTurn(byUsage),
  remember: (auction, awards) =>
    usageIn(auction).map((usage, bidder) => {
      const won = awards[bidder] ?? null;
      if (won === null) return DECAY * usage;
      // With `wants`, each bid is on one unit.
      const units = typeof won === 'number' ? bundleSize(auction.bids[bidder]![won]!) : won.length;
      return DECAY * usage + units;
    }),
};
