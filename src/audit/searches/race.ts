// A few samples of the coins cannot tell a small gain from noise, and proving one takes thousands.
// So the promising lies race on ever more samples, and only a clear winner goes to the judge.
import type { Lie } from '../../kinds/lies/catalogue.js';
import { streamedCoins, type Coins } from '../../market/chance/coins.js';
import { Comparison } from '../../market/chance/comparison.js';
import type { Random } from '../../market/chance/random.js';
import type { Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import { lastingUtility } from '../../verifier/utility.js';
import type { Verifier } from '../../verifier/verifier.js';
import type { Play } from '../outcome.js';

const FIRST_SAMPLES = 64;
const LAST_SAMPLES = 2048;
/** In standard errors. A lie wins early with a clear gain, or on the last samples with a likely one. */
const [HOPELESS, LIKELY, CLEAR] = [1.5, 2.5, 3.5];

export interface Race {
  readonly play: Play;
  readonly valuation: Valuation;
  /** The declaration to beat. */
  readonly held: Bids;
  readonly verifier: Verifier;
  /** What each round of a ban would cost her. */
  readonly honestUtility: number;
  readonly random: Random;
}

/** The lie that gains most on average, if one clearly gains. */
export function raceLies<T extends Lie>(
  lies: readonly T[],
  { play, valuation, held, verifier, honestUtility, random }: Race,
): { lie: T; gain: number } | undefined {
  function utilityOf(declared: Bids, coins: Coins): number {
    const conduct = { valuation, declared, award: play(declared, coins) };
    return lastingUtility(verifier, [conduct], honestUtility);
  }
  let runners = lies.map((lie) => ({ lie, seen: new Comparison() }));
  for (let samples = FIRST_SAMPLES; runners.length > 0; samples *= 2) {
    while (runners[0]!.seen.samples < samples) {
      const coins = streamedCoins(random);
      const baseline = utilityOf(held, coins);
      for (const { lie, seen } of runners) seen.add([baseline, utilityOf(lie.bids, coins)]);
    }
    // The bar rises with the samples, or a lie that does just as well as the truth would never drop out.
    const finish = LIKELY * Math.sqrt(samples / LAST_SAMPLES);
    runners = runners
      .filter(({ seen }) => seen.gain > (finish - HOPELESS) * seen.standardError)
      .sort((a, b) => b.seen.gain - a.seen.gain)
      .slice(0, Math.max(2, Math.ceil(runners.length / 2)));
    const [leader] = runners;
    const isLast = samples >= LAST_SAMPLES;
    if (
      leader &&
      (isLast || runners.length <= 2) &&
      leader.seen.gain > (isLast ? LIKELY : CLEAR) * leader.seen.standardError
    )
      return { lie: leader.lie, gain: leader.seen.gain };
    if (isLast) break;
  }
  return undefined;
}
