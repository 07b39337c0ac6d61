import type { Span } from '../../kinds/generation/domain.js';
import { around, roundNumber } from '../../kinds/generation/scales.js';
import type { LiarView } from '../../kinds/lies/catalogue.js';
import { Random } from '../../market/chance/random.js';
import { monotone, type Bids } from '../../market/model/bids.js';
import { valued } from '../../market/model/bundles.js';
import type { TriedLie } from './walk.js';

/**
 * Moves her own bids to both sides of a round number, and declares the best of them alone if it is
 * passed over. That tries a number for two lies, where a market around it costs a whole probe.
 */
export function tryRoundNumber(
  type: Bids,
  { valueBound }: LiarView,
  stated: Span | undefined,
  random: Random,
  tell: (draft: Bids) => TriedLie | undefined,
): void {
  const mark = roundNumber(stated, random);
  if (mark >= valueBound) return;
  const tried = tell(monotone(type.map((bid) => valued(bid, around(mark, random)))));
  const best = tried?.bids[0];
  if (best && best.value > (tried.award?.value ?? 0)) tell([best]);
}
