import type { Judgement } from '../../audit/judge.js';
import { lieForOtherUtilities } from '../../audit/other-utilities.js';
import { isWider } from '../../audit/searches/search.js';
import { limitedTo } from '../../audit/shrink.js';
import { kindOf } from '../../kinds/registry.js';
import { forEachBranch } from '../../market/chance/branches.js';
import type { Coins } from '../../market/chance/coins.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { inBatch } from '../../plugins/guard.js';
import type { Limits } from '../../plugins/watchdog.js';
import { canCatch } from '../../verifier/verifier.js';
import { gameFor } from './convictions.js';
import type { PreparedAudit } from './plan.js';
import { runWithin } from './setbacks.js';

const [FEWEST_LIES, MOST_LIES] = [16, 400];
/** As a multiple of the runs that shrinking may take. */
const RUNS = 8;

/** For the bidders of a user's ranking market who cannot gain at its own scores. */
export function liesForOtherUtilities(
  audit: PreparedAudit,
  convictions: readonly Judgement[],
  limits: Limits,
): Judgement[] | undefined {
  const { scope, notion, verifier, budget, sample } = audit.plan;
  if (isWider(audit.plan)) return undefined;
  if (!('market' in scope) || notion !== 'expectation' || canCatch(verifier)) return undefined;
  const { market } = scope;
  if (kindOf(market).chooses.values || market.wants) return undefined;

  const gainers = new Set(convictions.map(({ members }) => members[0]!.bidder));
  const open = sample?.open.map(({ bidder }) => bidder) ?? range(market.bids.length);
  const auction = auctionWith(market, market.bids);
  const runs = RUNS * audit.shrinkRuns;
  const share = Math.min(budget, runs / 4) / open.length;
  const lies = Math.ceil(Math.max(FEWEST_LIES, Math.min(MOST_LIES, share)));
  const found: Judgement[] = [];
  function search(): void {
    const { game, isSpent } = limitedTo(runs, gameFor(audit, 'other-utilities'));
    found.length = 0;
    // Without chance, the order of her utilities is all that counts.
    const play = (coins: Coins): unknown => awardsOf(game.rule, auction, coins);
    if (forEachBranch(play, () => {}, 1)) return;
    for (const bidder of open) {
      if (isSpent()) return;
      const judgement = !gainers.has(bidder) && lieForOtherUtilities(market, bidder, lies, game);
      if (judgement) found.push(judgement);
    }
  }
  runWithin(limits, () => inBatch(audit.rule.mechanism, search));
  return found.sort((a, b) => a.members[0]!.bidder - b.members[0]!.bidder);
}
