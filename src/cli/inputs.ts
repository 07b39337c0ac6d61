// From flags to the things that they name.
import { readFileSync } from 'node:fs';
import type { DomainOptions } from '../commands/audit/generated.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { InputError } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { isFile } from '../plugins/local-files.js';
import { openRule } from '../plugins/open-rules.js';
import { ruleSource, type Rule, type RuleSource } from '../plugins/rule.js';
import type { ProgramSource } from '../plugins/source.js';
import { loadScenario } from '../tasks/setup/load.js';
import { ignoredTermsText, ruleNamedIn, withMechanism } from '../tasks/setup/rules.js';
import { DOMAIN, FORM, MAX_BIDS, READING, SUPPLY_RANGE, given } from '../tasks/setup/settings.js';
import { TABLE } from '../tasks/setup/table-settings.js';
import type { GameFlags, MarketFlags, RuleFlags } from './flags.js';
import { note, warn } from './io.js';
import { showProgress } from './progress.js';

/** A program gets copies of this file. */
function tableForProgram(
  flags: GameFlags,
  market?: Scenario,
  file?: string,
): ProgramSource['table'] {
  if (market?.origin !== 'table' || file === undefined || !isFile(file)) {
    const advice = 'name your CSV or TSV file as the market, or use --mechanism-command';
    throw new InputError(`--mechanism-program runs on copies of a table in a file; ${advice}`, {
      file,
    });
  }
  refuseFlags(
    flags,
    ['falseNames', 'queue', 'worst', 'declarations', 'fill', 'fixed', 'barred', 'roster'],
    'cannot go with --mechanism-program, which changes only the answers in copies of your file',
  );
  const options = given({ ...READING, ...TABLE }, flags);
  return { file, base64: readFileSync(file, 'base64'), options };
}

export function sourcesIn(flags: GameFlags, market?: Scenario, file?: string): RuleSource[] {
  const { mechanism = [], mechanismCommand = [], mechanismProgram = [], nondeterministic } = flags;
  const own = { timeoutSeconds: flags.ruleTimeout, ...(nondeterministic && { nondeterministic }) };
  const sources: RuleSource[] = [
    ...mechanism
      .map((each) => ruleSource(each))
      .map((source) => (source.kind === 'module' ? { ...source, ...own } : source)),
    ...mechanismCommand.map((command) => ({ kind: 'command', command, ...own }) as const),
    ...mechanismProgram.map((command) => {
      const table = tableForProgram(flags, market, file);
      return { kind: 'program', command, table, ...own } as const;
    }),
  ];
  if (nondeterministic && sources.every(({ kind }) => kind === 'built-in'))
    throw new InputError(
      '--nondeterministic is for a rule of your own; built-in ones use the seed',
    );
  if (nondeterministic && flags.notion === 'universal')
    throw new InputError(
      '--nondeterministic cannot go with --notion universal, since its luck cannot be held fixed',
    );
  return sources;
}

export function namesRule(flags: RuleFlags): boolean {
  return (flags.mechanism ?? flags.mechanismCommand ?? flags.mechanismProgram) !== undefined;
}

/** The rule on the command line, or else the one that the file names. */
export async function oneRule(
  flags: RuleFlags,
  named: Scenario | Pick<Scenario, 'mechanism'>,
  file?: string,
): Promise<Rule> {
  const sources = sourcesIn(flags, 'bidders' in named ? named : undefined, file);
  if (sources.length > 1)
    throw new InputError(
      'name one rule, with --mechanism, --mechanism-command or --mechanism-program',
    );
  const rule = await openRule(sources[0] ?? ruleNamedIn(named, file));
  const ignored = 'bidders' in named && ignoredTermsText(rule.mechanism, named);
  if (ignored) note(ignored);
  return rule;
}

/** Only of a file: on a pipe or a terminal, we are waiting for another program or the typist. */
export function showReading(file: string): void {
  if (isFile(file)) showProgress(`reading ${file}`);
}

export async function openMarket(file: string, flags: MarketFlags): Promise<Scenario> {
  showReading(file);
  const scenario = await loadScenario(file, { ...flags, onWarning: warn, onNote: note });
  showProgress(`working on ${file === '-' ? 'standard input' : file}`);
  return scenario;
}

export async function openGame(
  file: string,
  flags: GameFlags,
): Promise<{ scenario: Scenario; mechanism: Mechanism }> {
  const written = await openMarket(file, flags);
  const { mechanism } = await oneRule(flags, written, file);
  return { scenario: withMechanism(written, mechanism), mechanism };
}

export type DomainFlags = Omit<DomainOptions, 'supply'> & Pick<MarketFlags, 'supply'>;

/** With no market, `--supply` is a range too. */
export function domainIn({ supply, ...flags }: DomainFlags): DomainOptions {
  const { schema, split } = SUPPLY_RANGE.supply;
  const span = typeof supply === 'string' ? schema.safeParse(split!(supply)).data : supply;
  if (supply !== undefined && span === undefined) {
    throw new InputError('with generated markets, --supply is a number or a range such as 1..3');
  }
  return { ...given({ ...DOMAIN, ...MAX_BIDS, ...FORM }, flags), supply: span };
}

/** Refuses flags that would be ignored, since silence would let the user think that they counted. */
export function refuseFlags(flags: object, names: readonly string[], why: string): void {
  const named = names.find((name) => (flags as Record<string, unknown>)[name] !== undefined);
  const dashed = named?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (dashed) throw new InputError(`--${dashed} ${why}`);
}
