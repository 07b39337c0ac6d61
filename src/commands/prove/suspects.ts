import { judge, type Judgement } from '../../audit/judge.js';
import { Random } from '../../market/chance/random.js';
import type { Deviation } from '../../market/model/deviation.js';
import type { Rules } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import { verified } from '../../verifier/verifier.js';

/** The first suspect that pays on the real rule, in doubles. */
export function firstConvicted(
  suspects: readonly Deviation[],
  rule: Mechanism,
  { verifier, notion, seed }: Rules,
): Judgement | undefined {
  const game = { ...verified(rule, verifier), notion, random: new Random(seed, 'confirm') };
  for (const suspect of suspects) {
    const judgement = inBatch(rule, () => judge(suspect, game));
    if (judgement.gain > 0) return judgement;
  }
  return undefined;
}
