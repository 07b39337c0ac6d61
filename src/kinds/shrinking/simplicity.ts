import { countBids, sum, worth, type Bids } from '../../market/model/bids.js';
import type { Deviation } from '../../market/model/deviation.js';
import { measureOfTerms } from './priorities.js';

/** Shorter to write is simpler; among equally short numbers, smaller is. */
function oddness(value: number): number {
  return String(value).length + Math.min(value, 999) / 1000;
}

/** Compared from the left. Every shrinking step must lower it, so shrinking ends. */
function measure({ market, members, draws }: Deviation): number[] {
  const lists: Bids[] = [...market.bids, ...members.map(({ lie }) => lie)];
  const untrue = members.flatMap(({ bidder, lie }) =>
    lie.filter(({ goods, value }) => value !== worth(market.bids[bidder]!, goods)),
  );
  const bids = lists.flat();
  return [
    market.bids.length,
    market.supply.length,
    countBids(lists) + (market.knownSets?.flat().length ?? 0),
    sum(bids.map(({ goods }) => goods.length)),
    sum(market.supply),
    ...measureOfTerms(market),
    untrue.length,
    sum([...bids.map(({ value }) => value), ...(market.scores ?? [])].map(oddness)),
    market.maxBids + market.maxSetSize,
    market.valueBound,
    sum(draws.map(([, draw]) => String(draw).length)),
  ];
}

export function isSimpler(a: Deviation, b: Deviation): boolean {
  const [ours, theirs] = [measure(a), measure(b)];
  const at = ours.findIndex((figure, index) => figure !== theirs[index]);
  return at >= 0 && ours[at]! < theirs[at]!;
}

/** Numbers that are easier to read than `value`, the roundest first. */
export function rounderThan(value: number): number[] {
  const near = [1, 2, 3, 4, 6, 9, 12].flatMap((digits) => {
    const step = 10 ** (Math.floor(Math.log10(value)) - digits + 1);
    return [0, -step, step].map((offset) => Number((value + offset).toPrecision(digits)));
  });
  const all = new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 50, 100, 1000, 0.5, 0.1, ...near]);
  return [...all].filter((other) => other > 0 && oddness(other) < oddness(value));
}
