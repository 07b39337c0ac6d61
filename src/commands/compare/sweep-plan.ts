// A sweep's shard is one generated market, on which every mechanism is measured.
import type { Estimate } from '../../market/chance/expectation.js';
import type { GeneratorSettings } from '../../market/generators/generator.js';
import { generateMarket } from '../../market/generators/registry.js';
import type { Market } from '../../market/model/auction.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Knowledge } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { recheck } from '../../plugins/guard.js';
import type { RuleSource } from '../../plugins/rule.js';
import { truthIn } from '../../tasks/campaign/answers.js';
import { mechanismsOf, type Work } from '../../tasks/campaign/job.js';
import { guaranteeOn, measure } from './measure.js';

export interface SweepPlan {
  readonly generators: readonly GeneratorSettings[];
  readonly knowledge: Knowledge;
  /** The markets have the seeds `seed`, `seed + 1`, and so on, as `generate` would make them. */
  readonly seed: number;
  readonly seeds: number;
}

export interface SweepShard {
  readonly generator: number;
  readonly seed: number;
  readonly optimum: number;
  readonly mechanisms: readonly { readonly welfare: Estimate; readonly guarantee: number | null }[];
}

function placeOf(plan: SweepPlan, shard: number): Pick<SweepShard, 'generator' | 'seed'> {
  const count = plan.generators.length;
  return { generator: shard % count, seed: plan.seed + Math.floor(shard / count) };
}

function marketOfShard(plan: SweepPlan, shard: number): Market {
  const { generator, seed } = placeOf(plan, shard);
  return marketOf({
    ...generateMarket(plan.generators[generator]!, seed),
    knowledge: plan.knowledge,
  });
}

export function runSweepShard(
  plan: SweepPlan,
  shard: number,
  mechanisms: readonly Mechanism[],
): SweepShard {
  const { generator, seed } = placeOf(plan, shard);
  const market = marketOfShard(plan, shard);
  return {
    generator,
    seed,
    optimum: solve(market).value,
    mechanisms: mechanisms.map((mechanism) => ({
      welfare: measure(market, mechanism, seed).welfare,
      guarantee: guaranteeOn(market, mechanism),
    })),
  };
}

export function sweepWork(plan: SweepPlan, mechanisms: readonly Mechanism[]): Work<SweepShard> {
  return {
    mayBlock: true,
    runShard(shard) {
      const result = runSweepShard(plan, shard, mechanisms);
      const isLast = shard === plan.seeds * plan.generators.length - 1;
      for (const mechanism of mechanisms) recheck(mechanism, isLast ? 'all' : 'one');
      return result;
    },
    question: (number) => truthIn(marketOfShard(plan, number)),
  };
}

export async function openJob(
  plan: SweepPlan,
  sources: readonly RuleSource[],
): Promise<Work<SweepShard>> {
  await loadSolver();
  return sweepWork(plan, await mechanismsOf(sources));
}
