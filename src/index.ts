// The public API. Every export is a promise to keep it working, so there are few.

import type { ExternalStrategy } from './agents/strategy.js';
import type { RoundRecord } from './arena/events.js';
import type { Failure } from './arena/expectations.js';
import { allocateTruthfully } from './commands/allocate/allocate.js';
import { appealOf } from './commands/allocate/appeal.js';
import type { AllocationResult, Appeal, Award } from './commands/allocate/document.js';
import { prepareFigures } from './commands/allocate/figures.js';
import { runAudit, runAuditNow } from './commands/audit/audit.js';
import { auditResult, type AuditResult } from './commands/audit/document.js';
import { checkAuditOptions, prepareAudit, type AuditOptions } from './commands/audit/plan.js';
import { auditText } from './commands/audit/view.js';
import {
  assertCheckable,
  checkAllocation,
  goodsAwarded,
  type CheckResult,
} from './commands/check/check.js';
import type { EquilibriaResult } from './commands/equilibria/document.js';
import { findEquilibria } from './commands/equilibria/equilibria.js';
import {
  checkEquilibriaOptions,
  planEquilibria,
  type EquilibriaOptions,
} from './commands/equilibria/plan.js';
import type { ProofResult } from './commands/prove/document.js';
import { remembered, sourceOf } from './commands/prove/origins.js';
import type { ProveOptions } from './commands/prove/plan.js';
import { opened, type ArenaEvent, type OpenArena } from './commands/run/open-arena.js';
import { checkedArena, playScenario } from './commands/run/run.js';
import { namedTotals, type NamedTotal } from './commands/run/view.js';
import type { TournamentResult } from './commands/tournament/document.js';
import type { TournamentOptions } from './commands/tournament/library.js';
import { tidyText } from './formats/encoding.js';
import { Source } from './formats/source.js';
import { marketOf } from './market/scenario/family.js';
import type { Scenario } from './market/scenario/scenario.js';
import { InputError } from './market/validation/errors.js';
import type { Mechanism } from './mechanisms/mechanism.js';
import { loadSolver } from './mechanisms/solver/highs.js';
import { guarded, isRule, loadRule, ruleSource } from './plugins/rule.js';
import { guardedStrategy, type UserStrategy } from './plugins/strategy.js';
import { EXPLAIN, explainedIf } from './tasks/explain/explain.js';
import {
  checkLoadOptions,
  loadScenario as load,
  scenarioFrom,
  withOverrides,
  type LoadOptions,
  type RuleOverrides,
} from './tasks/setup/load.js';
import { ruleNamedIn, withMechanism } from './tasks/setup/rules.js';

export { InputError };
export { loadVerifier } from './plugins/policy.js';
export type { VerifierPolicy } from './market/scenario/scenario.js';
export type { AgentView, OwnResult, Tactic, TacticSetting } from './agents/strategy.js';
export type { Auction } from './market/model/auction.js';
export type { Bid } from './market/model/bids.js';
export type { Coins } from './market/chance/coins.js';
export type { Step } from './market/model/step.js';
export type { AllocationResult, AuditOptions, AuditResult, ExternalStrategy, LoadOptions };
export type { Appeal, ArenaEvent, CheckResult, OpenArena as Arena };
export type { EquilibriaOptions, EquilibriaResult, TournamentOptions, TournamentResult };
export type { Mechanism, ProofResult, ProveOptions, RoundRecord, Scenario };

// Keeps a test within vitest's default five seconds.
const ASSERTION_BUDGET = 40_000;

/** Reads a market in any format, from a path or by a bundled scenario's name. */
export async function loadScenario(
  pathOrName: string,
  options: LoadOptions = {},
): Promise<Scenario> {
  checkLoadOptions(options);
  return load(pathOrName, options);
}

/** The same, from text. */
export async function parseScenario(text: string, options: LoadOptions = {}): Promise<Scenario> {
  checkLoadOptions(options);
  return scenarioFrom(
    new Source('text', tidyText(text), options.onWarning, options.onNote),
    options,
  );
}

/** A built-in mechanism by name, or a module's default export by path. */
export async function loadMechanism(nameOrPath: string): Promise<Mechanism> {
  return remembered(await loadRule(ruleSource(nameOrPath)));
}

export interface ProcessMechanism extends Mechanism {
  /** Ends the process. It starts again if the mechanism is used again, and never outlives yours. */
  close(): void;
}

/** A rule in any language, as `--mechanism-command` takes it. `ruleTimeout` is in seconds. */
export async function loadProcessMechanism(
  command: string,
  {
    ruleTimeout,
    nondeterministic,
  }: { readonly ruleTimeout?: number; readonly nondeterministic?: boolean } = {},
): Promise<ProcessMechanism> {
  if (typeof command !== 'string')
    throw new InputError('a command is text, such as "python3 rule.py"');
  if (ruleTimeout !== undefined && !(Number.isFinite(ruleTimeout) && ruleTimeout > 0))
    throw new InputError('in the options, ruleTimeout must be a finite number above 0');
  const rule = await loadRule({
    kind: 'command',
    command,
    timeoutSeconds: ruleTimeout,
    nondeterministic,
  });
  return Object.assign(remembered(rule), { close: () => rule.close() });
}

function checked(mechanism: Mechanism): Mechanism {
  if (isRule(mechanism)) return guarded(mechanism);
  throw new InputError(
    'a mechanism is { name, allocate }; get a built-in one with await loadMechanism(name)',
  );
}

async function mechanismFor(scenario: Scenario, given?: Mechanism): Promise<Mechanism> {
  return given ? checked(given) : (await loadRule(ruleNamedIn(scenario))).mechanism;
}

interface Players {
  /** In place of the scenario's. */
  readonly mechanism?: Mechanism;
  /** Those that the scenario names as `{external: name}`: objects, or XState machines by their `id`. */
  readonly strategies?: readonly UserStrategy[];
  /** Your own policy of inspection, or a mode. */
  readonly verifier?: RuleOverrides['verifier'];
}

async function gameOf(
  scenario: Scenario,
  { mechanism: given, strategies = [], verifier }: Players,
): Promise<[Scenario, Mechanism, ExternalStrategy[]]> {
  const mechanism = await mechanismFor(scenario, given);
  if (!Array.isArray(strategies)) throw new InputError('in the options, strategies must be a list');
  return [
    withMechanism(withOverrides(scenario, { verifier }), mechanism),
    mechanism,
    strategies.map((strategy) => guardedStrategy(strategy)),
  ];
}

export interface ArenaOptions extends Players {
  /** Publish the mechanism's steps, as `explained` events. */
  readonly explain?: boolean;
}

/** A run that you step through and listen to. */
export async function createArena(
  scenario: Scenario,
  options: ArenaOptions = {},
): Promise<OpenArena> {
  const [game, mechanism, strategies] = await gameOf(scenario, options);
  return opened(checkedArena(game, mechanism, { strategies, explain: options.explain }));
}

export interface RunOptions extends Players {
  readonly onRound?: (round: RoundRecord) => void;
}

export interface RunResult {
  readonly totals: readonly NamedTotal[];
  readonly welfare: number;
  readonly truthfulWelfare: number;
  /** Of the scenario's `expect` block. */
  readonly failures: readonly Failure[];
}

/** Plays every round, with each bidder on her strategy. */
export async function run(scenario: Scenario, options: RunOptions = {}): Promise<RunResult> {
  const [game, mechanism, strategies] = await gameOf(scenario, options);
  const { onRound } = options;
  const outcome = await playScenario(game, mechanism, {
    strategies,
    onRound: onRound && ((round) => onRound(structuredClone(round))),
  });
  const { welfare, truthfulWelfare } = outcome.totals;
  return { totals: namedTotals(outcome), welfare, truthfulWelfare, failures: outcome.failures };
}

/** One allocation with everybody truthful, and its expected welfare. */
export async function allocate(
  scenario: Scenario,
  options: { readonly mechanism?: Mechanism; readonly explain?: boolean } = {},
): Promise<AllocationResult> {
  const mechanism = await mechanismFor(scenario, options.mechanism);
  const market = marketOf(scenario);
  await prepareFigures(market);
  const game = withMechanism(scenario, mechanism);
  return allocateTruthfully(game, market, mechanism, options.explain ?? false);
}

/** What kept one bidder from each better choice. The result is the `why` of `allocate --why --json`. */
export async function appeal(
  scenario: Scenario,
  bidder: string,
  options: { readonly mechanism?: Mechanism } = {},
): Promise<Appeal> {
  const [game, mechanism] = await gameOf(scenario, { mechanism: options.mechanism });
  return appealOf(game, marketOf(game), mechanism, bidder, []);
}

/** Scores an allocation that was made elsewhere, as `check --json` does. */
export async function check(
  scenario: Scenario,
  awards: readonly Pick<Award, 'bidder' | 'goods'>[],
): Promise<CheckResult> {
  const market = marketOf(scenario);
  assertCheckable(market);
  await loadSolver();
  return checkAllocation(market, goodsAwarded(market, awards));
}

/** What is left when everybody plays for herself. The result is the document of `equilibria --json`. */
export async function equilibria(
  scenario: Scenario,
  options: EquilibriaOptions & { readonly mechanism?: Mechanism } = {},
): Promise<EquilibriaResult> {
  checkEquilibriaOptions(options);
  const mechanism = await mechanismFor(scenario, options.mechanism);
  const plan = planEquilibria(scenario, { mechanism }, options);
  return (await findEquilibria(plan)).result;
}

/** Plays strategies against rules. The result is the document of `tournament --json`. */
export async function tournament(
  scenario: Scenario,
  options: TournamentOptions = {},
): Promise<TournamentResult> {
  const { tournamentForProgram } = await import('./commands/tournament/library.js');
  return tournamentForProgram(scenario, options, (given) => ({
    mechanism: checked(given),
    source: sourceOf(given),
  }));
}

/** Searches for a lie that pays. The result is the document of `audit --json`. */
export async function audit(
  mechanism: Mechanism,
  options: AuditOptions & { readonly explain?: boolean } = {},
): Promise<AuditResult> {
  checkAuditOptions(options, EXPLAIN);
  const { explain, ...rest } = options;
  const rule = { mechanism: checked(mechanism) };
  const source = explain ? sourceOf(mechanism) : undefined;
  const report = await runAudit(prepareAudit(rule, rest));
  return auditResult(await explainedIf({ explain }, report, { ...rule, source }));
}

/** Throws, with the shrunk witness in its message, if a lie pays; and also if too little was tried. */
export function assertTruthful(mechanism: Mechanism, options: AuditOptions = {}): AuditResult {
  checkAuditOptions(options);
  const prepared = prepareAudit({ mechanism: checked(mechanism) }, options);
  const { plan } = prepared;
  const budget = plan.countsRuns ? Math.min(plan.budget, ASSERTION_BUDGET) : plan.budget;
  const report = runAuditNow({ ...prepared, plan: { ...plan, budget } });
  const result = auditResult(report);
  if (result.verdict === 'none-found' || result.verdict === 'none-in-grid') return result;
  // Not enumerable, or a test runner would print all of it under the message.
  throw Object.defineProperty(new Error(auditText(report)), 'result', { value: result });
}

async function proofOf(
  rule: Mechanism | string,
  options: ProveOptions,
): Promise<[ProofResult, string]> {
  const mechanism = typeof rule === 'string' ? await loadMechanism(rule) : checked(rule);
  const { proveForProgram } = await import('./commands/prove/library.js');
  return proveForProgram({ mechanism, source: sourceOf(mechanism) }, options);
}

/**
 * Decides whether any lie pays, for all real values in small markets. It reads the rule's code, so
 * give a name or path, or what `loadMechanism` returned. The result is the document of `prove --json`.
 */
export async function prove(
  rule: Mechanism | string,
  options: ProveOptions = {},
): Promise<ProofResult> {
  return (await proofOf(rule, options))[0];
}

/** Rejects, with the witness or the reason, unless that size is proved: by default 2, 2 and 2. */
export async function assertProved(
  rule: Mechanism | string,
  options: ProveOptions = {},
): Promise<ProofResult> {
  // With a size, the result does not depend on the speed of the machine.
  const [result, text] = await proofOf(rule, { ...options, supply: options.supply ?? 1 });
  if (result.verdict === 'proved') return result;
  throw Object.defineProperty(new Error(text), 'result', { value: result });
}
