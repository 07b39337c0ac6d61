// Lemma 1: under a truthful rule, each set has a value above which a bid on it alone wins.
import { JUST_ABOVE, JUST_BELOW, rivalBidsOf } from '../kinds/lies/aim.js';
import type { Coins } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Market } from '../market/model/auction.js';
import { range, sum, type Goods } from '../market/model/bids.js';
import { valued, type Bundle } from '../market/model/bundles.js';
import { overlap } from '../market/model/edits.js';
import { playFor } from './outcome.js';

export interface Threshold {
  readonly bidder: number;
  readonly goods: Goods;
  /** 0 if any bid wins, and Infinity if none does. */
  readonly value: number;
  /** She wins at exactly this value. If not, a tie goes against her, and she needs more. */
  readonly inclusive: boolean;
  /** A higher value at which she loses again, if winning is not monotone. */
  readonly losesAt?: number;
}

/** Where to look for a value that loses again: around so many bids, and at these powers of two times μ. */
interface Scan {
  readonly landmarks: number;
  readonly exponents: readonly number[];
}

const FINE: Scan = {
  landmarks: 24,
  exponents: [-400, -60, -30, ...range(17).map((at) => at - 12), 8, 16, 32, 60],
};
const COARSE: Scan = { landmarks: 0, exponents: [-400, -6, -3, -1, 0, 60] };
/** The sets asked about, times the bids that each run of the rule reads. */
const MOST_FINE_WORK = 100_000;

// A rule's own arithmetic is rounded, which may move a threshold by this share of it,
const ROUNDING = 2 ** -40;
// or, where it adds up bids, by this share of their sum.
const ROUNDING_OF_SUMS = 2 ** -50;
/** A decimal is round if its last digit is worth this many times the error. */
const ROUND_MARGIN = 1000;

/** Values at which to look, ascending: around rivals' bids, and over all magnitudes. */
function scanValues(market: Market, bidder: number, goods: Goods, scan: Scan): number[] {
  const rivals = scan.landmarks > 0 ? rivalBidsOf(market, bidder) : [];
  const competing =
    rivals.length <= scan.landmarks ? rivals : rivals.filter((bid) => overlap(bid.goods, goods));
  const landmarks = [...new Set([...competing, ...market.bids[bidder]!].map(({ value }) => value))]
    .sort((a, b) => b - a)
    .slice(0, scan.landmarks);
  const values = [
    ...landmarks.flatMap((value, at) => [
      value * JUST_BELOW,
      value,
      value * JUST_ABOVE,
      (value + (landmarks[at + 1] ?? 0)) / 2,
    ]),
    ...scan.exponents.map((exponent) => market.valueBound * 2 ** exponent),
  ];
  return [...new Set(values)]
    .filter((value) => value > 0 && value < Infinity)
    .sort((a, b) => a - b);
}

type Wins = (value: number) => boolean;

/** The least double that wins. */
function bisect(wins: Wins, losing: number, winning: number): number {
  for (let [low, high] = [losing, winning]; ;) {
    const middle = high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
    if (middle <= low || middle >= high) return high;
    if (wins(middle)) high = middle;
    else low = middle;
  }
}

/** The bid, or else the round number, from which `value` differs by no more than `error`. */
function roundedWithin(error: number, value: number, bids: readonly number[]): number | undefined {
  const distance = (other: number): number => Math.abs(other - value);
  const bid = bids.reduce((best, each) => (distance(each) < distance(best) ? each : best), 0);
  const exponent = Math.ceil(Math.log10(error * ROUND_MARGIN));
  const round = Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
  return [bid, round].find((each) => distance(each) <= error);
}

/** The least winning value, or one within rounding of it. */
function edgeBetween(wins: Wins, losing: number, winning: number, bids: readonly number[]): number {
  // Most thresholds are some rival's bid, which takes far fewer runs to find than any double.
  const values = [losing, ...bids.filter((value) => value > losing && value < winning), winning];
  let [below, above] = [0, values.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (wins(values[middle]!)) above = middle;
    else below = middle;
  }
  const [low, high] = [values[below]!, values[above]!];
  const [overLow, underHigh] = [low * (1 + ROUNDING), high * (1 - ROUNDING)];
  if (overLow < underHigh) {
    if (wins(overLow)) return bids.includes(low) ? low : bisect(wins, low, overLow);
    if (!wins(underHigh)) return bids.includes(high) ? high : bisect(wins, underHigh, high);
  }
  return bisect(wins, low, high);
}

export class ThresholdSearch {
  /** It looks at few values, so it is likelier to miss one that loses again. */
  readonly isCoarse: boolean;
  private readonly bidValues: readonly number[];
  private readonly errorOfSums: number;

  /** `sets` is how many thresholds will be asked for. */
  constructor(
    private readonly market: Market,
    private readonly rule: Allocator,
    private readonly coins: Coins,
    sets: number,
  ) {
    const values = market.bids.flat().map(({ value }) => value);
    this.bidValues = [...new Set(values)].sort((a, b) => a - b);
    this.errorOfSums = ROUNDING_OF_SUMS * sum(market.bids.map(([best]) => best?.value ?? 0));
    this.isCoarse = sets * values.length > MOST_FINE_WORK;
  }

  thresholdOf(bidder: number, set: Bundle): Threshold {
    const { goods } = set;
    const play = playFor(this.market, bidder, this.rule);
    const wins: Wins = (value) => play([valued(set, value)], this.coins) !== null;
    const { scale, points = Infinity } = this.market.form ?? {};
    const scanned = scale ?? scanValues(this.market, bidder, goods, this.isCoarse ? COARSE : FINE);
    const values = scanned.filter((value) => value <= points);
    if (!scale && points < Infinity) values.push(points);
    const results = values.map(wins);
    const first = results.indexOf(true);
    if (first < 0) return { bidder, goods, value: Infinity, inclusive: false };
    const losesAt = values[results.indexOf(false, first)];
    if (first === 0) return { bidder, goods, value: 0, inclusive: false, losesAt };
    if (scale) return { bidder, goods, value: values[first]!, inclusive: true, losesAt };
    const edge = edgeBetween(wins, values[first - 1]!, values[first]!, this.bidValues);
    // "Above 7" says more than "from 7.000000000000002", and the rule says on which side 7 falls.
    const value =
      roundedWithin(edge * ROUNDING, edge, this.bidValues) ??
      roundedWithin(this.errorOfSums, edge, this.bidValues) ??
      edge;
    return { bidder, goods, value, inclusive: value > 0 && wins(value), losesAt };
  }
}
