import { Command, Option } from 'commander';
import { MARKET } from '../../cli/command.js';
import { flag, gameFlags, withFlags, type MarketFlags, type RuleFlags } from '../../cli/flags.js';
import { namesRule, oneRule, openMarket } from '../../cli/inputs.js';
import { deliver, warn } from '../../cli/io.js';
import { checkMarketOutput, outputArgument, outputFlag } from '../../cli/outputs.js';
import { strategyFlag, withStrategies, type StrategyFlags } from '../../cli/strategies.js';
import {
  OUTPUT_FORMATS,
  lostIn,
  outputFormatOf,
  writeMarket,
  type OutputFormat,
} from '../../formats/convert.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { choice } from '../../market/validation/fields.js';
import { withMechanism } from '../../tasks/setup/rules.js';

export interface WritingFlags extends StrategyFlags, RuleFlags {
  readonly output?: string;
  readonly to?: OutputFormat;
  readonly json?: boolean;
  readonly force?: boolean;
}

const ENDINGS = ['.yaml', '.json', '.cats', '.csv', '.tsv'];

export function writingFlags(): Option[] {
  const aliases: Readonly<Record<string, OutputFormat>> = { scenario: 'yaml', yml: 'yaml' };
  return [
    outputFlag('-o, --output <file>', 'write there, not to stdout', ENDINGS),
    flag(
      '--to <format>',
      `${OUTPUT_FORMATS.join(', ')} (default: by the file’s ending, or else yaml)`,
      choice('format', OUTPUT_FORMATS),
      (text) => aliases[text] ?? text,
    ),
    new Option('--json', 'the same as --to json').conflicts('to'),
    strategyFlag(),
  ];
}

/** Applies the flags that a file can hold, and says what the format cannot. */
export async function writeOut(market: Scenario, flags: WritingFlags): Promise<void> {
  const { output = '-' } = flags;
  const format =
    flags.to ?? (flags.json ? 'json' : output === '-' ? 'yaml' : outputFormatOf(output));
  if (!format)
    throw new InputError(`its ending names no format; add --to ${OUTPUT_FORMATS.join('|')}`, {
      file: output,
    });
  const rule = namesRule(flags) && (await oneRule(flags, market));
  const ruled = rule ? withMechanism(market, rule.mechanism) : market;
  const { scenario } = await withStrategies(ruled, flags);
  const lost = lostIn(format, scenario);
  if (lost.length > 0) warn(`${format.toUpperCase()} cannot hold: ${lost.join('; ')}`);
  const text = writeMarket(scenario, format);
  if (output !== '-' && !flags.force) checkMarketOutput(output, text);
  deliver(text, output);
}

async function convert(
  file: string,
  output: string | undefined,
  flags: MarketFlags & WritingFlags,
): Promise<void> {
  if (output !== undefined && flags.output !== undefined)
    throw new InputError('name the output once');
  await writeOut(await openMarket(file, flags), { ...flags, output: output ?? flags.output });
}

export const convertCommand = withFlags(
  new Command('convert')
    .addArgument(MARKET)
    .addArgument(outputArgument('[output]', 'the file to write', ENDINGS)),
  writingFlags(),
  gameFlags(),
).action(convert);
