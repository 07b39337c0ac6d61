import { expect, test } from 'vitest';
import { intervalOf, studentQuantile } from '../../src/commands/tournament/intervals.js';
import { imitated } from '../../src/commands/tournament/job.js';
import { summaryOf } from '../../src/commands/tournament/tournament.js';
import { Random } from '../../src/market/chance/random.js';

test.each([
  [0.05, 1, 12.706],
  [0.05, 2, 4.303],
  [0.05, 9, 2.262],
  [0.01, 10, 3.169],
  [0.001, 5, 6.869],
  [0.001, 120, 3.373],
])(
  'Student’s t for the error %d at %d degrees of freedom is the tables’ %d',
  (error, freedom, t) => {
    expect(studentQuantile(error, freedom)).toBeCloseTo(t, 3);
  },
);

test('one run shows nothing, and two bidders who never vary give an exact mean', () => {
  expect(intervalOf([3])).toEqual({ value: 3, low: -Infinity, high: Infinity });
  const steady = intervalOf([0, 6, 0, 6, 0, 6, 0, 6], { bidders: 2, isSteady: true });
  expect(steady).toEqual({ value: 3, low: 3, high: 3 });
});

/** Bidders who each gain `prize` by a lie, unless they are inspected and fined. */
function lying(prizes: number[], inspect: number, fine: number) {
  return {
    verifier: { mode: 'a-posteriori', inspect, fine, ban: 0 },
    bidders: prizes.length,
    mean: ((1 - inspect) * prizes.reduce((a, b) => a + b)) / prizes.length - inspect * fine,
    run(turn: number, random: Random) {
      const [prize, caught] = [prizes[turn % prizes.length], Number(random.chance(inspect))];
      const gain = caught ? -fine : prize;
      return {
        gain,
        welfare: caught ? 0 : prize,
        caught,
        escaped: 1 - caught,
        bestRound: prize,
      };
    },
  };
}

/** No verifier: the gain depends on the types that are drawn. */
function drawing(
  bidders: number,
  mean: number,
  gainOf: (bidder: number, random: Random) => number,
) {
  return {
    verifier: { mode: 'none', inspect: 1, fine: 0, ban: 0 },
    bidders,
    mean,
    run: (turn: number, random: Random) => ({
      gain: gainOf(turn % bidders, random),
      welfare: random.next(),
      caught: 0,
      escaped: 0,
      bestRound: 1,
    }),
  };
}

function summaries(model, runs: number, count: number, cells = 1) {
  const random = new Random('coverage', runs);
  return Array.from({ length: count }, () =>
    summaryOf(
      Array.from({ length: runs }, (_, turn) => model.run(turn, random)),
      { ...model, rounds: 1, cells },
    ),
  );
}

test.each([
  ['even odds', lying([6, 2], 0.5, 4), 24],
  ['a rare, heavy fine', lying([6, 2], 0.02, 500), 24],
  ['the same, with more runs', lying([6, 2], 0.02, 500), 200],
  ['a rare escape', lying([6, 2], 0.97, 1), 24],
  ['too few runs for each bidder', lying([9, 1, 0, 4, 4, 0], 0.3, 2), 6],
  [
    'one of six who sometimes gains',
    drawing(6, 0.5, (at, random) => (at === 0 && random.chance(0.6) ? 5 : 0)),
    24,
  ],
  ['skewed gains', drawing(3, 2, (at, random) => -(at + 1) * Math.log(1 - random.next())), 24],
])('an interval covers the true gain with %s', (_, model, runs) => {
  const covered = summaries(model, runs, 600).filter(
    ({ gain }) => gain.low <= model.mean && model.mean <= gain.high,
  );
  // Two standard errors below 95% of 600.
  expect(covered.length).toBeGreaterThan(559);
});

test('with many runs, the interval is hardly wider than it must be', () => {
  const model = lying([6, 2], 0.5, 4);
  // The bidders' deviations are 5 and 3.
  const needed = (1.96 * Math.sqrt((25 + 9) / 2)) / Math.sqrt(2000);
  const [{ gain }] = summaries(model, 2000, 1);
  expect((gain.high - gain.low) / 2 / needed).toBeCloseTo(1, 1);
});

test.each([
  ['even odds', lying([4, 4], 0.5, 4)],
  ['a rare, heavy fine', lying([4, 4], 0.02, 196)],
])(
  'of 40 cells that gain nothing on average, with %s, hardly ever is one said to pay',
  (_, model) => {
    expect(model.mean).toBeCloseTo(0);
    const verdicts = summaries(model, 24, 40 * 40, 40).map(({ verdict }) => verdict);
    expect(verdicts.filter((verdict) => verdict === 'pays').length).toBeLessThanOrEqual(2);
  },
);

test('a clear gain is still found among 200 cells', () => {
  const verdicts = summaries(lying([6, 4], 0.1, 1), 60, 50, 200).map(({ verdict }) => verdict);
  expect(new Set(verdicts)).toEqual(new Set(['pays']));
});

test('a bidder copies one who gained more, never one who gained less, and an equal half the time', () => {
  const random = new Random('imitation');
  const after = (gains: number[]) =>
    Array.from({ length: 400 }, () => imitated([0, 1], gains, random));
  expect(new Set(after([0, 6]).map(String))).toEqual(new Set(['1,1']));
  expect(after([2, 2]).filter(([first]) => first === 1).length / 400).toBeCloseTo(0.5, 1);
});
