import { z } from 'zod';
import type { AuditSetup } from '../../audit/conclusion.js';
import { defaultBudget, searchOf } from '../../audit/plan.js';
import { gridValuesFor } from '../../audit/searches/grid.js';
import { UNLIMITED, type AuditPlan, type Scope } from '../../audit/searches/search.js';
import { DEFAULT_DOMAIN, type Domain, type Span } from '../../kinds/generation/domain.js';
import { InputError } from '../../market/input/errors.js';
import { mustBe } from '../../market/input/fields.js';
import { countBids } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import { DEFAULT_RULES, type Rules, type Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { TIE_RULE_BIDS } from '../../mechanisms/solver/solve.js';
import type { RuleSource } from '../../plugins/rule.js';
import { OVERRIDES, withOverrides, type RuleOverrides } from '../setup/load.js';
import { withMechanism } from '../setup/rules.js';
import {
  DOMAIN,
  MAX_BIDS,
  SEARCH,
  SUPPLY_RANGE,
  checkOptions,
  given,
  type OptionsOf,
} from '../setup/settings.js';

const NARROWING = { ...DOMAIN, ...MAX_BIDS, ...SUPPLY_RANGE };

export type DomainOptions = OptionsOf<typeof NARROWING>;

export interface AuditOptions extends RuleOverrides, DomainOptions, OptionsOf<typeof SEARCH> {
  /** The market whose bidders to attack. Without one, markets are generated. */
  readonly market?: Scenario;
}

export function checkAuditOptions(options: AuditOptions): void {
  const market = z.looseObject(
    { goodNames: z.array(z.string()) },
    { error: mustBe('a scenario from loadScenario') },
  );
  checkOptions(options, { ...OVERRIDES, ...NARROWING, ...SEARCH }, { market });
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
const SHRINK_RUNS = 60_000;

export function domainOf(options: DomainOptions, rules: Rules, usual: Domain): Domain {
  const span = (ends: number | Span): Span => (typeof ends === 'number' ? [ends, ends] : ends);
  const goods = span(options.goods ?? usual.goods);
  return {
    bidders: span(options.bidders ?? usual.bidders),
    goods,
    supply: span(options.supply ?? usual.supply),
    maxBids: options.maxBids ?? usual.maxBids,
    maxSetSize: Math.min(goods[1], options.maxSetSize ?? usual.maxSetSize),
    values: options.values,
    knowledge: rules.knowledge,
    declarations: rules.declarations,
  };
}

/** From the kind of rule and never from a clock, so that a default budget is the same everywhere. */
export function slownessOf({ mechanism, source }: AuditedRule, bids = 0): number {
  if (source?.kind === 'command') return 16;
  if (!isBuiltIn(mechanism)) return 3;
  if (!mechanism.requires?.solver) return 1;
  return bids > TIE_RULE_BIDS ? 200 : 2;
}

/** A rule that needs public sets gets them, unless the user says otherwise. */
export function generatedRules(mechanism: Mechanism, overrides: RuleOverrides): Rules {
  const knowledge = mechanism.requires?.knowledge ?? DEFAULT_RULES.knowledge;
  return withMechanism(withOverrides({ ...DEFAULT_RULES, knowledge }, overrides), mechanism);
}

export function prepareAudit(rule: AuditedRule, options: AuditOptions): PreparedAudit {
  const scenario =
    options.market && withMechanism(withOverrides(options.market, options), rule.mechanism);
  const rules = scenario ?? generatedRules(rule.mechanism, options);
  const exhaustive = options.exhaustive === true || options.grid !== undefined;
  const scope: Scope = scenario
    ? { market: marketOf(scenario), pinned: [...scenario.coins] }
    : { domain: domainOf(options, rules, exhaustive ? GRID_DOMAIN : DEFAULT_DOMAIN) };
  const market = 'market' in scope ? scope.market : undefined;
  const slowness = slownessOf(rule, market && countBids(market.bids));
  const isDefault = options.budget === undefined && options.time === undefined && !exhaustive;
  const usual = defaultBudget(scope, slowness);
  const stated = options.grid && [...new Set(options.grid)].sort((a, b) => a - b);
  const plan: AuditPlan = {
    scope,
    verifier: rules.verifier,
    notion: rules.notion,
    seed: rules.seed,
    budget: options.budget ?? (isDefault ? usual : UNLIMITED),
    countsRuns: isDefault,
    grid: exhaustive
      ? (market?.scores ?? stated ?? (market ? gridValuesFor(market) : GRID_VALUES))
      : undefined,
  };
  searchOf(plan);
  return {
    rule,
    rules,
    scenario,
    plan,
    time: options.time,
    shrinkRuns: Math.min(SHRINK_RUNS, Math.ceil(usual / 8)),
  };
}
