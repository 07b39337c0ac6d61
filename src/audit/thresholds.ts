// Lemma 1: under a truthful rule, each set has a value above which a bid on it alone wins.
import { JUST_ABOVE, JUST_BELOW, rivalBidsOf } from '../kinds/lies/aim.js';
import type { Coins } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Market } from '../market/model/auction.js';
import { range, type Goods } from '../market/model/bids.js';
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

// Sums inside a rule are rounded, which may move a threshold by this share of it.
const ROUNDING = 2 ** -40;
const ROUND_DIGITS = 9;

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
type Edge = Pick<Threshold, 'value' | 'inclusive'>;

/** The least double that wins. */
function bisect(wins: Wins, losing: number, winning: number): number {
  for (let [low, high] = [losing, winning]; ;) {
    const middle = high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
    if (middle <= low || middle >= high) return high;
    if (wins(middle)) high = middle;
    else low = middle;
  }
}

/**
 * "Above 7" says more than "from 7.000000000000002". So a threshold within rounding of a bid or a
 * round number is given as that, and the rule is asked on which side a tie there falls.
 */
function edgeBetween(wins: Wins, losing: number, winning: number, bids: readonly number[]): Edge {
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
    if (wins(overLow)) return { value: low, inclusive: false };
    if (!wins(underHigh)) return { value: high, inclusive: true };
  }
  const least = bisect(wins, low, high);
  const isNear = (value: number): boolean => Math.abs(value - least) <= least * ROUNDING;
  const value =
    [low, high].find((end) => isNear(end) && bids.includes(end)) ??
    Number(least.toPrecision(ROUND_DIGITS));
  return isNear(value) ? { value, inclusive: wins(value) } : { value: least, inclusive: true };
}

export class ThresholdSearch {
  /** It looks at few values, so it is likelier to miss one that loses again. */
  readonly isCoarse: boolean;
  private readonly bidValues: readonly number[];

  /** `sets` is how many thresholds will be asked for. */
  constructor(
    private readonly market: Market,
    private readonly rule: Allocator,
    private readonly coins: Coins,
    sets: number,
  ) {
    const values = market.bids.flat().map(({ value }) => value);
    this.bidValues = [...new Set(values)].sort((a, b) => a - b);
    this.isCoarse = sets * values.length > MOST_FINE_WORK;
  }

  thresholdOf(bidder: number, set: Bundle): Threshold {
    const { goods } = set;
    const play = playFor(this.market, bidder, this.rule);
    const wins: Wins = (value) => play([valued(set, value)], this.coins) !== null;
    const values = scanValues(this.market, bidder, goods, this.isCoarse ? COARSE : FINE);
    const results = values.map(wins);
    const first = results.indexOf(true);
    if (first < 0) return { bidder, goods, value: Infinity, inclusive: false };
    const losesAt = values[results.indexOf(false, first)];
    if (first === 0) return { bidder, goods, value: 0, inclusive: false, losesAt };
    const edge = edgeBetween(wins, values[first - 1]!, values[first]!, this.bidValues);
    return { bidder, goods, ...edge, losesAt };
  }
}
