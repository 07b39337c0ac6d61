import { DEFAULT_DOMAIN } from '../kinds/generation/domain.js';
import { Random, type StreamKey } from '../market/chance/random.js';
import type { Allocator } from '../market/model/allocator.js';
import { verified } from '../verifier/verifier.js';
import { noFindings, type Findings } from './findings.js';
import { countingRuns, type Game } from './judge.js';
import { generatedSearch } from './searches/generated.js';
import { givenMarketSearch } from './searches/given-market.js';
import { gridSearch } from './searches/grid.js';
import { coalitions } from './searches/joint/coalitions.js';
import { falseNames } from './searches/joint/false-names.js';
import { jointSearch } from './searches/joint/search.js';
import { planSearch } from './searches/plans/search.js';
import { FIRST_SAMPLES } from './searches/rivals/choice.js';
import { rivalsSearch } from './searches/rivals/search.js';
import { sizeOf, type AuditPlan, type Scope, type Search } from './searches/search.js';

const GENERATED_LIES = 600_000;
const MARKET_LIES = 240_000;
// The size of the market, times the runs of the rule.
const MARKET_WORK = 30_000_000;
// Leaves room for the runs of the truth.
const RUNS_PER_LIE = 1.25;

/** A few seconds' worth, for a rule that is `slowness` times as slow as greedy. */
export function defaultBudget(
  scope: Scope,
  slowness: number,
  rivals?: AuditPlan['rivals'],
): number {
  if ('domain' in scope) {
    const { bidders, maxBids } = scope.domain;
    const usual = DEFAULT_DOMAIN.bidders[1] * DEFAULT_DOMAIN.maxBids;
    return Math.ceil(GENERATED_LIES / slowness / Math.max(1, (bidders[1] * maxBids) / usual));
  }
  const lies =
    Math.min(MARKET_LIES, MARKET_WORK / sizeOf(scope.market)) /
    slowness /
    (rivals ? FIRST_SAMPLES : 1);
  return Math.ceil(Math.max(lies, Math.min(8 * scope.market.bids.length, 400)));
}

const searches = new WeakMap<AuditPlan, Search>();

function loneSearch(plan: AuditPlan): Search {
  const { scope, grid } = plan;
  const sampling =
    'domain' in scope
      ? generatedSearch(plan, scope.domain)
      : givenMarketSearch(plan, scope.market, new Map(scope.pinned));
  return grid ? { ...sampling, ...gridSearch(plan, grid) } : sampling;
}

function newSearch(plan: AuditPlan): Search {
  const { scope, rivals, coalition, falseNames: names } = plan;
  if (plan.rounds) return planSearch(plan, plan.rounds);
  if (rivals && 'market' in scope) return rivalsSearch(plan, scope.market, rivals);
  const jointLie = coalition ? coalitions(coalition) : names ? falseNames(names) : undefined;
  return jointLie ? jointSearch(plan, jointLie, loneSearch) : loneSearch(plan);
}

/** Refuses a grid that is too large to search. */
export function searchOf(plan: AuditPlan): Search {
  if (!searches.has(plan)) searches.set(plan, newSearch(plan));
  return searches.get(plan)!;
}

/** `stream` names its coins among those of the seed. */
export function gameOf(plan: AuditPlan, rule: Allocator, ...stream: StreamKey): Game {
  const { verifier, notion, gain, rivals, seed } = plan;
  return { ...verified(rule, verifier), notion, gain, rivals, random: new Random(seed, ...stream) };
}

export function runShard(
  plan: AuditPlan,
  number: number,
  rule: Allocator,
  findings: Findings = noFindings(),
): Findings {
  const { game, runs } = countingRuns(gameOf(plan, rule, 'shard', number));
  const isSpent = (lies: number): boolean => plan.countsRuns && runs() > lies * RUNS_PER_LIE + 32;
  searchOf(plan).runShard({ number, game, findings, isSpent });
  return findings;
}
