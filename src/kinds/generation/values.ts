// Faults hide in ties, near-ties and odd magnitudes, so each market draws its values in one style.
import type { Random } from '../../market/chance/random.js';
import type { Span } from './domain.js';

type Style = (span: Span, random: Random) => () => number;

const uniform: Style =
  ([low, high], random) =>
  () =>
    low + random.next() * (high - low);

const logUniform: Style =
  ([low, high], random) =>
  () =>
    low * (high / low) ** random.next();

const wholeNumbers: Style = (span, random) => {
  const [low, high] = [Math.ceil(span[0]), Math.floor(span[1])];
  return low <= high ? () => random.between(low, high) : uniform(span, random);
};

const powersOfTwo: Style = (span, random) => {
  const draw = logUniform(span, random);
  return () => 2 ** Math.round(Math.log2(draw()));
};

const exactTies: Style = (span, random) => {
  const draw = logUniform(span, random);
  const palette = Array.from({ length: random.between(1, 3) }, draw);
  return () => random.pick(palette);
};

const nearTies: Style = (span, random) => {
  const draw = exactTies(span, random);
  const gap = random.pick([2 ** -52, 1e-13, 1e-10, 1e-7, 1e-4, 1e-2]);
  return () => draw() * (1 + gap * random.between(-2, 2));
};

const CONTINUOUS = [uniform, logUniform, logUniform, exactTies, exactTies, nearTies, nearTies];
const ALL = [...CONTINUOUS, wholeNumbers, wholeNumbers, wholeNumbers, powersOfTwo];

function anySpan(random: Random): Span {
  const roll = random.next();
  if (roll < 0.55) return [1, random.pick([3, 5, 10, 20, 100, 2000])];
  if (roll < 0.7) return [1e-9, 1e12];
  const low = 10 ** random.between(-10, 12);
  return [low, low * random.pick([10, 100])];
}

/** `continuous` leaves out the styles under which two small markets could come out the same. */
export function valueSource(
  stated: Span | undefined,
  continuous: boolean,
  random: Random,
): () => number {
  const [low, high] = stated ?? anySpan(random);
  const span: Span = [low || high * 1e-6, high];
  const draw = random.pick(continuous ? CONTINUOUS : ALL)(span, random);
  return stated ? () => Math.min(span[1], Math.max(span[0], draw())) : draw;
}
