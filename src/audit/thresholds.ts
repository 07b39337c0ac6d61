// Lemma 1: under a truthful rule, each set has a value above which a bid on it alone wins.
import { JUST_ABOVE, JUST_BELOW, rivalBidsOf } from '../kinds/lies/aim.js';
import type { Coins } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Market } from '../market/model/auction.js';
import { range, type Goods } from '../market/model/bids.js';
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

const MOST_LANDMARKS = 24;
const ROUND_NUMBER_LENGTH = 13;

/** Values at which to look, ascending: around rivals' bids, and over all magnitudes. */
function scanValues(market: Market, bidder: number, goods: Goods): number[] {
  const rivals = rivalBidsOf(market, bidder);
  const competing =
    rivals.length <= MOST_LANDMARKS ? rivals : rivals.filter((bid) => overlap(bid.goods, goods));
  const landmarks = [...new Set([...competing, ...market.bids[bidder]!].map(({ value }) => value))]
    .sort((a, b) => b - a)
    .slice(0, MOST_LANDMARKS);
  const exponents = [-400, -60, -30, ...range(17).map((at) => at - 12), 8, 16, 32, 60];
  const values = [
    ...landmarks.flatMap((value, at) => [
      value * JUST_BELOW,
      value,
      value * JUST_ABOVE,
      (value + (landmarks[at + 1] ?? 0)) / 2,
    ]),
    ...exponents.map((exponent) => market.valueBound * 2 ** exponent),
  ];
  return [...new Set(values)]
    .filter((value) => value > 0 && value < Infinity)
    .sort((a, b) => a - b);
}

/** Narrows a losing and a winning value until no double lies between them. */
function bisect(
  wins: (value: number) => boolean,
  losing: number,
  winning: number,
): [number, number] {
  for (let [low, high] = [losing, winning]; ;) {
    const middle = high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
    if (middle <= low || middle >= high) return [low, high];
    if (wins(middle)) high = middle;
    else low = middle;
  }
}

export function thresholdOf(
  market: Market,
  bidder: number,
  goods: Goods,
  rule: Allocator,
  coins: Coins,
): Threshold {
  const play = playFor(market, bidder, rule);
  const wins = (value: number): boolean => play([{ goods, value }], coins) !== null;
  const values = scanValues(market, bidder, goods);
  const results = values.map(wins);
  const first = results.indexOf(true);
  if (first < 0) return { bidder, goods, value: Infinity, inclusive: false };
  const losesAt = values[results.indexOf(false, first)];
  if (first === 0) return { bidder, goods, value: 0, inclusive: false, losesAt };
  const [low, high] = bisect(wins, values[first - 1]!, values[first]!);
  // "Above 9" says more than "from 9.000000000000002", where 9 is a rival's bid or a round number.
  const isLandmark = (value: number): boolean =>
    String(value).length < ROUND_NUMBER_LENGTH ||
    rivalBidsOf(market, bidder).some((bid) => bid.value === value);
  const inclusive = isLandmark(high) || !isLandmark(low);
  return { bidder, goods, value: inclusive ? high : low, inclusive, losesAt };
}
