import type { External } from '../market/scenario/scenario.js';
import { InputError } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { isBuiltIn, loadBuiltIn } from '../mechanisms/registry.js';
import { DEFAULT_TIMEOUT_SECONDS, GuardedRule } from './guard.js';
import { isModulePath } from './local-files.js';
import { Stopwatch } from './timer.js';

/** Where a rule comes from. Only a command line or a program may name a module or a command. */
export type RuleSource =
  | { readonly kind: 'built-in'; readonly name: string }
  | { readonly kind: 'module'; readonly file: string; readonly timeoutSeconds?: number }
  | { readonly kind: 'command'; readonly command: string; readonly timeoutSeconds?: number };

export interface Rule {
  readonly source: RuleSource;
  readonly mechanism: Mechanism;
  close(): void;
}

export function ruleSource(nameOrFile: string, timeoutSeconds?: number): RuleSource {
  if (isModulePath(nameOrFile)) return { kind: 'module', file: nameOrFile, timeoutSeconds };
  if (!/[./\\]/.test(nameOrFile)) return { kind: 'built-in', name: nameOrFile };
  const advice = 'run any other program with --mechanism-command';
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

function isRule(given: { allocate?: unknown; allocateSeveral?: unknown } | undefined): boolean {
  return typeof (given?.allocate ?? given?.allocateSeveral) === 'function';
}

async function importRule(file: string, timeoutSeconds: number): Promise<Mechanism> {
  const { defaultExportOf, nameOfExport } = await import('./module.js');
  const exported = await defaultExportOf(file, timeoutSeconds);
  if (!isRule(exported)) {
    throw new InputError('its default export must be { name, allocate(auction, coins) }', { file });
  }
  const rule = exported as unknown as Mechanism;
  const name = nameOfExport(exported, file);
  return {
    name,
    allocate: rule.allocate?.bind(rule),
    allocateSeveral:
      typeof rule.allocateSeveral === 'function' ? rule.allocateSeveral.bind(rule) : undefined,
    claims: rule.claims,
    requires: rule.requires,
    supports: rule.supports,
  };
}

export async function loadRule(source: RuleSource): Promise<Rule> {
  if (source.kind === 'built-in') {
    return { source, mechanism: await loadBuiltIn(source.name), close() {} };
  }
  const seconds = source.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  if (source.kind === 'module') {
    return {
      source,
      mechanism: guarded(await importRule(source.file, seconds), seconds),
      close() {},
    };
  }
  if (!source.command.trim()) throw new InputError('the rule’s command is empty');
  const { ProcessRule } = await import('./process-rule.js');
  const rule = new ProcessRule(source.command, seconds);
  return {
    source,
    mechanism: new GuardedRule(rule, seconds, new Stopwatch()),
    close: () => rule.close(),
  };
}
