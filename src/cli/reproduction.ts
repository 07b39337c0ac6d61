import { DEFAULT_RULES, type Rules, type VerifierPolicy } from '../market/scenario/scenario.js';
import { GuardedPolicy } from '../plugins/policy.js';
import type { RuleSource } from '../plugins/rule.js';
import { shellWord } from '../report/text.js';

/** Flags that change how or where it runs, but not what it finds. The queue's may hold a password. */
const INCIDENTAL = /^--(queue|checkpoint|workers|save|certificate)(=|$)/;

function commandLine(words: readonly string[]): string {
  return ['bluffbox', ...words.map(shellWord)].join(' ');
}

/** The command that tries for a proof under the same rules. */
export function proofCommand(file: string, rules: Rules, kind: string | undefined): string {
  const {
    verifier: { mode, inspect, fine, ban, tolerance, patience },
    notion,
    knowledge,
    declarations,
  } = rules;
  const { verifier: usual, ...defaults } = DEFAULT_RULES;
  // Other kinds have other defaults, and the mode resets the terms that follow it.
  const flags = Object.entries({
    kind,
    verifier: kind || mode !== usual.mode ? mode : undefined,
    ...{ inspect, fine, ban, tolerance, patience },
    notion,
    knowledge,
    declarations,
  })
    .filter(
      ([name, value]) =>
        value !== undefined && value !== Reflect.get({ ...usual, ...defaults }, name),
    )
    .flatMap(([name, value]) => [`--${name}`, String(value)]);
  return commandLine(['prove', '--mechanism', file, ...flags]);
}

/** The commands that save this run's witness, unless it is saved already, and then play it. */
export function reproduction(
  saved: string | undefined,
  source: RuleSource | undefined,
  policy?: VerifierPolicy,
): string[] {
  const ruleWords =
    source?.kind === 'module'
      ? ['--mechanism', source.file]
      : source?.kind === 'command'
        ? ['--mechanism-command', source.command]
        : [];
  const replay = commandLine([
    'run',
    saved ?? 'witness.yaml',
    ...ruleWords,
    ...(source?.kind !== 'built-in' && source?.nondeterministic ? ['--nondeterministic'] : []),
    ...(policy instanceof GuardedPolicy ? ['--verifier', policy.file!] : []),
  ]);
  // A program reads only a table, so its lie is shown with the two that are saved with the witness.
  const replays = source?.kind === 'program' ? [] : [replay];
  if (saved !== undefined) return replays;
  const words = process.argv
    .slice(2)
    .filter(
      (word, at, all) =>
        !['--live', '--force'].includes(word) &&
        !INCIDENTAL.test(word) &&
        !(INCIDENTAL.test(all[at - 1] ?? '') && !all[at - 1]!.includes('=')),
    );
  return [commandLine([...words, '--save', 'witness.yaml']), ...replays];
}
