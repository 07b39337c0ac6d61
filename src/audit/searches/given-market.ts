// The search in the user's own market. Shards take the bidders in turn, and every one is heard.
import type { Draws } from '../../market/chance/coins.js';
import type { Market } from '../../market/model/auction.js';
import { shrinkLies } from '../shrink.js';
import { attackBidder } from './best-lie.js';
import { shardSize, type AuditPlan, type Search } from './search.js';

const OPENING_LIES = 16;

export function givenMarketSearch(plan: AuditPlan, market: Market, pinned: Draws): Search {
  const { budget, seed } = plan;
  const [size, bidders] = [shardSize(plan), market.bids.length];
  // A long audit starts with a few lies for everybody, so that one cut short has heard them all.
  const opening = budget / bidders > size + OPENING_LIES ? OPENING_LIES : 0;
  const passes = Math.ceil((Math.ceil(budget / bidders) - opening) / size) + Math.sign(opening);
  return {
    shardCount: Math.min(budget, bidders * passes),
    runShard(shard) {
      const bidder = shard.number % bidders;
      const hers = Math.floor(budget / bidders) + (bidder < budget % bidders ? 1 : 0);
      const pass = Math.floor(shard.number / bidders) - Math.sign(opening);
      const from = pass < 0 ? 0 : opening + pass * size;
      const to = pass < 0 ? opening : Math.min(hers, from + size);
      const isSpent = (): boolean => shard.isSpent(to - from);
      const attack = {
        market,
        bidder,
        from,
        to,
        opening,
        key: [seed, 'lies', bidder],
        pinned,
        isSpent,
      };
      if (from < to) attackBidder(attack, shard.game, shard.findings);
    },
    isSettled: () => false,
    shrink: shrinkLies,
  };
}
