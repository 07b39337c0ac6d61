import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lostIn, writeMarket } from '../../src/formats/convert.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../../src/market/scenario/scenario.js';
import { bidsIn, fixture, read } from './support.js';

const AWKWARD = [
  ...['=1+1', '+a', '-a', '@a', "'=a", "'a", 'a+b', 'a,b', 'a;b', 'a|b', 'a\\', 'a\\+', '"a"'],
  ...['007', '1e3', '2', '1', 'true', 'null', '~', '<<', '__proto__', '#a', 'a: b', '[a]', '*a'],
  ...['bidder', 'value', 'Zoë', '北', 'a\tb', 'a\nc', '\x1b[31m', 'x\ngoods: y', 'sep=;'],
];

/** Each bidder has one set, or single goods, so that every type is monotone. */
const markets = fc
  .record({
    goodNames: fc.shuffledSubarray(AWKWARD, { minLength: 3, maxLength: 3 }),
    names: fc.shuffledSubarray(AWKWARD, { minLength: 2, maxLength: 2 }),
    values: fc.array(
      fc.oneof(fc.double({ min: 0, max: 1e300, noNaN: true }), fc.constantFrom(1.125, 1250)),
      {
        minLength: 3,
        maxLength: 3,
      },
    ),
    units: fc.integer({ min: 1, max: 2 }),
  })
  .map(({ goodNames, names, values, units }) =>
    scenarioOf({
      name: 'market',
      goodNames,
      supply: [1, units, 1],
      bidders: [
        truthfulBidder(names[0]!, [{ goods: [0, 1, 2], value: values[0]! }]),
        truthfulBidder(
          names[1]!,
          [0, 2].map((good, at) => ({ goods: [good], value: values[at + 1]! })),
        ),
      ],
    }),
  );

test.each<['yaml' | 'json' | 'csv' | 'cats', (scenario: Scenario) => unknown]>([
  ['yaml', (scenario) => scenario],
  ['json', (scenario) => scenario],
  ['csv', ({ goodNames, bidders }) => ({ goodNames, bidders })],
  ['cats', ({ bidders }) => bidders.map(({ types }) => types)],
])('%s gives back what it can hold', (format, held) =>
  fc.assert(
    fc.asyncProperty(markets, async (market) => {
      expect(held((await read(writeMarket(market, format))).scenario)).toEqual(held(market));
    }),
    { seed: 5, numRuns: 150 },
  ),
);

test.each(['v1/every-key.yaml', 'v1/generator.yaml', 'v1/witness.yaml', 'ties.toi', 'quirks.cats'])(
  'a scenario file holds all of %s',
  async (name) => {
    // A scenario states its notion and its seed.
    const scenario = {
      ...(await read(fixture(name))).scenario,
      origin: undefined,
      showsForm: undefined,
      leavesNotionOpen: undefined,
      leavesSeedOpen: undefined,
    };
    for (const format of ['yaml', 'json'] as const) {
      expect((await read(writeMarket(scenario, format))).scenario).toEqual(scenario);
    }
  },
);

test('no cell of a CSV starts a formula, whichever delimiter a spreadsheet assumes', async () => {
  const names = ['=a', '+a', '-a', '@a', 'b;=a'];
  const bidders = names.map((name, good) => truthfulBidder(name, [{ goods: [good], value: 1 }]));
  const market = scenarioOf({ name: 'market', goodNames: names, bidders });
  const text = writeMarket(market, 'csv');
  const cells = (parse(text, { delimiter: [',', ';'] }) as string[][]).flat();
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  expect(bidsIn((await read(text)).scenario)).toEqual(bidsIn(market));
});

test('names what a format cannot hold, and nothing else', async () => {
  const marketIn = async (name: string) => (await read(fixture(name))).scenario;
  expect(lostIn('cats', await marketIn('quirks.cats'))).toEqual([]);
  expect(lostIn('csv', await marketIn('long.csv'))).toEqual([]);
  expect(lostIn('cats', await marketIn('long.csv'))).toEqual([
    'the verifier setting',
    'names of goods',
    'names of bidders',
  ]);
  expect(lostIn('csv', await marketIn('ties.toi'))).toEqual([
    'the declarations setting',
    'scores',
    'goods that nobody bids on',
    'the order of the goods, which breaks ties',
  ]);
  expect(lostIn('csv', await marketIn('v1/every-key.yaml'))).toEqual(
    expect.arrayContaining(['supplies', 'strategies', 'rounds', 'expectations', 'pinned coins']),
  );
});
