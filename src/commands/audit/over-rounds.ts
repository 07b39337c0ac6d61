// Where rounds differ, by a rule's memory or by schedules, an audit searches plans.
import type { AuditSetup } from '../../audit/conclusion.js';
import { isWider, sizeOf, type Rounds } from '../../audit/searches/search.js';
import type { Market } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { marketsByRound } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, refuseAbove } from '../../market/validation/errors.js';
import { whole } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { hasMemory, someMarketIn } from '../../tasks/setup/memory.js';
import { setting } from '../../tasks/setup/settings.js';

const GENERATED_ROUNDS = 6;

export const ROUNDS = {
  rounds: setting(
    '--rounds <n>',
    `of a plan against a rule with memory (default: the market’s, or up to ${GENERATED_ROUNDS})`,
    whole(1),
  ),
};

const MOST_ROUNDS = 2000;
// Bids that the rule reads for one plan.
const MOST_WORK = 2_000_000;

interface Planned extends AuditSetup {
  readonly rule: { readonly mechanism: Mechanism };
  readonly rounds?: number;
}

/** The rounds after which everybody's types repeat. */
function periodOf({ bidders, generator }: Scenario, rounds: number): number {
  if (
    generator?.fresh ||
    bidders.some(({ types, isScheduled }) => types.length > 1 && !isScheduled)
  )
    return rounds;
  const lengths = [...new Set(bidders.map(({ types }) => types.length))];
  let period = 1;
  while (period < rounds && lengths.some((length) => period % length !== 0)) period++;
  return period;
}

function roundsOf(scenario: Scenario, first: Market, count: number): Rounds {
  refuseAbove(
    MOST_WORK,
    count * sizeOf(first),
    'the bids, bidders and goods of all rounds number',
    'give fewer --rounds',
  );
  const marketOf = marketsByRound(scenario);
  const markets = range(periodOf(scenario, count)).map((at) => marketOf(at + 1));
  const factsOf = ({ maxSetSize, maxBids, valueBound, knownSets }: Market): string =>
    JSON.stringify([maxSetSize, maxBids, valueBound, knownSets]);
  if (scenario.generator?.fresh && markets.some((market) => factsOf(market) !== factsOf(first)))
    throw new InputError(
      'the public facts of this generator change from round to round, so no plan can be audited; state them under "public", with unknown sets',
    );
  return { count, types: markets.map(({ bids }) => bids) };
}

/** An audit of plans, if the rule has memory or types follow a schedule. It never calls the rule. */
export function overRounds<Audit extends Planned>(audit: Audit): Audit {
  const { plan, scenario } = audit;
  const { mechanism } = audit.rule;
  const count = audit.rounds ?? scenario?.rounds ?? GENERATED_ROUNDS;
  const obstacle =
    (isWider(plan) && '--rivals, --coalition or --false-names') ||
    (plan.grid && '--exhaustive') ||
    (plan.verifier.patience && 'a patience, since it plays each ban out') ||
    (mechanism.nondeterministic && '--nondeterministic');
  const followsSchedule =
    count > 1 &&
    !obstacle &&
    scenario?.bidders.some(({ isScheduled, types }) => isScheduled && types.length > 1);
  if (plan.rounds || !(mechanism.remember ?? followsSchedule)) return audit;
  if (obstacle)
    throw new InputError(
      `${mechanism.name} has memory, and the search of plans cannot go with ${obstacle}`,
    );
  refuseAbove(MOST_ROUNDS, count, 'the rounds of a plan number', 'give fewer --rounds');
  const rounds = 'market' in plan.scope ? roundsOf(scenario!, plan.scope.market, count) : { count };
  const liesPerPlan =
    'market' in plan.scope ? Math.max(GENERATED_ROUNDS, count) : Math.max(1, count / 3);
  const budget = plan.countsRuns ? Math.ceil(plan.budget / liesPerPlan) : plan.budget;
  return {
    ...audit,
    scenario: scenario && { ...scenario, rounds: count },
    plan: { ...plan, rounds, budget, triesLargerMarkets: undefined },
  };
}

/** It may call a process, whose first answer shows whether it has memory. */
export function overRoundsIfMemory<Audit extends Planned>(audit: Audit): Audit {
  return hasMemory(audit.rule.mechanism, () => someMarketIn(audit.plan.scope))
    ? overRounds(audit)
    : audit;
}
