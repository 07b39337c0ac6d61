import { Command, Option } from 'commander';
import { TOOL_VERSION } from '../../formats/json.js';
import { generators } from '../../market/generators/registry.js';
import { InputError } from '../../market/input/errors.js';
import { numeric, whole } from '../../market/input/fields.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { comparisonCsv } from '../../report/comparison-csv.js';
import { comparisonText } from '../../report/comparison.js';
import type { Comparison } from '../../report/documents/comparison.js';
import { header, stored } from '../../report/documents/parts.js';
import { DEFAULT_SOLVER_SECONDS, compareOn } from '../../tasks/compare/market.js';
import { DOMAIN, SEARCH } from '../../tasks/setup/settings.js';
import {
  campaignFlags,
  domainFlags,
  flag,
  gameFlags,
  jsonFlag,
  repeatable,
  withFlags,
} from '../flags.js';
import { filesIn } from '../folders.js';
import { openMarket, refuseFlags } from '../inputs.js';
import { EXIT, clearProgress, print, printJson, warn } from '../io.js';
import { outputFlag } from '../outputs.js';
import { exceeds } from './compare-limit.js';
import { rulesFor } from './compare-rules.js';
import { DEFAULT_SEEDS, compareSweep, type SweepFlags } from './compare-sweep.js';
import { worstCase, type WorstFlags } from './compare-worst.js';

interface Flags extends WorstFlags, SweepFlags {
  readonly csv?: boolean;
  readonly worst?: boolean;
}

type Body = Omit<Comparison, 'version' | 'command'>;

async function compareMarkets(paths: readonly string[], flags: Flags): Promise<Body> {
  refuseFlags(
    flags,
    [...Object.keys(DOMAIN), 'maxBids', 'queue', 'checkpoint'],
    'is for generated markets: add --generator, --seeds or --worst',
  );
  const time = flags.time ?? DEFAULT_SOLVER_SECONDS;
  const markets = [];
  for (const file of filesIn(paths)) {
    const scenario = await openMarket(file, flags);
    const mechanisms = (await rulesFor(flags, scenario, file)).map(({ mechanism }) => mechanism);
    markets.push(interruptibly(() => compareOn(file, scenario, mechanisms, time)));
  }
  const shared = markets.length === 1 ? markets[0]!.settings : flags;
  return {
    settings: { ...shared, version: TOOL_VERSION, time, maxRatio: flags.maxRatio },
    markets,
  };
}

async function compare(paths: string[], flags: Flags): Promise<void> {
  const isSweep = flags.generator !== undefined || flags.seeds !== undefined;
  if (flags.worst)
    refuseFlags(flags, ['generator', 'seeds', 'queue', 'checkpoint'], 'cannot go with --worst');
  else refuseFlags(flags, ['save', 'budget'], 'goes with --worst');
  if (paths.length === 0 && !isSweep && !flags.worst)
    throw new InputError('name a market, or use --generator or --worst');
  await loadSolver();
  const body = await (flags.worst ? worstCase : isSweep ? compareSweep : compareMarkets)(
    paths,
    flags,
  );
  const comparison: Comparison = { ...header('compare'), ...body };
  clearProgress();
  if (flags.json) printJson({ ...comparison, worst: stored(comparison.worst) });
  else print(flags.csv ? comparisonCsv(comparison) : comparisonText(comparison));
  if (flags.csv) {
    for (const { name, reason } of [...comparison.markets, ...(comparison.sweeps ?? [])].flatMap(
      ({ skipped }) => skipped,
    )) {
      warn(`skipped ${name}: ${reason}`);
    }
  }
  if (comparison.stoppedBy === 'interrupt') process.exitCode = EXIT.interrupted;
  else if (flags.maxRatio !== undefined && exceeds(flags.maxRatio, comparison))
    process.exitCode = EXIT.found;
}

export const compareCommand = withFlags(
  new Command('compare')
    .argument('[market...]', 'files, folders, bundled scenarios’ names, or -')
    .option('--worst', 'search for the market on which one rule’s ratio is highest'),
  outputFlag(
    '--save <file>',
    'where --worst saves that market (default: a new file in this folder)',
    ['.yaml', '.json'],
  ),
  flag('--budget <runs>', 'how often --worst may run the rule', SEARCH.budget.schema),
  repeatable('--generator <name>', `sweep ${generators.map(({ name }) => name).join(', ')} or all`),
  flag(
    '--seeds <n>',
    `how many markets a sweep draws from each generator (default: ${DEFAULT_SEEDS})`,
    whole(1),
  ),
  flag(
    '--max-ratio <r>',
    'exit 1 if a ratio is above this',
    numeric('a number of at least 1', (n) => n.min(1)),
  ),
  flag(
    '--time <seconds>',
    `for each market’s optimum (default: ${DEFAULT_SOLVER_SECONDS}), or for a whole sweep or search`,
    SEARCH.time.schema,
  ),
  new Option('--csv', 'print CSV').conflicts('json'),
  jsonFlag(),
  gameFlags(true),
  domainFlags(),
  campaignFlags(),
).action(compare);
