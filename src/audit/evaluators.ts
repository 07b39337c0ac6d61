// An evaluator gives the outcome of a declaration, on fixed coins or in expectation. It reuses its
// draws, so that the truth and a lie meet the same luck.
import { forEachBranch } from '../market/chance/branches.js';
import { RecordedCoins, type Coins, type Draws } from '../market/chance/coins.js';
import { freshCoins } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import type { Bids } from '../market/model/bids.js';
import type { Game } from './judge.js';
import { certain, expectedOutcome, type Outcome, type Play } from './outcome.js';

export interface Evaluator {
  see(declared: Bids): Outcome;
  /** The draws so far, if its coins are fixed. */
  readonly draws?: Draws;
  /** Has it had to sample an expectation? */
  readonly isSampled?: () => boolean;
}

export const QUICK_BRANCHES = 48;
export const QUICK_SAMPLES = 32;

/** Half of all draws lie at an end of [0, 1), where a rule's rare branches are. */
function extremeDraw(random: Random): number {
  const kind = random.next();
  if (kind < 0.3) return (1 + random.next()) * 2 ** -60;
  return kind < 0.5 ? 1 - 2 ** -53 : random.next();
}

export function extremeCoins(random: Random, pinned?: Draws): RecordedCoins {
  return new RecordedCoins(() => extremeDraw(random), pinned);
}

export function onFixedCoins(play: Play, random: Random, pinned?: Draws): Evaluator {
  const coins = extremeCoins(random, pinned);
  return { see: (declared) => certain(declared, play(declared, coins)), draws: coins.draws };
}

/** One for each branch that the truth meets, or for `most` random ones if there are more. */
export function onEachBranch(play: Play, type: Bids, random: Random, most: number): Evaluator[] {
  const branches: Draws[] = [];
  const complete = forEachBranch(
    (coins) => play(type, coins),
    (_award, branch) => branches.push(branch.draws()),
    most,
  );
  if (!complete) return Array.from({ length: most }, () => onFixedCoins(play, random));
  return branches.map((draws) => onFixedCoins(play, random, draws));
}

/** A quick estimate: exact on few branches, sampled on many. The judge confirms what it shows. */
export function inExpectation(play: Play, random: Random): Evaluator {
  let samples: Coins[] | undefined;
  function* sameSamples(): Generator<Coins> {
    yield* (samples ??= [...freshCoins(random, QUICK_SAMPLES)]);
  }
  return {
    see: (declared) =>
      expectedOutcome(play, declared, sameSamples(), samples ? 0 : QUICK_BRANCHES)!,
    isSampled: () => samples !== undefined,
  };
}

export function evaluatorFor(play: Play, { notion, random }: Game): Evaluator {
  return (notion === 'universal' ? onFixedCoins : inExpectation)(play, random);
}
