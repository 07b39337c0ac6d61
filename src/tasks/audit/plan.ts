import { DEFAULT_DOMAIN, type Domain, type Span } from '../../audit/generated/domain.js';
import { gridValuesFor } from '../../audit/grid/grid.js';
import { UNLIMITED, defaultBudget, gridOf, type AuditPlan, type Scope } from '../../audit/plan.js';
import { countBids } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import { DEFAULT_RULES, type Rules, type Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { TIE_RULE_BIDS } from '../../mechanisms/solver/solve.js';
import type { RuleSource } from '../../plugins/rule.js';
import { withOverrides, type RuleOverrides } from '../setup/load.js';
import { withMechanism } from '../setup/rules.js';

/** Narrows generated markets. A single number means exactly that many. */
export interface DomainOptions {
  readonly bidders?: number | Span;
  readonly goods?: number | Span;
  readonly supply?: number | Span;
  readonly maxBids?: number;
  readonly maxSetSize?: number;
  readonly values?: Span;
}

export interface AuditOptions extends RuleOverrides, DomainOptions {
  /** The market whose bidders to attack. Without one, markets are generated. */
  readonly market?: Scenario;
  /** The most lies to try. */
  readonly budget?: number;
  /** Seconds. It only cuts the search short; given alone, it lifts the default budget. */
  readonly time?: number;
  readonly exhaustive?: boolean;
  /** The values of an exhaustive audit. */
  readonly grid?: readonly number[];
}

export interface AuditedRule {
  readonly mechanism: Mechanism;
  readonly source?: RuleSource;
}

export interface PreparedAudit {
  readonly rule: AuditedRule;
  readonly rules: Rules;
  readonly scenario?: Scenario;
  readonly plan: AuditPlan;
  readonly time?: number;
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
  const span = (given: number | Span): Span => (typeof given === 'number' ? [given, given] : given);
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
  gridOf(plan);
  return {
    rule,
    rules,
    scenario,
    plan,
    time: options.time,
    shrinkRuns: Math.min(SHRINK_RUNS, Math.ceil(usual / 8)),
  };
}
