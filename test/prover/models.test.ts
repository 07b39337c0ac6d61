// Holds each modelled built-in against the real one. The same code runs in Node on numbers, and in
// the realm on unknowns that are pinned to those numbers. The numbers are few, so ties are common.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { defaultExportOf } from '../../src/plugins/module.js';
import { ONE, Space } from '../../src/prover/geometry/space.js';
import { ZERO } from '../../src/prover/geometry/vectors.js';
import { makeModels } from '../../src/prover/realm/models.js';
import { Realm } from '../../src/prover/realm/realm.js';
import { Algebra } from '../../src/prover/symbolic/algebra.js';
import { Numbers } from '../../src/prover/symbolic/numbers.js';
import { Path } from '../../src/prover/symbolic/path.js';
import { Forest } from '../../src/prover/trees.js';
import { Undecided } from '../../src/prover/undecided.js';
import { programOf } from '../../src/commands/prove/program.js';

const each = (names, use) => names.split(' ').map(use);
const ORDERS = [
  'list[p] - list[q]',
  'list[q] - list[p]',
  '0',
  'list[p] > list[q] ? 1 : 0',
  'list[p] === 1 ? NaN : list[p] - list[q]',
  'list[p] < list[q]',
];
const sorts = (kind) =>
  ORDERS.flatMap((order) =>
    each('sort toSorted', (name) => `[...${kind}.from(list.keys()).${name}((p, q) => ${order})]`),
  );

/** By model, expressions in `list`, and in `a` and `b`, its first two items. */
const USES = {
  native: [
    '[list.toReversed(), [list, [a]].flat(), list.with(1, a), list.at(-1), Array.of(a), Object.entries({ a })]',
    'list.reduce((x, y) => x + y)',
    'Object.keys(a)',
  ],
  onPlain: ['Number.isSafeInteger(a)'],
  onPlainThis: ['typeof valueOf.call(a)'],
  noisy: ['list.toString()'],
  tagged: [
    '[a, list, null, new Map(), { [Symbol.toStringTag]: "own" }].map((x) => toString.call(x))',
  ],
  source: [
    '[String((x) => x + a), `${function named() { return b; }}`, String(Map), String(Math.max)]',
  ],
  concat: ['list.concat(a, [b], null)'],
  join: ['typeof list.join()', '[[1], null, "x"].join("-")', '[a, Symbol.iterator].join()'],
  unary: ['"a".localeCompare("B")'],
  predicate: each(
    'every filter find findIndex findLast findLastIndex some',
    (name) => `list.${name}((x) => x - a)`,
  ).concat('new Int8Array(3).findIndex((_, at) => list[at])'),
  search: each(
    'includes indexOf lastIndexOf',
    (name) =>
      `[list.slice(1).${name}(a), list.${name}(b, -2), [NaN, "1", a].${name}(NaN), list.${name}("1"), [, a].${name}(undefined)]`,
  ).concat('Int8Array.of(1, 0).indexOf(a)'),
  sort: [...sorts('Array'), '[a, undefined, b].sort((x, y) => y - x)'],
  typedSort: sorts('Uint32Array'),
  lookUp: [
    '[new Set(list.slice(1)).has(a), new Map(list.map((x, at) => [x, at])).get(b), new Set(list).has("1")]',
  ],
  change: [
    '[...new Set(list)]',
    '((set) => [set.delete(a), set.add(b).size, [...set]])(new Set(list.slice(1)))',
  ],
  extreme: each(
    'max min',
    (name) =>
      `[Math.${name}(...list), Math.${name}(a, NaN), Math.${name}(a, null), Math.${name}(a, Infinity)]`,
  ),
  abs: ['list.map(Math.abs)'],
  sign: ['list.map(Math.sign)'],
  log2: ['Math.floor(Math.log2(a))', 'Math.ceil(Math.log2(a))'],
  whole: each('floor ceil round trunc', (name) => `list.map(Math.${name})`),
  isFinite: ['[Number.isFinite(a), isFinite(a), Number.isFinite("1"), isFinite("1")]'],
  isNaN: ['[Number.isNaN(a), isNaN(a), Number.isNaN("x"), isNaN("x")]'],
  isInteger: ['list.map(Number.isInteger)'],
  is: ['[Object.is(a, b), Object.is(a, "1"), Object.is(a, NaN)]'],
  assign: ['Object.assign({ a }, { b }, a)'],
  create: ['Object.create({ a }).a'],
  fromEntries: ['Object.fromEntries(list.entries())', 'Object.fromEntries(["ab"])'],
  defineProperty: ['defined'],
  describe: ['described'],
  prototypeOf: ['[Object.getPrototypeOf(list) === Array.prototype, list.constructor === Array]'],
  bind: ['list.includes.bind([a])(b)'],
  clone: [
    'structuredClone({ list, same: [list, , null] })',
    'structuredClone([a, Symbol.iterator])',
  ],
  stringify: [
    'typeof JSON.stringify(list)',
    'JSON.stringify({ gone: undefined, kept: [NaN, "x"] }, null, 1)',
  ],
  parse: [
    'JSON.parse(JSON.stringify({ list, gone: undefined, odd: [NaN, { toJSON: () => a }] }))',
    'JSON.parse("[1")',
  ],
  operators: [
    '[a + b, a - b, 2 * a, a / 2, -a, +a, !a, a || b, a && b, a ?? b, typeof a]',
    '[a < b, a <= b, a === b, a == b, a != null, a == true, a > undefined, a >= null]',
    '[a++, a, --b, b, list[2]--, list[2]]',
    '((x) => { switch (x) { case "1": case b: return "b"; default: x++; case 1: return x; } })(a)',
  ],
  constructors: [
    '[Number(a), Boolean(a), typeof String(a), Array(a, b), new RangeError("x").message]',
  ],
  assert: each(
    'equal notEqual strictEqual notStrictEqual',
    (name) => `assert.${name}(a, b)`,
  ).concat('assert(a)', 'assert.deepStrictEqual([{ a }], [{ a: b }])', 'assert.strict.equal(a, b)'),
};
const ALL = Object.values(USES).flat();
/** These throw, and the realm must too. */
const THROWING = /Symbol.iterator|"ab"|"\[1"/;

const RULE = `import assert from 'node:assert';
  const { toString, valueOf } = Object.prototype;
  const defined = Object.defineProperty({}, 'one', { get: () => 1, enumerable: true });
  const described = [Object.getOwnPropertyNames([1]), Object.getOwnPropertyDescriptor({ a: 1 }, 'a')];
  const USES = [${ALL.map((use) => `(list, a, b) => (${use})`).join(',\n')}];
  function shown(x) {
    if (typeof x === 'number') {
      for (let quarters = -80; quarters <= 80; quarters++) if (x === quarters / 4) return quarters / 4 + '';
      return 'number ' + x;
    }
    if (typeof x !== 'object' || x === null) return typeof x + ' ' + x;
    return (Array.isArray(x) ? 'array' : '') + '{' + Object.entries(x).map(([key, part]) => key + ':' + shown(part)) + '}';
  }
  export default { allocate({ bids: [bids], maxBids: use }) {
    const list = bids.map(({ value }) => value - 3);
    return shown(USES[use](list, list[0], list[1]));
  } };`;

const LENGTH = 5;
let real, follow;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bluffbox-'));
  const file = join(folder, 'rule.mjs');
  writeFileSync(file, RULE);
  real = await defaultExportOf(file, 10);
  const realm = new Realm(programOf({ kind: 'module', file }));
  const space = new Space(LENGTH + 1, () => {});
  const algebra = new Algebra(space, realm);
  const path = new Path(new Forest(space, 1), realm.giveUp);
  Object.assign(realm.host, { path, numbers: new Numbers(algebra, path, realm) });
  follow = (use, items) => {
    const pinned = items.reduce(
      (cone, { value }, at) => space.restrict(cone, space.form([at + 1, 1], [ONE, -value]), ZERO),
      space.whole,
    );
    const values = items.map(({ value, isKnown }, at) =>
      isKnown ? value : algebra.variable(at + 1).unknown,
    );
    return path.explore(pinned, () => realm.allocate(auctionOf(use, values), {}));
  };
  return () => rmSync(folder, { recursive: true });
});

function auctionOf(use, values) {
  const bids = [values.map((value) => ({ goods: [0], value }))];
  return { supply: [1], bids, maxBids: use, goodNames: [], bidderNames: [] };
}

test('every model is among them', () => {
  expect(Object.keys(USES)).toEqual(
    expect.arrayContaining(Object.keys(makeModels({ typeTests: {} }, {}))),
  );
});

const item = fc.record({
  value: fc.constantFrom(0.5, 2, 2.5, 3, 3.5, 4, 4, 7),
  isKnown: fc.boolean(),
});

test.each(ALL.map((text, use) => [text, use]))('%s', (text, use) => {
  let agreed = 0;
  const holds = (items) => {
    const expected = () =>
      real.allocate(
        auctionOf(
          use,
          items.map(({ value }) => value),
        ),
      );
    let answer;
    try {
      answer = follow(use, items);
    } catch (error) {
      if (error instanceof Undecided) return;
      throw error;
    }
    expect(answer).toBe(expected());
    agreed++;
  };
  fc.assert(fc.property(fc.array(item, { minLength: LENGTH, maxLength: LENGTH }), holds), {
    seed: 1,
    numRuns: 120,
  });
  expect(agreed > 0).toBe(!THROWING.test(text));
});
