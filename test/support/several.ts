// Markets with wants or quantities, and plain code to check them against.
import { Random } from '../../src/market/chance/random.js';
import { impliedFacts } from '../../src/market/demand/wants.js';
import { bestFirst, range } from '../../src/market/model/bids.js';
import { market } from './markets.js';

export function withWants(supply: number[], types, wants: number | number[], changes = {}) {
  const base = market(supply, types, changes);
  const terms = { ...base, wants: base.bids.map((_, at) => wants[at] ?? wants) };
  return {
    ...terms,
    ...impliedFacts(
      base.bids.map((type) => [type]),
      terms,
    ),
  };
}

/** Every allowed set of one bidder, by counting in binary. */
export function everySet(singles, wants: number, clashes: number[][] = []) {
  const ordered = singles.toSorted((a, b) => a.goods[0] - b.goods[0]);
  const sets = [];
  for (let mask = 1; mask < 1 << ordered.length; mask++) {
    const held = ordered.filter((_, at) => (mask >> at) & 1);
    if (held.length > wants) continue;
    const goods = held.map((bid) => bid.goods[0]);
    if (clashes.some((list) => goods.filter((good) => list.includes(good)).length > 1)) continue;
    sets.push({ goods, value: held.reduce((total, bid) => total + bid.value, 0) });
  }
  return bestFirst(sets);
}

/** The plain auction that a market with wants stands for, with the facts that its own bids imply. */
export function plainAuction({ supply, groups, bids, wants, clashes }) {
  return market(
    supply,
    bids.map((singles, at) => everySet(singles, wants[at], clashes)),
    { groups },
  );
}

const VALUES = [
  (random) => random.between(1, 3),
  (random) => random.between(1, 40),
  (random) => random.between(1, 7) / 10,
  (random) => random.next() + 0.01,
  (random) => random.pick([1, 1 + 2 ** -52, 2 ** -53, 1e-20, 3]),
];

/** With ties, sums that round, clashes, closed goods and groups. */
export function drawCourses(seed: number, { bidders = 5, goods = 9 } = {}) {
  const random = new Random('courses', seed);
  const count = random.between(2, goods);
  const value = random.pick(VALUES);
  const sorted = (size) => random.subset(count, Math.min(count, size)).toSorted((a, b) => a - b);
  const types = range(random.between(1, bidders)).map(() =>
    sorted(random.between(0, count + 3)).map((good) => ({ goods: [good], value: value(random) })),
  );
  return withWants(
    range(count).map(() => random.pick([0, 1, 1, 1, 1, 2, 2, 3])),
    types,
    types.map(() => random.between(1, 5)),
    {
      clashes: random.chance(0.6)
        ? range(random.between(1, 6)).map(() => sorted(random.between(2, 4)))
        : undefined,
      groups: random.chance(0.3)
        ? [{ name: 'g', goods: sorted(4), capacity: random.between(0, 4) }]
        : undefined,
    },
  );
}

/** One good, and a `[units, value]` for each bidder. */
export function jobs(supply: number, asked: number[][]) {
  const types = asked.map(([units, value]) => [{ goods: [0], units: [units], value }]);
  return market([supply], types, { quantities: true });
}
