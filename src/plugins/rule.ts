import type { External } from '../market/scenario/scenario.js';
import { InputError } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { isBuiltIn, loadBuiltIn } from '../mechanisms/registry.js';
import { DEFAULT_TIMEOUT_SECONDS, GuardedRule, type UserRule } from './guard.js';
import { codeIn } from './literals.js';
import { isModulePath } from './local-files.js';
import { defaultExportOf, nameOfExport } from './module.js';
import type { RuleSource } from './source.js';
import { Stopwatch } from './timer.js';

export type { RuleSource };

export interface Rule {
  readonly source: RuleSource;
  readonly mechanism: Mechanism;
  close(): void;
}

export function ruleSource(nameOrFile: string, timeoutSeconds?: number): RuleSource {
  if (isModulePath(nameOrFile)) return { kind: 'module', file: nameOrFile, timeoutSeconds };
  if (!/[./\\]/.test(nameOrFile)) return { kind: 'built-in', name: nameOrFile };
  const advice = 'run any other program with --mechanism-program or --mechanism-command';
  throw new InputError(`a module ends in .ts, .js or .mjs; ${advice}`, { file: nameOrFile });
}

export function guarded(mechanism: Mechanism, timeoutSeconds?: number): Mechanism {
  const trusted = isBuiltIn(mechanism) || mechanism instanceof GuardedRule;
  return trusted ? mechanism : new GuardedRule(mechanism, timeoutSeconds);
}

/** How a file refers to this rule. */
export function referenceTo(mechanism: Mechanism): string | External {
  return isBuiltIn(mechanism) ? mechanism.name : { external: mechanism.name };
}

export function isRule(
  given: { allocate?: unknown; allocateSeveral?: unknown } | undefined,
): boolean {
  return typeof (given?.allocate ?? given?.allocateSeveral) === 'function';
}

async function importRule(file: string, timeoutSeconds: number): Promise<UserRule> {
  const exported = await defaultExportOf(file, timeoutSeconds);
  if (!isRule(exported)) {
    throw new InputError('its default export must be { name, allocate(auction, coins) }', { file });
  }
  if (!/^(function|undefined)$/.test(typeof exported.remember))
    throw new InputError('its remember must be a function of (auction, awards)', { file });
  const rule = exported as unknown as Mechanism;
  const name = nameOfExport(exported, file);
  return {
    name,
    allocate: rule.allocate?.bind(rule),
    allocateSeveral:
      typeof rule.allocateSeveral === 'function' ? rule.allocateSeveral.bind(rule) : undefined,
    remember: rule.remember?.bind(rule),
    claims: rule.claims,
    requires: rule.requires,
    supports: rule.supports,
    nondeterministic: rule.nondeterministic,
    code: () => codeIn([file]),
  };
}

export async function loadRule(source: RuleSource): Promise<Rule> {
  if (source.kind === 'built-in') {
    return { source, mechanism: await loadBuiltIn(source.name), close() {} };
  }
  const seconds = source.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  const asDeclared = <T extends Mechanism>(rule: T): T =>
    source.nondeterministic ? Object.assign(rule, { nondeterministic: true }) : rule;
  if (source.kind === 'module') {
    const rule = asDeclared(await importRule(source.file, seconds));
    return { source, mechanism: guarded(rule, seconds), close() {} };
  }
  if (!source.command.trim()) throw new InputError('the rule’s command is empty');
  const rule =
    source.kind === 'program'
      ? await (await import('./program/program-rule.js')).ProgramRule.open(source, seconds)
      : new (await import('./process-rule.js')).ProcessRule(source.command, seconds);
  return {
    source,
    mechanism: new GuardedRule(asDeclared(rule), seconds, new Stopwatch()),
    close: () => rule.close(),
  };
}
