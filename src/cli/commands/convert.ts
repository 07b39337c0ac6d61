import { Command, Option } from 'commander';
import { TARGETS, lostIn, targetOf, writeMarket, type Target } from '../../formats/convert.js';
import { InputError } from '../../market/errors.js';
import { choice } from '../../market/fields.js';
import type { Scenario } from '../../market/scenario.js';
import { under } from '../../tasks/rules.js';
import {
  flag,
  marketFlags,
  ruleFlags,
  verifierFlags,
  withFlags,
  type MarketFlags,
  type RuleFlags,
} from '../flags.js';
import { oneRule, openMarket } from '../inputs.js';
import { deliver, refuseToOverwrite, warn } from '../io.js';
import { strategyFlag, withStrategies, type StrategyFlags } from '../strategies.js';

export interface WritingFlags extends StrategyFlags, RuleFlags {
  readonly output?: string;
  readonly to?: Target;
  readonly json?: boolean;
}

export function writingFlags(): Option[] {
  const aliases: Readonly<Record<string, Target>> = { scenario: 'yaml', yml: 'yaml' };
  return [
    new Option('-o, --output <file>', 'write there, not to stdout'),
    flag(
      '--to <format>',
      `${TARGETS.join(', ')} (default: by the file’s ending, or else yaml)`,
      choice('format', TARGETS),
      (text) => aliases[text] ?? text,
    ),
    new Option('--json', 'the same as --to json').conflicts('to'),
    strategyFlag(),
  ];
}

/** Applies the flags that a file can hold, and says what the format cannot. */
export async function writeOut(market: Scenario, flags: WritingFlags): Promise<void> {
  const { output = '-' } = flags;
  const target = flags.to ?? (flags.json ? 'json' : output === '-' ? 'yaml' : targetOf(output));
  if (!target)
    throw new InputError(`its ending names no format; add --to ${TARGETS.join('|')}`, {
      file: output,
    });
  const isNamed = flags.mechanism ?? flags.mechanismCommand;
  const ruled = isNamed ? under(market, (await oneRule(flags, market)).mechanism) : market;
  const { scenario } = await withStrategies(ruled, flags);
  const lost = lostIn(target, scenario);
  if (lost.length > 0) warn(`${target.toUpperCase()} cannot hold: ${lost.join('; ')}`);
  deliver(writeMarket(scenario, target), output);
}

async function convert(
  file: string,
  output: string | undefined,
  flags: MarketFlags & WritingFlags,
): Promise<void> {
  if (output !== undefined && flags.output !== undefined)
    throw new InputError('name the output once');
  refuseToOverwrite(output ?? flags.output, [file, flags.supply]);
  await writeOut(await openMarket(file, flags), { ...flags, output: output ?? flags.output });
}

export const convertCommand = withFlags(
  new Command('convert')
    .description('write a market as a scenario, CATS or CSV')
    .argument('<market>', 'a file in any format, a bundled scenario’s name, or -')
    .argument('[output]', 'the file to write'),
  writingFlags(),
  ruleFlags(),
  marketFlags(),
  verifierFlags(),
).action(convert);
