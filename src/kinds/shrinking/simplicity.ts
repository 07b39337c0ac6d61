import type { Market } from '../../market/model/auction.js';
import { sum, worth, type Bids } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import type { Deviation } from '../../market/model/deviation.js';
import { burdensOf } from '../../market/terms/registry.js';
import { isPlainName } from '../generation/domain.js';
import { magnitudeOf, powerOfTen } from '../generation/scales.js';

/** Shorter to write is simpler; among equally short numbers, smaller is. */
function oddness(value: number): number {
  return String(value).length + Math.min(value, 999) / 1000;
}

function sizeOfLists(lists: readonly Bids[]): { bids: number; goods: number; oddness: number } {
  const size = { bids: 0, goods: 0, oddness: 0 };
  for (const list of lists) {
    for (const bid of list) {
      size.bids++;
      size.goods += bundleSize(bid);
      size.oddness += oddness(bid.value);
    }
  }
  return size;
}

// Most candidates share their market with the one before, and it may be large.
const typeSizes = new WeakMap<Market['bids'], ReturnType<typeof sizeOfLists>>();

const oddNames = new WeakMap<readonly string[], number>();

function oddNamesIn(names: readonly string[]): number {
  if (!oddNames.has(names)) oddNames.set(names, names.filter((name) => !isPlainName(name)).length);
  return oddNames.get(names)!;
}

/** Compared from the left. Every shrinking step must lower it, so shrinking ends. */
function measure({ market, members, draws }: Deviation): number[] {
  if (!typeSizes.has(market.bids)) typeSizes.set(market.bids, sizeOfLists(market.bids));
  const [types, lies] = [typeSizes.get(market.bids)!, sizeOfLists(members.map(({ lie }) => lie))];
  const untrue = members.flatMap(({ bidder, lie }) =>
    lie.filter(({ goods, units, value }) => value !== worth(market.bids[bidder]!, goods, units)),
  );
  return [
    market.bids.length,
    market.supply.length,
    types.bids + lies.bids + (market.knownSets?.flat().length ?? 0),
    types.goods + lies.goods,
    sum(market.supply),
    ...burdensOf(market),
    oddNamesIn(market.bidderNames) + oddNamesIn(market.goodNames),
    untrue.length,
    types.oddness + lies.oddness + sum((market.scores ?? []).map(oddness)),
    market.maxBids + market.maxSetSize,
    market.valueBound,
    sum(draws.map(([, draw]) => String(draw).length)),
  ];
}

// Many candidates are held against one deviation.
const measures = new WeakMap<Deviation, number[]>();

export function isSimpler(a: Deviation, b: Deviation): boolean {
  if (!measures.has(b)) measures.set(b, measure(b));
  const [ours, theirs] = [measure(a), measures.get(b)!];
  const at = ours.findIndex((figure, index) => figure !== theirs[index]);
  return at >= 0 && ours[at]! < theirs[at]!;
}

/** Numbers that are easier to read than `value`, the roundest first. */
export function rounderThan(value: number): number[] {
  const near = [1, 2, 3, 4, 6, 9, 12].flatMap((digits) => {
    const step = powerOfTen(magnitudeOf(value) - digits + 1);
    return [0, -step, step].map((offset) => Number((value + offset).toPrecision(digits)));
  });
  const all = new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 50, 100, 1000, 0.5, 0.1, ...near]);
  return [...all].filter((other) => other > 0 && oddness(other) < oddness(value));
}
