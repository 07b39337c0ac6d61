import { isDeepStrictEqual } from 'node:util';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { positive, problemIn, whole } from '../market/validation/fields.js';
import { mechanismNames } from '../mechanisms/registry.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../plugins/guard.js';
import type { LoadOptions } from '../tasks/setup/load.js';
import {
  DOMAIN,
  FORM,
  GAME,
  MAX_BIDS,
  READING,
  VERIFIER,
  setting,
  type Setting,
  type Settings,
} from '../tasks/setup/settings.js';
import { SIDE_FILES, TABLE } from '../tasks/setup/table-settings.js';
import { outputFlag } from './outputs.js';

/** Its value is checked by the same schema as in a file or a program. Given twice, it adds up or is refused. */
function optionFor({
  flag: flags,
  help,
  schema,
  split = (text) => text,
  addsUp,
}: Setting<unknown>): Option {
  const option = new Option(flags, help);
  if (!flags.includes('<')) return option;
  return option.argParser((text: string, earlier: unknown) => {
    const { data, error } = schema.safeParse(split(text));
    if (!error) {
      if (earlier === option.defaultValue || isDeepStrictEqual(earlier, data)) return data;
      if (addsUp) return [earlier, data].flat();
      throw new InvalidArgumentError('It is given twice, and takes only one value');
    }
    const reason = problemIn(error.issues).reason.replace(
      /^(the file|an item of undefined) /,
      'it ',
    );
    throw new InvalidArgumentError(reason[0]!.toUpperCase() + reason.slice(1));
  });
}

export function flag(...parts: Parameters<typeof setting>): Option {
  return optionFor(setting(...parts));
}

export function flagsFor(group: Settings): Option[] {
  return Object.values(group).map(optionFor);
}

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text: string, earlier: string[] = []) => [
    ...earlier,
    text,
  ]);
}

export function withFlags(
  command: Command,
  ...groups: readonly (Option | readonly Option[])[]
): Command {
  for (const option of groups.flat()) command.addOption(option);
  return command;
}

function grouped(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export interface RuleFlags {
  readonly mechanism?: readonly string[];
  readonly mechanismCommand?: readonly string[];
  readonly mechanismProgram?: readonly string[];
  readonly nondeterministic?: boolean;
  readonly ruleTimeout?: number;
}

export function ruleFlags(several = false): Option[] {
  const more = several ? '; repeat it or use commas, and "all" for every built-in' : '';
  return grouped('The rule:', [
    repeatable(
      '-m, --mechanism <name|file>',
      `a .ts, .js or .mjs module, or one of ${mechanismNames.join(', ')}${more}`,
    ),
    repeatable(
      '--mechanism-command <command>',
      'a process that speaks JSON lines, such as "python3 rule.py"',
    ),
    flag(
      '--rule-timeout <seconds>',
      `how long your own code may take to answer (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      positive,
    ),
  ]);
}

export function chanceFlag(): Option {
  const help = 'your own rule has chance of its own, so sample it and judge lies on average';
  return new Option('--nondeterministic', help).helpGroup('The rule:');
}

export type MarketFlags = Omit<LoadOptions, 'onWarning' | 'onNote'> & { readonly json?: boolean };

export function verifierFlags(): Option[] {
  return grouped('The verifier:', flagsFor(VERIFIER));
}

export function marketFlags(): Option[] {
  return [
    ...grouped('The market:', flagsFor({ ...GAME, ...READING, ...SIDE_FILES })),
    ...grouped('The form:', flagsFor(FORM)),
    ...grouped('Reading a table (each takes the place of a guess):', flagsFor(TABLE)),
    ...verifierFlags(),
  ];
}

export type GameFlags = RuleFlags & MarketFlags;

/** A rule, and the market that it runs on. */
export function gameFlags(severalRules = false): Option[] {
  const program = repeatable(
    '--mechanism-program <command>',
    'a program that reads a copy of your table, such as "python3 allocate.py {input} {output}"',
  ).helpGroup('The rule:');
  return [...ruleFlags(severalRules), program, chanceFlag(), ...marketFlags()];
}

export function jsonFlag(): Option {
  return new Option('--json', 'print one JSON document');
}

export interface CampaignFlags {
  readonly workers?: number;
  readonly queue?: string;
  readonly checkpoint?: string;
}

export function workersFlag(): Option {
  return flag('--workers <n>', 'threads to use (default: one for each core)', whole(1, 1024));
}

export function campaignFlags(): Option[] {
  return grouped('Long campaigns:', [
    workersFlag(),
    new Option('--queue <redis-url>', 'let "bluffbox worker" processes do the work'),
    outputFlag('--checkpoint <file>', 'save progress there, and carry on from it', ['.json']),
  ]);
}

export function domainFlags(): Option[] {
  const heading = 'Generated markets (a number, or a range such as 2..6):';
  return grouped(heading, flagsFor({ ...DOMAIN, ...MAX_BIDS }));
}
