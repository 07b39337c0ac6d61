import { campaignOptions } from '../../cli/campaigns.js';
import type { CampaignFlags, GameFlags } from '../../cli/flags.js';
import { domainIn, openMarket, refuseFlags, type DomainFlags } from '../../cli/inputs.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { checkGeneratorSize } from '../../formats/scenario/read.js';
import { generators, type GeneratorSettings } from '../../market/generators/generator.js';
import { DEFAULT_SIZE, generatorNamed } from '../../market/generators/registry.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { mechanisms } from '../../mechanisms/registry.js';
import { referenceTo } from '../../plugins/rule.js';
import { expandAll, rulesFor } from './command-rules.js';
import type { Comparisons } from './document.js';
import { sweep, type SweepState } from './sweep.js';

export interface SweepFlags extends GameFlags, DomainFlags, CampaignFlags {
  readonly generator?: readonly string[];
  readonly seeds?: number;
  readonly time?: number;
  readonly maxRatio?: number;
}

export const DEFAULT_SEEDS = 100;

// The generators make auctions, so rules for other kinds of market take part only when named.
const AUCTION_RULES = mechanisms
  .filter((rule) => !rule.kind && !rule.remember)
  .map(({ name }) => name);

function generatorsFor(flags: SweepFlags, scenario?: Scenario): GeneratorSettings[] {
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

export async function compareSweep(
  [file, ...more]: readonly string[],
  flags: SweepFlags,
): Promise<Comparisons> {
  refuseFlags(flags, ['values'], 'goes with --worst');
  const scenario = file === undefined ? undefined : await openMarket(file, flags);
  if (more.length > 0 || (scenario && !scenario.generator)) {
    throw new InputError('a sweep takes --generator, or one scenario that names a generator', {
      file,
    });
  }
  const rules = await rulesFor(flags, scenario, file, AUCTION_RULES);
  const plan = {
    generators: generatorsFor(flags, scenario),
    knowledge: scenario?.knowledge ?? flags.knowledge ?? DEFAULT_RULES.knowledge,
    seed: scenario?.seed ?? flags.seed ?? DEFAULT_RULES.seed,
    seeds: flags.seeds ?? DEFAULT_SEEDS,
  };
  const options = campaignOptions<SweepState>(flags, 'market', ({ shardsDone }) => shardsDone);
  const result = await sweep(plan, rules, { ...options, time: flags.time });
  return {
    settings: {
      version: TOOL_VERSION,
      ...plan,
      mechanisms: rules.map(({ mechanism }) => referenceTo(mechanism)),
      time: flags.time,
      maxRatio: flags.maxRatio,
    },
    markets: [],
    ...result,
  };
}
