// The search for a coalition or false names. One liar under one name is the smallest case of either,
// so half of the budget goes to the ordinary search.
import type { Draws } from '../../../market/chance/coins.js';
import { Random } from '../../../market/chance/random.js';
import { count, type Findings } from '../../findings.js';
import { countingRuns, type Game } from '../../judge.js';
import { FEWEST_JOINT_LIES } from '../../open-bidders.js';
import type { Attack } from '../attack.js';
import { generatedSearch, type Prober } from '../generated.js';
import { givenMarketSearch } from '../given-market.js';
import { gridSearch } from '../grid.js';
import { UNLIMITED, type AuditPlan, type Search } from '../search.js';
import { JointEvaluator } from './evaluator.js';
import { gridWalkOf } from './grid-walk.js';
import type { JointLie } from './joint-lie.js';
import { Suspects, essential } from './suspects.js';

/** Tried before the coins are drawn anew. Fewer would leave no room to build on what the first show. */
const LIES_ON_FIXED_COINS = 64;

function proberOf(jointLie: JointLie): Prober {
  return {
    fewestLies: LIES_ON_FIXED_COINS,
    probe(probe, game, findings) {
      const { market, bidder, lies } = probe;
      const [evaluator, suspects] = [new JointEvaluator(market, game), new Suspects(game)];
      const aim = { bidder, lies, from: 0, key: [game.random.next()], domain: probe };
      jointLie.explore(evaluator, aim, (kind, attempt) => {
        const result = suspects.weigh(attempt, () => evaluator.draws);
        count(findings, kind, result);
        return suspects.conviction !== undefined || suspects.hasErred;
      });
      return { conviction: suspects.conviction };
    },
  };
}

/** An evaluator keeps its coins fixed, so a rule that uses coins gets several short searches. */
function attackWith(jointLie: JointLie, attack: Attack, unmetered: Game, findings: Findings): void {
  const { market, bidder, key, lies, countsRuns } = attack;
  const { game, runs } = countingRuns(unmetered);
  const suspects = new Suspects(unmetered, findings);
  const isSpent = (): boolean =>
    countsRuns && findings.liesTried >= LIES_ON_FIXED_COINS && runs() > 2 * (lies.to - lies.from);
  let pinned: Draws | undefined = attack.pinned;
  for (let from = lies.from; from < lies.to && !isSpent(); pinned = undefined) {
    const evaluator = new JointEvaluator(market, game, { pinned });
    const share = Math.min(
      lies.to - from,
      evaluator.draws.length > 0 ? LIES_ON_FIXED_COINS : Infinity,
    );
    jointLie.explore(evaluator, { bidder, key, from, lies: share }, (kind, attempt) => {
      const result = suspects.weigh(attempt, () => evaluator.draws);
      count(findings, kind, result);
      findings.liesByBidder[bidder] = findings.liesTried;
      return isSpent();
    });
    from += share;
  }
}

/** Their shards in turn, for as long as both have some. */
function alternating(lone: Search, wide: Search): Pick<Search, 'shardCount' | 'runShard'> {
  const pairs = Math.min(lone.shardCount, wide.shardCount);
  const longer = lone.shardCount > pairs ? lone : wide;
  return {
    shardCount: lone.shardCount + wide.shardCount,
    runShard(shard) {
      const { number } = shard;
      if (number >= 2 * pairs) longer.runShard({ ...shard, number: number - pairs });
      else (number % 2 === 0 ? lone : wide).runShard({ ...shard, number: Math.floor(number / 2) });
    },
  };
}

/** Where only some need gain, a lie may start with somebody who has nothing to gain herself. */
function sampleOfLeaders({ sample, scope, gain, seed }: AuditPlan): AuditPlan['sample'] {
  if (!sample || gain !== 'some' || 'domain' in scope) return sample;
  const leader = { award: null, likeliest: 0, firstPass: FEWEST_JOINT_LIES };
  const everybody = scope.market.bids.map((_, bidder) => ({ ...leader, bidder }));
  return { ...sample, open: new Random(seed, 'leaders').shuffled(everybody) };
}

export function jointSearch(
  plan: AuditPlan,
  jointLie: JointLie,
  searchAlone: (plan: AuditPlan) => Search,
): Search {
  const { scope, budget, grid } = plan;
  const half = budget === UNLIMITED ? 2 ** 51 : budget / 2;
  const lone = searchAlone({ ...plan, budget: Math.ceil(half), grid: undefined });
  const rest = { ...plan, budget: Math.floor(half), sample: sampleOfLeaders(plan) };
  if (rest.budget === 0 && !grid) return lone;
  const wide =
    'domain' in scope
      ? generatedSearch(rest, scope.domain, proberOf(jointLie))
      : givenMarketSearch(rest, scope.market, new Map(scope.pinned), (...args) =>
          attackWith(jointLie, ...args),
        );

  const shrink: Search['shrink'] = (start, game, runs, onBetter) => {
    const search = start.members.length > 1 ? wide : lone;
    const shrunk = search.shrink(start, game, runs, (best) => onBetter(essential(best, game)));
    const best = essential(shrunk, game);
    return best.members.length < shrunk.members.length
      ? shrink(best, game, runs / 2, onBetter)
      : best;
  };
  return {
    ...wide,
    isSettled: (findings) => lone.isSettled(findings),
    ...(grid ? gridSearch(plan, grid, gridWalkOf(jointLie)) : alternating(lone, wide)),
    shrink,
  };
}
