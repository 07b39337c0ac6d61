import { Command } from 'commander';
import { flag, flagsFor, ruleFlags, verifierFlags, withFlags } from '../../cli/flags.js';
import { refuseFlags } from '../../cli/inputs.js';
import { showProgress } from '../../cli/progress.js';
import { checkGeneratorSize } from '../../formats/scenario/read.js';
import { generatorSize } from '../../formats/scenario/schema.js';
import { generators, type MarketSize } from '../../market/generators/generator.js';
import { DEFAULT_SIZE, generateMarket } from '../../market/generators/registry.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario/scenario.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import { withOverrides, type RuleOverrides } from '../../tasks/setup/load.js';
import { GAME, PLAY } from '../../tasks/setup/settings.js';
import {
  COMPARISON_FAMILY,
  checkFamilySize,
  comparisonMarket,
  priorityFamilies,
} from '../../theory/priority-families.js';
import { writeOut, writingFlags, type WritingFlags } from '../convert/command.js';

interface Flags extends Partial<MarketSize>, RuleOverrides, WritingFlags {
  readonly rounds?: number;
}

export const GENERATORS = [...generators, ...priorityFamilies, COMPARISON_FAMILY];
const NAMES = GENERATORS.map(({ name }) => name);
const PROOF_GOODS = 4;

function marketFrom(name: string, flags: Flags): Scenario {
  if (generators.some((each) => each.name === name)) {
    const size = { ...DEFAULT_SIZE, ...flags };
    checkGeneratorSize(size, {});
    return generateMarket({ ...size, name }, flags.seed ?? DEFAULT_RULES.seed);
  }
  const family = [...priorityFamilies, COMPARISON_FAMILY].find((each) => each.name === name);
  if (!family) throw new InputError(unknownName('generator', name, NAMES));
  refuseFlags(
    flags,
    ['bidders', 'maxBids', 'supply'],
    `is fixed by the proof; ${name} takes only --goods`,
  );
  const size = flags.goods ?? flags.maxSetSize ?? PROOF_GOODS;
  checkFamilySize(family, size);
  const proof = priorityFamilies.find((each) => each === family);
  return proof ? proof.instances(size)[0]!.scenario : comparisonMarket(size);
}

async function generate(name: string, flags: Flags): Promise<void> {
  showProgress('generating the market');
  const market = { ...marketFrom(name, flags), rounds: flags.rounds ?? 1 };
  await writeOut(withOverrides(market, flags), flags);
}

export const generateCommand = withFlags(
  new Command('generate').argument('[generator]', NAMES.join(', '), 'uniform'),
  flag('--bidders <n>', `(default: ${DEFAULT_SIZE.bidders})`, generatorSize.bidders),
  flag('--goods <m>', `(default: ${DEFAULT_SIZE.goods})`, generatorSize.goods),
  flag(
    '-k, --max-bids <k>',
    `the most bids of one bidder (default: ${DEFAULT_SIZE.maxBids})`,
    generatorSize.maxBids,
  ),
  flag(
    '-d, --max-set-size <d>',
    `the most goods in a set (default: ${DEFAULT_SIZE.maxSetSize})`,
    generatorSize.maxSetSize,
  ),
  flag('--supply <n>', `of every good (default: ${DEFAULT_SIZE.supply})`, generatorSize.supply),
  flagsFor({ seed: GAME.seed, ...PLAY, knowledge: GAME.knowledge }),
  writingFlags(),
  ruleFlags(),
  verifierFlags(),
).action(generate);
