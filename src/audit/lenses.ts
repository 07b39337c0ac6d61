// A lens fixes how the coins are looked at, so that the truth and a lie meet the same luck.
import type { Bids } from '../market/model/bids.js';
import { forEachBranch } from '../market/chance/branches.js';
import { RecordedCoins, streamedCoins, type Draws } from '../market/chance/coins.js';
import type { Random } from '../market/chance/random.js';
import { averageOf, certain, exactOutcome, type Outcome, type Play } from './outcome.js';

export interface Lens {
  see(declared: Bids): Outcome;
  /** The draws so far, when the lens is one fixed fall of the coins. */
  readonly draws?: Draws;
}

const QUICK_BRANCHES = 48;
const QUICK_SAMPLES = 32;

/** Half of all draws lie at an end of [0, 1), where a rule's rare branches are. */
function oddDraw(random: Random): number {
  const kind = random.next();
  if (kind < 0.3) return (1 + random.next()) * 2 ** -60;
  return kind < 0.5 ? 1 - 2 ** -53 : random.next();
}

export function fixedLens(play: Play, random: Random, pinned?: Draws): Lens {
  const coins = new RecordedCoins(() => oddDraw(random), pinned);
  return { see: (declared) => certain(declared, play(declared, coins)), draws: coins.draws };
}

/** One lens for each branch that the truth meets, or `most` odd falls if there are more. */
export function fixedLenses(play: Play, type: Bids, random: Random, most: number): Lens[] {
  const branches: Draws[] = [];
  const complete = forEachBranch(
    (coins) => play(type, coins),
    (_award, branch) => branches.push(branch.draws()),
    most,
  );
  if (!complete) return Array.from({ length: most }, () => fixedLens(play, random));
  return branches.map((draws) => fixedLens(play, random, draws));
}

/** A quick estimate: exact on few branches, sampled on many. Only the judge convicts. */
export function averagingLens(play: Play, random: Random): Lens {
  let samples: RecordedCoins[] | undefined;
  return {
    see(declared) {
      const exact = samples ? undefined : exactOutcome(play, declared, QUICK_BRANCHES);
      if (exact) return exact;
      samples ??= Array.from({ length: QUICK_SAMPLES }, () => streamedCoins(random));
      return averageOf(
        declared,
        samples.map((coins) => play(declared, coins)),
      );
    },
  };
}
