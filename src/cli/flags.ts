import { InvalidArgumentError, Option, type Command } from 'commander';
import type { z } from 'zod';
import { supplyField } from '../formats/scenario/schema.js';
import { DECIMAL, positive, problemIn, whole } from '../market/input/fields.js';
import { mechanismNames } from '../mechanisms/registry.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../plugins/guard.js';
import type { LoadOptions } from '../tasks/setup/load.js';
import { SETTINGS } from '../tasks/setup/settings.js';

type Split = (text: string) => unknown;

export const commaList: Split = (text) => text.split(',');

/** `3`, `2..6` or `2-6`. */
export const bothEnds: Split = (text) => {
  const ends = text.split(/\.\.|(?<=\d)-/);
  return ends.length === 1 ? [text, text] : ends;
};

/** An option whose value is checked by the same schema as in a file. */
export function flag(
  flags: string,
  description: string,
  schema: z.ZodType,
  split: Split = (text) => text,
): Option {
  return new Option(flags, description).argParser((text: string) => {
    const { data, error } = schema.safeParse(split(text));
    if (!error) return data;
    const reason = problemIn(error.issues).reason.replace(
      /^(the file|an item of undefined) /,
      'it ',
    );
    throw new InvalidArgumentError(reason[0]!.toUpperCase() + reason.slice(1));
  });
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

export type MarketFlags = Omit<LoadOptions, 'onWarning'> & { readonly json?: boolean };

export function supplyFlag(description = 'for every good, or a table of good,supply'): Option {
  const count = flag('--supply <n|file>', description, supplyField).parseArg!;
  return new Option('--supply <n|file>', description).argParser((text: string) =>
    DECIMAL.test(text) ? count(text, undefined) : text,
  );
}

export function marketFlags(supply: Option = supplyFlag()): Option[] {
  return grouped('The market:', [
    flag('--seed <n>', 'the same seed gives the same result', SETTINGS.seed),
    flag(
      '--knowledge <unknown|known>',
      'with known, bidders’ sets are public and only values may change',
      SETTINGS.knowledge,
    ),
    flag('--declarations <bids|rankings>', 'what a bidder hands in', SETTINGS.declarations),
    supply,
    flag(
      '--scores <list>',
      'what each position of a ranking is worth, such as 5,3,1',
      SETTINGS.scores,
      commaList,
    ),
    flag(
      '--decimal <point|comma>',
      'how to read a number such as 1,250 in a table',
      SETTINGS.decimal,
    ),
  ]);
}

export function verifierFlags(): Option[] {
  return grouped('The verifier:', [
    flag(
      '--verifier <mode>',
      'a-posteriori, strong or none; resets the three below',
      SETTINGS.verifier,
    ),
    flag('--inspect <chance>', 'the chance that a bidder is checked', SETTINGS.inspect),
    flag('--fine <amount>', 'what being caught costs', SETTINGS.fine),
    flag('--ban <rounds|forever>', 'how long a caught bidder sits out', SETTINGS.ban),
  ]);
}

export function notionFlag(): Option {
  return flag(
    '--notion <universal|expectation>',
    'must a lie pay on the same coins, or on average?',
    SETTINGS.notion,
  );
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
    new Option('--checkpoint <file>', 'save progress there, and carry on from it'),
  ]);
}

export function domainFlags(): Option[] {
  return grouped('Generated markets (a number, or a range such as 2..6):', [
    flag('--bidders <range>', 'how many bidders', SETTINGS.bidders, bothEnds),
    flag('--goods <range>', 'how many goods', SETTINGS.goods, bothEnds),
    flag('-k, --max-bids <k>', 'the most bids of one bidder', SETTINGS.maxBids),
    flag('-d, --max-set-size <d>', 'the most goods in a true set', SETTINGS.maxSetSize),
    flag('--values <range>', 'where true values lie', SETTINGS.values, bothEnds),
  ]);
}
