// A few samples of the coins cannot tell a small gain from noise, and proving one takes thousands.
// So the promising lies race on ever more samples, and only a clear winner goes to the judge.
import type { Lie } from '../../kinds/lies/catalogue.js';
import { streamedCoins } from '../../market/chance/coins.js';
import { Moments } from '../../market/chance/expectation.js';
import type { Valuation } from '../../market/model/valuation.js';
import { auditUtility } from '../../verifier/verifier.js';
import type { Game } from '../judge.js';
import type { Play } from '../outcome.js';

const FIRST_SAMPLES = 64;
const LAST_SAMPLES = 2048;
/** In standard errors. */
const [HOPELESS, CLEAR] = [1.5, 3.5];

function standardError({ gains }: { readonly gains: Moments }): number {
  return gains.deviation / Math.sqrt(gains.count);
}

/** The lie that gains most on average, if one clearly gains. */
export function raceLies<T extends Lie>(
  lies: readonly T[],
  play: Play,
  valuation: Valuation,
  { verifier, random }: Game,
): T | undefined {
  let runners = lies.map((lie) => ({ lie, gains: new Moments() }));
  for (let samples = FIRST_SAMPLES; runners.length > 0; samples *= 2) {
    while (runners[0]!.gains.count < samples) {
      const coins = streamedCoins(random);
      const honest = valuation.worth(play(valuation.type, coins));
      for (const { lie, gains } of runners) {
        gains.add(
          auditUtility(verifier, { valuation, declared: lie.bids, award: play(lie.bids, coins) }) -
            honest,
        );
      }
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
      leader.gains.mean > CLEAR * standardError(leader)
    )
      return leader.lie;
    if (isLast) break;
  }
  return undefined;
}
