import { Moments, type Estimate } from '../../market/chance/expectation.js';
import { generateMarket } from '../../market/generators/registry.js';
import { ratioOf } from '../../market/model/auction.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Rule } from '../../plugins/rule.js';
import type { StoppedBy } from '../../report/documents/parts.js';
import { runCampaign, type CampaignOptions } from '../../tasks/campaign/campaign.js';
import { beyondOneRound } from '../../tasks/setup/memory.js';
import { unmetRequirement } from '../../tasks/setup/rules.js';
import type { Skipped, Sweep } from './document.js';
import { ratioRange } from './measure.js';
import { sweepWork, type SweepPlan, type SweepShard } from './sweep-plan.js';

/** One mechanism on one generator. A ratio can be infinite, and JSON cannot, so none is stored. */
interface SweepCell {
  /** Of the finite ratios. */
  readonly moments: { count: number; mean: number; squares: number };
  markets: number;
  worst: {
    readonly seed: number;
    readonly optimum: number;
    readonly welfare: Estimate;
    readonly guarantee: number | null;
  };
}

/** By generator, then by mechanism. */
export type SweepState = SweepCell[][];

function worstRatioOf({ worst }: SweepCell): number {
  return ratioOf(worst.optimum, worst.welfare.value);
}

function momentsOf(cell: SweepCell): Moments {
  return Object.assign(new Moments(), cell.moments);
}

function mergeShard(state: SweepState, { generator, seed, optimum, mechanisms }: SweepShard): void {
  mechanisms.forEach(({ welfare, guarantee }, at) => {
    const worst = { seed, optimum, welfare, guarantee };
    const cell = (state[generator]![at] ??= {
      moments: { count: 0, mean: 0, squares: 0 },
      markets: 0,
      worst,
    });
    const ratio = ratioOf(optimum, welfare.value);
    const moments = momentsOf(cell);
    if (ratio < Infinity) moments.add(ratio);
    Object.assign(cell.moments, moments);
    cell.markets++;
    if (ratio > worstRatioOf(cell)) cell.worst = worst;
  });
}

function summaryOf(name: string, cell: SweepCell): Sweep['mechanisms'][number] {
  const moments = momentsOf(cell);
  const { seed, optimum, welfare, guarantee } = cell.worst;
  const [low, high] = moments.interval();
  return {
    name,
    meanRatio:
      moments.count < cell.markets
        ? { value: Infinity }
        : {
            value: moments.mean,
            interval: moments.count > 1 ? [Math.max(1, low), high] : undefined,
          },
    worstRatio: {
      value: worstRatioOf(cell),
      seed,
      interval: ratioRange(optimum, optimum, welfare),
    },
    guarantee,
  };
}

export async function sweep(
  plan: SweepPlan,
  all: readonly Rule[],
  options: CampaignOptions<SweepState>,
): Promise<{ sweeps: Sweep[]; stoppedBy: StoppedBy }> {
  const skipped: Skipped = [];
  const sample = generateMarket(plan.generators[0]!, plan.seed);
  const rules = all.filter(({ mechanism }) => {
    const reason =
      unmetRequirement(mechanism, { ...sample, knowledge: plan.knowledge }) ??
      beyondOneRound(mechanism, () => marketOf(sample));
    if (reason) skipped.push({ name: mechanism.name, reason });
    return !reason;
  });
  const mechanisms = rules.map(({ mechanism }) => mechanism);
  const { state, cutShortBy } = await runCampaign<SweepState, SweepShard>(
    {
      job: { kind: 'sweep', plan },
      work: sweepWork(plan, mechanisms),
      rules,
      shards: plan.seeds * plan.generators.length,
      start: plan.generators.map(() => []),
      merge: mergeShard,
      isSettled: () => false,
    },
    options,
  );
  const sweeps = plan.generators.map(({ name }, generator) => ({
    generator: name,
    seeds: state[generator]![0]?.markets ?? 0,
    mechanisms: state[generator]!.map((cell, at) => summaryOf(mechanisms[at]!.name, cell)).sort(
      (a, b) => a.meanRatio.value - b.meanRatio.value || 0,
    ),
    skipped,
  }));
  return { sweeps, stoppedBy: cutShortBy ?? 'budget' };
}
