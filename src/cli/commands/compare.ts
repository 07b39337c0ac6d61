import { Command, Option } from 'commander';
import { TOOL_VERSION } from '../../formats/json.js';
import { checkGeneratorSize } from '../../formats/scenario/read.js';
import { InputError } from '../../market/errors.js';
import { numeric, whole } from '../../market/fields.js';
import type { GeneratorSettings } from '../../market/generators/generator.js';
import { DEFAULT_SIZE, generatorNamed, generators } from '../../market/generators/registry.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { isModulePath } from '../../plugins/module.js';
import { referenceTo, type Rule } from '../../plugins/rule.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { comparisonCsv, comparisonText } from '../../report/comparison.js';
import type { Comparison } from '../../report/documents/comparison.js';
import { header } from '../../report/documents/parts.js';
import { figure } from '../../report/text.js';
import { DEFAULT_SOLVER_SECONDS, compareOn } from '../../tasks/compare/market.js';
import type { SweepState } from '../../tasks/compare/sweep-plan.js';
import { sweep } from '../../tasks/compare/sweep.js';
import { SETTINGS } from '../../tasks/options.js';
import { ruleNamedIn } from '../../tasks/rules.js';
import { campaignOptions } from '../campaigns.js';
import {
  campaignFlags,
  domainFlags,
  flag,
  jsonFlag,
  marketFlags,
  repeatable,
  ruleFlags,
  verifierFlags,
  withFlags,
} from '../flags.js';
import type { CampaignFlags } from '../flags.js';
import { domainIn, openMarket, openRule, refuseFlags, sourcesIn } from '../inputs.js';
import { EXIT, clearProgress, print, printJson, tell, warn } from '../io.js';
import { worstCase, type WorstFlags } from './compare-worst.js';
import { filesIn } from './run.js';

interface Flags extends WorstFlags, CampaignFlags {
  readonly csv?: boolean;
  readonly maxRatio?: number;
  readonly generator?: readonly string[];
  readonly seeds?: number;
  readonly worst?: boolean;
}

type Body = Omit<Comparison, 'version' | 'command'>;

const DEFAULT_SEEDS = 100;
const SIZES = ['bidders', 'goods', 'maxBids', 'maxSetSize'];

function expandAll(given: readonly string[], all: readonly string[]): string[] {
  const names = given.flatMap((each) =>
    isModulePath(each) && !/,/.test(each) ? each : each.split(','),
  );
  return [...new Set(names.flatMap((name) => (name === 'all' ? all : name)))];
}

async function rulesFor(flags: Flags, scenario?: Scenario, file?: string): Promise<Rule[]> {
  const isNamed = flags.mechanism ?? flags.mechanismCommand;
  if (!isNamed && scenario) ruleNamedIn(scenario, file);
  const mechanism = expandAll(flags.mechanism ?? (isNamed ? [] : ['all']), mechanismNames);
  const rules: Rule[] = [];
  for (const source of sourcesIn({ ...flags, mechanism })) rules.push(await openRule(source));
  return rules;
}

async function compareMarkets(paths: readonly string[], flags: Flags): Promise<Body> {
  refuseFlags(
    flags,
    [...SIZES, 'values', 'queue', 'checkpoint'],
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

function generatorsFor(flags: Flags, scenario?: Scenario): GeneratorSettings[] {
  const base = scenario?.generator ?? DEFAULT_SIZE;
  const domain = domainIn(flags);
  const exactly = (key: 'bidders' | 'goods' | 'supply'): number => {
    const [least, most] = [domain[key] ?? base[key]].flat();
    if (most !== undefined && most !== least)
      throw new InputError(`a sweep takes one number for --${key}, not a range`);
    return least!;
  };
  const size = {
    bidders: exactly('bidders'),
    goods: exactly('goods'),
    maxBids: flags.maxBids ?? base.maxBids,
    maxSetSize: flags.maxSetSize ?? base.maxSetSize,
    supply: exactly('supply'),
  };
  checkGeneratorSize(size, {});
  const names = expandAll(
    flags.generator ?? [scenario?.generator?.name ?? 'all'],
    generators.map(({ name }) => name),
  );
  return names.map((name) => ({ name: generatorNamed(name).name, ...size }));
}

async function compareSweep([file, ...more]: readonly string[], flags: Flags): Promise<Body> {
  refuseFlags(flags, ['values'], 'goes with --worst');
  const scenario = file === undefined ? undefined : await openMarket(file, flags);
  if (more.length > 0 || (scenario && !scenario.generator)) {
    throw new InputError('a sweep takes --generator, or one scenario that names a generator', {
      file,
    });
  }
  const rules = await rulesFor(flags, scenario, file);
  const plan = {
    generators: generatorsFor(flags, scenario),
    knowledge: scenario?.knowledge ?? flags.knowledge ?? DEFAULT_RULES.knowledge,
    seed: scenario?.seed ?? flags.seed ?? DEFAULT_RULES.seed,
    seeds: flags.seeds ?? DEFAULT_SEEDS,
  };
  const options = campaignOptions<SweepState>(flags, 'market', ({ shardsDone }) => shardsDone);
  const result = await sweep(plan, rules, { ...options, time: flags.time });
  const mechanisms = rules.map(({ mechanism }) => referenceTo(mechanism));
  return {
    settings: {
      version: TOOL_VERSION,
      ...plan,
      mechanisms,
      time: flags.time,
      maxRatio: flags.maxRatio,
    },
    markets: [],
    ...result,
  };
}

/** Says which rules are above the limit. A skipped rule has not shown that it is below it. */
function exceeds(limit: number, { markets, sweeps = [], worst }: Comparison): boolean {
  const ratios = [
    ...markets.flatMap(({ file, mechanisms }) =>
      mechanisms.map(({ name, ratio, ratioRange }) => ({
        name,
        ratio,
        most: ratioRange?.[1],
        where: file,
      })),
    ),
    ...sweeps.flatMap(({ generator, mechanisms }) =>
      mechanisms.map(({ name, worstRatio }) => ({
        name,
        ratio: worstRatio.value,
        most: worstRatio.interval?.[1],
        where: `${generator}, seed ${worstRatio.seed}`,
      })),
    ),
    ...(worst ? [{ ...worst, most: undefined, where: 'its worst market' }] : []),
  ];
  if (ratios.length === 0)
    throw new InputError('--max-ratio has nothing to check, since no rule was measured');
  // Two sums of the same values may differ in their last digit.
  const isAbove = (ratio: number): boolean => ratio > limit * (1 + 1e-9);
  for (const { name, ratio, most, where } of ratios) {
    if (isAbove(ratio)) tell(`${name} has the ratio ${figure(ratio)} on ${where}, above ${limit}`);
    else if (most && isAbove(most))
      warn(`${name} may have a ratio of up to ${figure(most)} on ${where}`);
  }
  return ratios.some(({ ratio }) => isAbove(ratio));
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
  if (flags.json) printJson(comparison);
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
    .description('rank mechanisms by welfare: on markets, over many seeds, or at their worst')
    .argument('[market...]', 'files, folders, bundled scenarios’ names, or -')
    .option('--worst', 'search for the market on which one rule’s ratio is highest')
    .option(
      '--save <file>',
      'where --worst saves that market (default: a new file in this folder)',
    ),
  flag('--budget <runs>', 'how often --worst may run the rule', SETTINGS.budget),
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
    SETTINGS.time,
  ),
  new Option('--csv', 'print CSV').conflicts('json'),
  jsonFlag(),
  ruleFlags(true),
  marketFlags(),
  verifierFlags(),
  domainFlags(),
  campaignFlags(),
).action(compare);
