import * as z from 'zod';
import type { AuditSetup } from '../../audit/conclusion.js';
import { defaultBudget, searchOf } from '../../audit/plan.js';
import { gridValuesFor } from '../../audit/searches/grid.js';
import { UNLIMITED, type AuditPlan, type Scope } from '../../audit/searches/search.js';
import { DEFAULT_DOMAIN, type Domain } from '../../kinds/generation/domain.js';
import { kindFor, kindOf } from '../../kinds/registry.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { mustBe } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { GuardedRule } from '../../plugins/guard.js';
import { dictionaryIn } from '../../plugins/literals.js';
import { guardedPolicy } from '../../plugins/policy.js';
import type { RuleSource } from '../../plugins/rule.js';
import { OVERRIDES, withOverrides, type RuleOverrides } from '../../tasks/setup/load.js';
import { PATIENCE, withPatience } from '../../tasks/setup/patience.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import {
  SEARCH,
  checkOptions,
  formWith,
  given,
  type OptionsOf,
  type Settings,
} from '../../tasks/setup/settings.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import { canCatch } from '../../verifier/verifier.js';
import { NARROWING, generatedGame, type DomainOptions } from './generated.js';
import { WIDER, widerPlanOf } from './lie-kinds.js';
import { ROUNDS, overRounds } from './over-rounds.js';

export interface AuditOptions
  extends
    RuleOverrides,
    OptionsOf<typeof WIDER>,
    DomainOptions,
    OptionsOf<typeof SEARCH & typeof PATIENCE & typeof ROUNDS> {
  /** The market whose bidders to attack. Without one, markets are generated. */
  readonly market?: Scenario;
}

export function checkAuditOptions(options: AuditOptions, more?: Settings): void {
  const market = z.looseObject(
    { goodNames: z.array(z.string()) },
    { error: mustBe('a scenario from loadScenario') },
  );
  checkOptions(
    options,
    { ...OVERRIDES, ...NARROWING, ...SEARCH, ...WIDER, ...PATIENCE, ...ROUNDS, ...more },
    { market },
  );
  if (options.market && formWith(undefined, options))
    throw new InputError('give a market’s form when you load it');
  const [narrowing] = Object.keys(given(NARROWING, options));
  if (options.market && narrowing)
    throw new InputError(`${narrowing} narrows generated markets, so it cannot go with a market`);
}

export interface AuditedRule {
  readonly mechanism: Mechanism;
  readonly source?: RuleSource;
}

export interface PreparedAudit extends AuditSetup {
  readonly rule: AuditedRule;
  /** The rounds of a plan, if the user gave them. */
  readonly rounds?: number;
  /** The runs of the rule that shrinking may take. */
  readonly shrinkRuns: number;
}

const GRID_DOMAIN: Domain = {
  ...DEFAULT_DOMAIN,
  bidders: [1, 2],
  goods: [1, 2],
  supply: [1, 1],
  maxBids: 2,
};
const GRID_VALUES = [1, 2, 3];
const POLICY_SLOWNESS = 16;
const [FEWEST_SHRINK_RUNS, SHRINK_RUNS] = [600, 60_000];
// A lie that was met before costs no call, so the lies of a capped audit need a bound of their own.
const LIES_PER_CALL = 4;

/**
 * People who hand in a list cannot know a lottery's result, and a rule that states its chances
 * makes no promise about any one draw of its coins. In both cases a lie must pay on average.
 */
function gameOn(market: Scenario, mechanism: Mechanism, overrides: RuleOverrides): Scenario {
  const game = withMechanism(withOverrides(market, overrides), mechanism);
  const isAverage =
    (game.leavesNotionOpen && !canCatch(game.verifier)) ||
    (mechanism.chances && game.coins.size === 0);
  return isAverage && !overrides.notion ? { ...game, notion: 'expectation' } : game;
}

function scopeOf(
  { mechanism }: AuditedRule,
  options: AuditOptions,
  exhaustive: boolean,
): { rules: Rules; scenario?: Scenario; scope: Scope } {
  if (!options.market) {
    const usual = exhaustive ? GRID_DOMAIN : DEFAULT_DOMAIN;
    const { rules, domain } = generatedGame(mechanism, options, usual, exhaustive);
    return { rules, scope: { domain } };
  }
  const scenario = gameOn(options.market, mechanism, options);
  return {
    rules: scenario,
    scenario,
    scope: { market: marketOf(scenario), pinned: [...scenario.coins] },
  };
}

export function prepareAudit(rule: AuditedRule, options: AuditOptions): PreparedAudit {
  if (options.calls !== undefined && isBuiltIn(rule.mechanism))
    throw new InputError(
      '--calls caps the calls of your own rule; for a built-in one, use --budget',
    );
  const exhaustive = options.exhaustive === true || options.grid !== undefined;
  const overrides = options.rivals ? ({ ...options, notion: 'expectation' } as const) : options;
  const { scenario, scope, ...game } = scopeOf(rule, overrides, exhaustive);
  const wider = widerPlanOf(options, scenario);
  const rules = withPatience(game.rules, options);
  const market = 'market' in scope ? scope.market : undefined;
  const slowness =
    slownessOf(rule.mechanism, market) *
    ('market' in scope ? kindOf(scope.market) : kindFor(scope.domain)).slowness *
    (rules.verifier.policy ? POLICY_SLOWNESS : 1);
  const { budget, time, calls } = options;
  const isDefault = (budget ?? time ?? calls) === undefined && !exhaustive;
  const usual = defaultBudget(scope, slowness, wider.rivals);
  const lists = wider.rivals?.from === 'types' ? { bids: wider.rivals.domains.flat() } : market;
  const stated = options.grid && [...new Set(options.grid)].sort((a, b) => a - b);
  // The solver is too slow for large markets, and so may a rule be for which the user chose sizes.
  const { bidders, goods, supply, maxBids, maxSetSize, listLength } = options;
  const isNarrowed = [bidders, goods, supply, maxBids, maxSetSize, listLength].some(
    (size) => size !== undefined,
  );
  const triesLargerMarkets =
    !market &&
    !exhaustive &&
    !isNarrowed &&
    !rule.mechanism.sizes &&
    !rule.mechanism.requires?.solver;
  const plan: AuditPlan = {
    scope,
    verifier: rules.verifier,
    policy: rules.verifier.policy && guardedPolicy(rules.verifier.policy).fingerprint,
    notion: rules.notion,
    seed: rules.seed,
    budget:
      budget ?? (isDefault ? usual : calls && !exhaustive ? LIES_PER_CALL * calls : UNLIMITED),
    countsRuns: isDefault,
    triesLargerMarkets: triesLargerMarkets || undefined,
    dictionary:
      triesLargerMarkets && rule.mechanism instanceof GuardedRule
        ? dictionaryIn(rule.mechanism.code())
        : undefined,
    passesGrow: (market && !exhaustive && !isDefault) || undefined,
    sample: undefined,
    grid: exhaustive
      ? (market?.scores ??
        ('market' in scope ? scope.market : scope.domain).form?.scale ??
        stated ??
        (lists ? gridValuesFor(lists) : GRID_VALUES))
      : undefined,
    ...wider,
  };
  const audit = overRounds({
    rounds: options.rounds,
    rule,
    rules,
    scenario,
    plan,
    time,
    calls,
    shrinkRuns: Math.min(
      SHRINK_RUNS,
      Math.ceil(usual / 8),
      Math.max(FEWEST_SHRINK_RUNS, 20 * plan.budget),
    ),
  });
  // This refuses a grid that is too large, before any work starts.
  searchOf(audit.plan);
  return audit;
}
