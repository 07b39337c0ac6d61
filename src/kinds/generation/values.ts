// Faults hide in ties, near-ties and odd magnitudes, so each market draws its values in one style.
import type { Random } from '../../market/chance/random.js';
import { powerOfTwoAbove } from '../../market/model/auction.js';
import type { Span } from './domain.js';
import { around, drawGap, logUniform, near, powerOfTen, roundNumber } from './scales.js';

type Style = (span: Span, random: Random, isStated: boolean) => () => number;

const uniform: Style =
  ([low, high], random) =>
  () =>
    low + random.next() * (high - low);

const anyMagnitude: Style = (span, random) => () => logUniform(span, random);

const wholeNumbers: Style = (span, random) => {
  const [low, high] = [Math.ceil(span[0]), Math.floor(span[1])];
  return low <= high ? () => random.between(low, high) : uniform(span, random, true);
};

const fewDigits: Style = (span, random) => {
  const digits = random.between(1, 3);
  return () => Number(logUniform(span, random).toPrecision(digits));
};

const powersOfTwo: Style = (span, random) => () => powerOfTwoAbove(logUniform(span, random));

const exactTies: Style = (span, random) => {
  const palette = Array.from({ length: random.between(1, 3) }, () => logUniform(span, random));
  return () => random.pick(palette);
};

const adjacentDoubles: Style = (span, random, isStated) => {
  const draw = exactTies(span, random, isStated);
  return () => draw() * (1 + Number.EPSILON * random.between(-2, 2));
};

/** Clusters a little wider than a likely tolerance: a is near b and b near c, but a is not near c. */
const nearTies: Style = (span, random, isStated) => {
  const draw = exactTies(span, random, isStated);
  const [gap, isAbsolute] = [1.5 * drawGap(random), random.chance(0.4)];
  return () => {
    const value = draw();
    return near(value, isAbsolute ? Math.min(0.5, gap / value) : gap, random);
  };
};

/** With values that grow with size, many allocations are then about as good. */
const similar: Style = (span, random) => {
  const [value, gap] = [logUniform(span, random), random.pick([0.5, 0.2, 0.1, 0.05, 0.02])];
  return () => near(value, gap, random);
};

const aroundRoundNumbers: Style = (span, random, isStated) => {
  const marks = Array.from({ length: random.chance(0.7) ? 1 : 2 }, () =>
    roundNumber(isStated ? span : undefined, random),
  );
  const gap = random.chance(0.3) ? random.pick([0.6, 0.3, drawGap(random)]) : undefined;
  return () => {
    const mark = random.pick(marks);
    if (random.chance(0.08)) return mark * logUniform([0.1, 10], random);
    return gap === undefined ? around(mark, random) : near(mark, gap, random);
  };
};

const RATIOS = [0.5, 2, 1.5, 1.1, 0.9, 1.05, 3, 10, Math.SQRT2];
const TERMS = 6;

/** Near-ties between a value and a sum, difference or multiple of earlier ones. */
const nearSums: Style = (span, random, isStated) => {
  const fresh = random.pick([uniform, similar, wholeNumbers])(span, random, isStated);
  const [terms, gap] = [[fresh(), fresh()], drawGap(random)];
  return () => {
    const [a, b, roll] = [random.pick(terms), random.pick(terms), random.next()];
    if (roll < 0.1 && terms.length < TERMS) return terms[terms.push(fresh()) - 1]!;
    if (roll < 0.55) return near(a, gap, random);
    if (roll < 0.8) return near(a + b, gap, random);
    const derived = roll < 0.9 ? Math.abs(a - b) || a : a * random.pick(RATIOS);
    return near(derived, gap, random);
  };
};

// A style that is listed twice is drawn twice as often.
const CONTINUOUS = [
  uniform,
  uniform,
  anyMagnitude,
  anyMagnitude,
  exactTies,
  adjacentDoubles,
  nearTies,
  nearTies,
  nearTies,
  similar,
  similar,
  aroundRoundNumbers,
  aroundRoundNumbers,
  aroundRoundNumbers,
  aroundRoundNumbers,
  nearSums,
  nearSums,
];
const ALL = [...CONTINUOUS, wholeNumbers, wholeNumbers, wholeNumbers, fewDigits, powersOfTwo];

function anySpan(random: Random): Span {
  const roll = random.next();
  if (roll < 0.55) return [1, random.pick([3, 5, 10, 20, 100, 2000])];
  if (roll < 0.65) return [random.pick([0.001, 0.1]), random.pick([1, 2])];
  if (roll < 0.77) return [1e-9, 1e12];
  const low = powerOfTen(random.between(-10, 12));
  return [low, low * random.pick([10, 100])];
}

/** `continuous` leaves out the styles under which two small markets could come out the same. */
export function valueSource(
  stated: Span | undefined,
  continuous: boolean,
  random: Random,
): () => number {
  const [low, high] = stated ?? anySpan(random);
  const span: Span = [low || Math.max(Number.MIN_VALUE, high * 1e-6), high];
  const draw = random.pick(continuous ? CONTINUOUS : ALL)(span, random, stated !== undefined);
  return stated ? () => Math.min(span[1], Math.max(span[0], draw())) : draw;
}
