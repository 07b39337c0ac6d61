// Draws over many magnitudes. `**` rounds differently from one Node to the next, so none is used.
import { Random } from '../../market/chance/random.js';
import { within, type Span } from './domain.js';

export function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** The power of ten of its leading digit. */
export function magnitudeOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/** Each doubling of the span is about as likely as any other. */
export function logUniform([low, high]: Span, random: Random): number {
  let [least, most] = [low, high];
  while (most > 2 * least) {
    const middle = Math.sqrt(least) * Math.sqrt(most);
    if (!(least < middle && middle < most)) break;
    if (random.chance(0.5)) least = middle;
    else most = middle;
  }
  return least + random.next() * (most - least);
}

/** Tolerances and roundings are mostly written between a tenth and a millionth. */
const GAPS = [
  0.1, 0.1, 0.03, 0.01, 0.01, 0.003, 1e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-9, 1e-10, 1e-13,
];

export function drawGap(random: Random): number {
  return random.pick(GAPS);
}

/** Somewhere within `gap` times `value` of it, on either side. */
export function near(value: number, gap: number, random: Random): number {
  return value * (1 + gap * (2 * random.next() - 1));
}

/** At the mark or at any distance from it, so that a few values cover windows of every width. */
export function around(mark: number, random: Random): number {
  const roll = random.next();
  if (roll < 0.1) return mark;
  return near(mark, roll < 0.25 ? drawGap(random) : logUniform([5e-4, 0.3], random), random);
}

const ROUND_DIGITS = [1, 1, 1, 1, 1, 1, 5, 5, 5, 2, 2, 2.5, 7.5, 1.5, 3];
const ROUND_MAGNITUDES = [-3, -2, -2, -1, -1, -1, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 9];
const WORD_SIZES = [8, 10, 15, 16, 24, 31, 32, 53];

/** A number that somebody might write into a rule. */
export function roundNumber(stated: Span | undefined, random: Random): number {
  const digits = random.chance(0.85) ? random.pick(ROUND_DIGITS) : random.between(2, 19) / 2;
  if (!stated) {
    if (random.chance(0.07)) return 2 ** random.pick(WORD_SIZES);
    return Number(`${digits}e${random.pick(ROUND_MAGNITUDES)}`);
  }
  const some = logUniform(stated, random);
  const round = Number(`${digits}e${magnitudeOf(some)}`);
  return within(round, stated) ? round : Number(some.toPrecision(1));
}
