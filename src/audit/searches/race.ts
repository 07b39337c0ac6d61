// A few samples of the coins cannot tell a small gain from noise, and proving one takes thousands.
// So the promising lies race on ever more samples, and only a clear winner goes to the judge.
import type { Lie } from '../../kinds/lies/catalogue.js';
import { streamedCoins, type Coins } from '../../market/chance/coins.js';
import { Moments } from '../../market/chance/expectation.js';
import type { Random } from '../../market/chance/random.js';
import type { Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { auditUtility } from '../../verifier/verifier.js';
import type { Play } from '../outcome.js';

const FIRST_SAMPLES = 64;
const LAST_SAMPLES = 2048;
/** In standard errors. At the finish, a likely gain is worth the judge's time too. */
const [HOPELESS, LIKELY, CLEAR] = [1.5, 2.5, 3.5];

function standardError({ gains }: { readonly gains: Moments }): number {
  return gains.deviation / Math.sqrt(gains.count);
}

export interface Race {
  readonly play: Play;
  readonly valuation: Valuation;
  /** The declaration to beat. */
  readonly held: Bids;
  readonly verifier: VerifierSettings;
  readonly random: Random;
}

/** The lie that gains most on average, if one clearly gains. */
export function raceLies<T extends Lie>(
  lies: readonly T[],
  { play, valuation, held, verifier, random }: Race,
): { lie: T; gain: number } | undefined {
  const utilityOf = (declared: Bids, coins: Coins): number =>
    auditUtility(verifier, { valuation, declared, award: play(declared, coins) });
  let runners = lies.map((lie) => ({ lie, gains: new Moments() }));
  for (let samples = FIRST_SAMPLES; runners.length > 0; samples *= 2) {
    while (runners[0]!.gains.count < samples) {
      const coins = streamedCoins(random);
      const baseline = utilityOf(held, coins);
      for (const { lie, gains } of runners) gains.add(utilityOf(lie.bids, coins) - baseline);
    }
    runners = runners
      .filter((runner) => runner.gains.mean + HOPELESS * standardError(runner) > 0)
      .sort((a, b) => b.gains.mean - a.gains.mean)
      .slice(0, Math.max(2, Math.ceil(runners.length / 2)));
    const [leader] = runners;
    const isLast = samples >= LAST_SAMPLES;
    if (
      leader &&
      (isLast || runners.length <= 2) &&
      leader.gains.mean > (isLast ? LIKELY : CLEAR) * standardError(leader)
    )
      return { lie: leader.lie, gain: leader.gains.mean };
    if (isLast) break;
  }
  return undefined;
}
