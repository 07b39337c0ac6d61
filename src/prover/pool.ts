// Shares one setting's work among engines, wherever they run. Results are read in order, so that
// they do not depend on how many engines there are.
import { range } from '../market/model/bids.js';
import { diagramOf, plant, type Diagram } from './diagram.js';
import { dimensionsOf } from './domain.js';
import type { Engine, Explored, ProfileRange } from './engine.js';
import { Space } from './geometry/space.js';
import type { SuspectedLies } from './lies/search.js';
import type { WorstRatio } from './ratio.js';
import { listsIn, profilesIn, type PublicSetting } from './setting.js';
import { Forest } from './trees.js';

export type EngineJob = 'explore' | 'search' | 'ratio';

export interface EnginePool {
  /** How many jobs are worth starting at once. */
  readonly width: number;
  run<Name extends EngineJob>(
    job: Name,
    profileRange: ProfileRange,
    diagram?: Diagram,
  ): Promise<ReturnType<Engine[Name]>>;
  close(): Promise<void>;
}

/** Hears what share of a setting's work has just been done. */
export type OnProgress = (share: number) => void;

const PROFILES_PER_JOB = 500;
const MOST_JOBS = 2000;
const SHARE_OF_EXPLORING = 0.8;

/** Keeps `width` items under way. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const item of items) {
    started.push(work(item));
    // If an earlier one ends the work, nobody will ask how this one ended.
    started.at(-1)!.catch(() => {});
    if (started.length >= width) yield await started.shift()!;
  }
  for (const result of started) yield await result;
}

/** Whether a setting has so few jobs that several settings should be under way. */
export const isSmall = (setting: PublicSetting): boolean =>
  profilesIn(setting) <= 16 * PROFILES_PER_JOB;

function rangesOf(setting: PublicSetting, count: number): ProfileRange[] {
  // A profile of rankings has no values to fork on.
  const perJob = (setting.scores ? 10 : 1) * PROFILES_PER_JOB;
  const jobs = Math.min(count, MOST_JOBS, Math.ceil(profilesIn(setting) / perJob));
  const edge = (job: number): number => Math.floor((count * job) / jobs);
  return range(jobs).map((job) => ({ setting, from: edge(job), to: edge(job + 1) }));
}

export async function exploreAll(
  pool: EnginePool,
  setting: PublicSetting,
  onProgress: OnProgress,
): Promise<Explored> {
  const ranges = rangesOf(setting, profilesIn(setting));
  const forest = new Forest(new Space(dimensionsOf(setting)), setting.maxBids);
  const ids = new Int32Array(new SharedArrayBuffer(4 * profilesIn(setting)));
  let [done, paths] = [0, 0];
  let rounded: Explored['rounded'];
  for await (const part of inOrder(ranges, pool.width, (each) => pool.run('explore', each))) {
    const { roots } = part.diagram;
    const trees = plant(forest, part.diagram);
    for (let at = 0; at < roots.length; at++) ids[done++] = trees[roots[at]!]!.id;
    paths += part.paths;
    rounded ??= part.rounded;
    onProgress(SHARE_OF_EXPLORING / ranges.length);
  }
  return { diagram: diagramOf(forest, ids), paths, rounded };
}

/** Only the parts in which a lie pays. */
export async function* searchAll(
  pool: EnginePool,
  setting: PublicSetting,
  diagram: Diagram,
  onProgress: OnProgress,
): AsyncGenerator<SuspectedLies> {
  const ranges = rangesOf(setting, profilesIn(setting) / listsIn(setting));
  for await (const found of inOrder(ranges, pool.width, (each) =>
    pool.run('search', each, diagram),
  )) {
    onProgress((1 - SHARE_OF_EXPLORING) / ranges.length);
    if (found.pays) yield found;
  }
}

export async function worstOfAll(
  pool: EnginePool,
  setting: PublicSetting,
  diagram: Diagram,
): Promise<WorstRatio> {
  const ranges = rangesOf(setting, profilesIn(setting));
  let worst: WorstRatio | undefined;
  for await (const found of inOrder(ranges, pool.width, (each) =>
    pool.run('ratio', each, diagram),
  )) {
    worst = worseOf(worst, found);
  }
  return worst!;
}

/** The earlier one wins a tie, and so does one that is larger only by rounding. */
export function worseOf(earlier: WorstRatio | undefined, later: WorstRatio): WorstRatio {
  return earlier?.markets.length && later.ratio <= earlier.ratio * (1 + 1e-12) ? earlier : later;
}
