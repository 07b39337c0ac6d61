import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readLog } from '../../src/formats/log/read.js';
import { Source } from '../../src/formats/source.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { InputError } from '../../src/market/validation/errors.js';
import { fixture, read } from './support.js';

const RUNS = 250;
const PIECES = [
  ...'\n\t ,;:#%"\'{}[]-+|&*!?\\0\0\x1bé',
  ...['-1', '1e999', '999999999999', '1,250', 'null', '.nan', '__proto__', 'constructor', '<<'],
  ...['[]', '{}', '*a', '&a ', '!!binary ', '!!set ', 'goods', 'value', 'types', 'scripted'],
];

/** Each edit replaces up to two tokens by a piece, by another token or by nothing. */
function mutantsOf(text: string) {
  const tokens = text.match(/[\w.]+|[^]/g)!;
  const edit = fc.tuple(
    fc.noBias(fc.nat(tokens.length)),
    fc.nat(2),
    fc.oneof(fc.constantFrom(...PIECES), fc.constantFrom(...tokens), fc.constant('')),
  );
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const mutant = [...tokens];
    for (const [at, count, piece] of edits) mutant.splice(at, count, piece);
    return mutant.join('');
  });
}

async function survives(text: string, open: (mutant: string) => unknown) {
  const seen = { read: 0, refused: 0 };
  const property = fc.asyncProperty(mutantsOf(text), async (mutant) => {
    try {
      await open(mutant);
      seen.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^market(:\d+)*: /);
      seen.refused++;
    }
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS });
  expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(0);
}

async function openMarket(text: string) {
  const { bids, supply } = marketOf((await read(text)).scenario);
  expect(supply.every((units) => Number.isInteger(units) && units > 0)).toBe(true);
  for (const { goods, value } of bids.flat()) {
    expect(value > 0 && Number.isFinite(value) && goods.length > 0).toBe(true);
    expect(goods.every((good, at) => good > (goods[at - 1] ?? -1) && good < supply.length)).toBe(
      true,
    );
  }
}

test.each([
  'quirks.cats',
  'ties.toi',
  'ties-old.toi',
  'reviewers.cat',
  'long.csv',
  'wide.csv',
  'tables/named-choices.csv',
  'tables/form-grid.csv',
  'tables/long-rank.csv',
  'tables/spaces.txt',
  'v1/every-key.yaml',
  'v1/generator.yaml',
])('a mutant of %s is a sound market or a located error', (name) =>
  survives(fixture(name), openMarket),
);

test('so is a mutant of a JSON scenario', () =>
  survives(JSON.stringify(parse(fixture('v1/every-key.yaml'))), openMarket));

test('a mutant of a log is read or refused', () =>
  survives(fixture('v1/log.jsonl'), (text) => [
    ...readLog(
      'market',
      () => new Source('market', text).lines(),
      () => {},
    ).rounds(),
  ]));
