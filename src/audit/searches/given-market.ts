// The search in the user's own market. Shards take the bidders in turn, so each has a fair share.
import type { Draws } from '../../market/chance/coins.js';
import type { Market } from '../../market/model/auction.js';
import { shrinkLies } from '../shrink.js';
import { attackBidder } from './attack.js';
import { shardSize, type AuditPlan, type Search } from './search.js';

const OPENING_LIES = 16;

/** Where the passes start that are shorter than a full shard, and then where the full ones do. */
function openingPasses(plan: AuditPlan, liesEach: number, size: number): number[] {
  const starts = [0];
  // Everybody is heard before long is spent on anybody.
  if (plan.passesGrow) for (let lies = OPENING_LIES; lies <= size; lies *= 2) starts.push(lies);
  else if (liesEach > size + OPENING_LIES) starts.push(OPENING_LIES);
  return starts.filter((start) => start < liesEach);
}

export function givenMarketSearch(
  plan: AuditPlan,
  market: Market,
  pinned: Draws,
  attackWith = attackBidder,
): Search {
  const { budget, seed, countsRuns } = plan;
  const [size, bidders] = [shardSize(plan), market.bids.length];
  const starts = openingPasses(plan, budget / bidders, size);
  const [opening, short] = [starts.at(-1)!, starts.length - 1];
  const startOf = (pass: number): number => starts[pass] ?? opening + (pass - short) * size;
  const passes = short + Math.ceil((Math.ceil(budget / bidders) - opening) / size);
  return {
    shardCount: Math.min(budget, bidders * passes),
    runShard({ number, game, findings }) {
      const [bidder, pass] = [number % bidders, Math.floor(number / bidders)];
      const hers = Math.floor(budget / bidders) + (bidder < budget % bidders ? 1 : 0);
      const [from, to] = [startOf(pass), Math.min(hers, startOf(pass + 1))];
      const lies = { from, to, outOf: Math.min(hers, opening + size) };
      const attack = { market, bidder, key: [seed, 'lies', bidder], pinned, lies, countsRuns };
      if (from < to) attackWith(attack, game, findings);
    },
    isSettled: () => false,
    shrink: shrinkLies,
  };
}
