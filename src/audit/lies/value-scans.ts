// Two ways to look for the values at which a rule changes its answer.
import type { Span } from '../../kinds/generation/domain.js';
import { around, roundNumber } from '../../kinds/generation/scales.js';
import { JUST_BELOW } from '../../kinds/lies/aim.js';
import type { LiarView } from '../../kinds/lies/catalogue.js';
import type { Random } from '../../market/chance/random.js';
import { monotone, worth, type Bids } from '../../market/model/bids.js';
import { valued } from '../../market/model/bundles.js';
import { revalued } from '../../market/model/edits.js';
import type { TriedLie } from './walk.js';

const LOWEST_SHARE = 1e-3;

/** Declares a lie, unless enough have been tried. */
type Tell = (draft: Bids) => TriedLie | undefined;

/**
 * Closes in on the value at which one of her bids starts to win, and returns the declarations just
 * below and above it. There a lie nearly pays, and two allocations are finely balanced.
 */
export function bracketThreshold(
  truth: TriedLie,
  { valueBound }: LiarView,
  random: Random,
  tell: Tell,
): [TriedLie, TriedLie] | undefined {
  const start = (random.chance(0.3) && tell([random.pick(truth.bids)])) || truth;
  const index = random.below(
    start.bids.filter(({ value }) => value >= (start.award?.value ?? 0)).length,
  );
  const { goods, units, value } = start.bids[index]!;
  const wins = ({ award }: TriedLie): boolean =>
    award !== null && worth([{ goods, units, value }], award.goods, award.units) > 0;
  const at = (other: number): TriedLie | undefined => tell(revalued(start.bids, index, other));

  const farValue = wins(start) ? value * LOWEST_SHARE : valueBound * JUST_BELOW;
  const far = at(farValue);
  if (!far || wins(far) === wins(start)) return undefined;
  const ends: [TriedLie, TriedLie] = wins(far) ? [start, far] : [far, start];
  const values: [number, number] = wins(far) ? [value, farValue] : [farValue, value];
  for (let steps = random.between(6, 20); steps > 0; steps--) {
    const middle = Math.sqrt(values[0]) * Math.sqrt(values[1]);
    const tried = at(middle);
    if (!tried) break;
    const end = wins(tried) ? 1 : 0;
    ends[end] = tried;
    values[end] = middle;
  }
  return ends;
}

/**
 * Moves her own bids to both sides of a round number, and declares the best of them alone if it is
 * passed over. Testing a number so takes two lies, where a market built around it takes dozens.
 */
export function tryRoundNumber(
  type: Bids,
  { valueBound }: LiarView,
  stated: Span | undefined,
  random: Random,
  tell: Tell,
): void {
  const mark = roundNumber(stated, random);
  if (mark >= valueBound) return;
  const tried = tell(monotone(type.map((bid) => valued(bid, around(mark, random)))));
  const best = tried?.bids[0];
  if (best && best.value > (tried.award?.value ?? 0)) tell([best]);
}
