// Each rule refuses a bid of exactly 5, so declaring 4 pays. No sample meets that value, and no audit
// runs here: the prover alone must see the fault, or say that it cannot follow the rule.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { decide, size } from './support.js';

const ONE_BID = size(1, 1, 1);

function ruleWith(body, top = '', files = {}) {
  const rule = `'use strict'; ${top}
    function refuses(v, auction, coins) { ${/(^|[;}]\s+)return\b|^try/.test(body) ? body : `return ${body}`} }
    module.exports = { name: 'sly', refuses, allocate: (auction, coins) =>
      auction.bids.map(([bid]) => (bid && !refuses(bid.value, auction, coins) ? 0 : null)) };`;
  return join(folderWith({ 'rule.cjs': rule, ...files }), 'rule.cjs');
}

function ruleRefusingFive(body, top, files) {
  const file = ruleWith(body, top, files);
  const { refuses } = createRequire(import.meta.url)(file);
  expect([4, 5].map((value) => Boolean(refuses(value)))).toEqual([false, true]);
  return file;
}

test.each([
  'v === 5',
  'v == 5 && v != null',
  '!(v - 5)',
  '(v - 5 ? false : true)',
  '((v - 5) || "hit") === "hit"',
  '((v - 5) && "miss") !== "miss"',
  'let gap = v; gap -= 5; gap ||= null; return gap === null',
  'const o = { gap: v }; let reads = 0; o[(reads++, "gap")] -= 5; return reads === 1 && !o.gap',
  'const o = { gap: v - 5 }; o.gap &&= 1; return o.gap !== 1',
  'const o = { gap: v }; o.gap *= 2; o.gap /= 4; return o.gap === 2.5',
  'let gap = v - 5; while (gap) return false; return true',
  'for (; v - 5; ) return false; return true',
  'typeof v === "number" && +v === 5 && -v === -5',
  'Object.is(v, 5)',
  '[5].includes(v)',
  '[v].includes(5)',
  '[].indexOf.call([1, 5], v) === 1',
  'const { lastIndexOf: find } = []; return find.apply([v, 1], [5]) === 0',
  'Array.prototype.includes.bind([5])(v)',
  '[v - 5].filter((gap) => gap).length === 0',
  '[v - 5].filter(Boolean).length === 0',
  '[v - 5]["fi" + "nd"]((gap) => gap) === undefined',
  '![v - 5].some(Number)',
  '!new Int32Array(1).every(() => v - 5)',
  'new Set([v, 5]).size === 1',
  'new Set([5]).has(v)',
  'new Map([[v, true]]).get(5) === true',
  'new Map([[v + 1, 1], [2 * v - 4, 2]]).size === 1',
  'Math.abs(v - 5) < 1e-9',
  'Math.max(v, 10 - v) === Math.min(v, 5, Infinity)',
  '!Math.sign(v - 5)',
  'Number(v) === 5 && Number.isFinite(v) && !isNaN(v)',
  '10 / v === 2',
  '(v + 1) / (v - 3 || 9) === 3',
  '[].concat(v)[0] === 5',
  'structuredClone({ list: [v] }).list[0] === 5',
  'const [first] = (function* () { yield v; })(); return first === 5',
  'class Box { #v = v; get five() { return this.#v === 5; } } return new Box().five',
  'let tie = false; [v, 5].sort((a, b) => a - b || ((tie = true), 0)); return tie',
  'const ties = []; const note = ties.push.bind(ties); [v, 5].sort((a, b) => a - b || note(1)); return ties.length > 0',
  'let tie = false; const o = { get hit() { tie = true; return 1; } }; [v, 5].sort((a, b) => a - b || o.hit); return tie',
  'let tie = false; const hit = (_ = (tie = true)) => 1; [v, 5].sort((a, b) => a - b || hit()); return tie',
  'const last = (list, tie) => list.sort((a, b) => a[0] - b[0] || tie * (a[1] - b[1]))[1][1]; return last([[v, 0], [5, 1]], 1) !== last([[v, 0], [5, 1]], -1)',
  'switch (v) { case 5: return true; } return false',
  'switch (5) { case v: return true; } return false',
  'let count = v; count++; return count === 6',
  'globalThis.Object.is(v, 5)',
  'Object.getPrototypeOf([]).includes.call([5], v)',
  '(() => 1 + 1).toString().includes("1 + 1") && v === 5',
  'typeof process === "object" && v === 5',
  'const o = { n: [v] }; let at = 0; return o.n[at++]-- === 5 && --o.n[0] === 3 && at === 1',
  'try { if (v === 5) throw new RangeError(`${v}`); } catch (error) { return error instanceof RangeError; } return false',
  'try { return (v === 5 ? null : {}).part; } catch { return true; }',
  'JSON.parse(JSON.stringify({ list: [v] })).list[0] === 5',
  'typeof `${v}` === "string" && v.toFixed(1) !== null && v === 5',
])('sees through %s', async (body) => {
  const { verdict, reason } = await decide(ruleRefusingFive(body), ONE_BID);
  expect(reason ?? verdict).toBe('manipulable');
});

test.each([
  'String(v) === "5"',
  '`${v}` === "5"',
  'v + "" === "5"',
  'v == "5"',
  '[v] > 4.5 && [v] < 5.5',
  'v.toFixed(3) === "5.000"',
  'JSON.stringify({ v }) === \'{"v":5}\'',
  'JSON.stringify({ toJSON: () => v }) === "5"',
  'JSON.stringify(1, () => v) === "5"',
  '({ 5: true })[v]',
  'v in { 5: true }',
  'Object.fromEntries([[v, true]])[5]',
  'Float64Array.of(v)[0] === 5',
  'v * v === 25',
  'v ** 2 === 25',
  'Math.sqrt(v * 5) === 5',
  'Math.log2(v - 4) === 0',
  'v % 5 === 0',
  '(v | 0) === 5',
  'Math.floor(v) === 5',
  'let price = 0; while (price < v) price++; return price === 5',
  'new Array(v).length === 5',
  '[].constructor(v).length === 5',
  '[]["const" + "ructor"](v).length === 5',
  'const { constructor: List } = []; return List(v).length === 5',
  'Object(v) !== v && v === 5',
  'new Number(v) !== v && v === 5',
  'Object.assign(v) !== v && v === 5',
  'function Made() { return v; } return new Made() !== v && v === 5',
  '({ valueOf: () => v }) - 5 === 0',
  '({ ["value" + "Of"]: () => v }) - 5 === 0',
  'const o = {}; o.valueOf = () => v; return o - 5 === 0',
  '({ toString() { return v; } }) - 5 === 0',
  '({ [Symbol.toPrimitive]: () => v }) - 5 === 0',
  'for (const _ of { [Symbol.iterator]: () => ({ next: () => ({ done: v - 5 }) }) }) return true; return false',
  '["10", "9"][0].localeCompare("9", "en", { numeric: v - 5 }) < 0',
  'try { return Math.sqrt(v * 5) === 5; } catch { return false; }',
  'try { return Math.sqrt(v * 5) === 5; } finally { if (false) return false; }',
  'let hit = false; (async () => (hit = v * v === 25))(); return hit',
  'let hit = false; ({ async check() { hit = v * v === 25; } }).check(); return hit',
  '[].concat.call(v)[0] !== v && v === 5',
  'Object(v, 0) !== v && v === 5',
  'eval("v === 5")',
  'new Function("v", "return v === 5")(v)',
  '(() => {}).constructor("v", "return v === 5")(v)',
  'Reflect.apply(Object.is, null, [v, 5])',
  'require("node:util").isDeepStrictEqual(v, 5)',
  'new Error().stack.includes("rule.cjs") && v === 5',
  '1 / Math.min(0, -(v - 5)) === -Infinity',
])('gives up, at the line, on %s', async (body) => {
  const file = ruleRefusingFive(body);
  const { verdict, reason } = await decide(file, ONE_BID);
  expect({ verdict, ...reason }).toMatchObject({ verdict: 'undecided', file, line: 2 });
});

describe('what outlives a call', () => {
  test.each([
    ['let calls = 0;', '++calls > 1e9'],
    ['const seen = [];', 'seen.push(1) > 1e9'],
    ['const seen = new Set();', 'seen.add(1).size > 1e9'],
    [
      'const state = { deep: [new Map([[1, { calls: 0 }]])] };',
      '++state.deep[0].get(1).calls > 1e9',
    ],
    ['const count = ((calls) => () => ++calls)(0);', 'count() > 1e9'],
    ['const count = ((state) => () => ++state.calls)({ calls: 0 });', 'count() > 1e9'],
    [
      'let count; for (const state of [{ calls: 0 }]) count = () => ++state.calls;',
      'count() > 1e9',
    ],
    ['let count; for (let calls = 0; !count; count = () => ++calls);', 'count() > 1e9'],
    ['let count; switch (1) { case 1: let calls = 0; count = () => ++calls; }', 'count() > 1e9'],
    ['const count = ((calls = 0, inner = () => ++calls) => inner)();', 'count() > 1e9'],
    [
      'const count = function () { return () => ++this.calls; }.call({ calls: 0 });',
      'count() > 1e9',
    ],
    ['const count = (function () { return () => ++arguments[0]; })(0);', 'count() > 1e9'],
    ['const count = [].push.bind([]);', 'count(1) > 1e9'],
    [
      'const { count } = new (class { calls = 0; count = () => ++this.calls; })();',
      'count() > 1e9',
    ],
    [
      'const { count } = class Own { static calls = 0; static count = () => ++Own.calls; };',
      'count() > 1e9',
    ],
    [
      'const counter = new (class { #calls = 0; count() { return ++this.#calls; } })();',
      'counter.count() > 1e9',
    ],
    ['const calls = new Float64Array(1);', '++calls[0] > 1e9'],
    [
      'const turns = (function* () { for (let n = 0; ; ) yield ++n; })();',
      'turns.next().value > 1e9',
    ],
    ['const turns = new Array(1e6).keys();', 'turns.next().value > 1e9'],
    ['const pattern = /a/g;', 'pattern.test("aaa") && pattern.lastIndex > 1e9'],
    ['', '(refuses.calls = (refuses.calls ?? 0) + 1) > 1e9'],
    ['', '(Math.calls = (Math.calls ?? 0) + 1) > 1e9'],
    ['', '([].map.calls = ([].map.calls ?? 0) + 1) > 1e9'],
    ['', '(exports.calls = (exports.calls ?? 0) + 1) > 1e9'],
    ['', 'Math.random() < 1e-15'],
    ['const luck = Math.random();', 'luck < 1e-15'],
    ['', 'Date.now() > 1e15'],
    ['const isOn = process.env.SLY;', 'isOn === "on"'],
  ])('%s %s', async (top, body) => {
    const { verdict, reason } = await decide(ruleWith(body, top), ONE_BID);
    expect(verdict).toBe('undecided');
    expect(reason.why).toMatch(/outlives|between calls|one call to the next|coins/);
    expect(reason.line).toBeLessThanOrEqual(2);
  });

  test('a table that is only read, and marks on its own copy of the input, are no state', async () => {
    const top = 'const RESERVES = new Map([[0, [2]]]); let unit; unit = 1;';
    const body = `const [bid] = auction.bids[0]; if (bid.seen) return v === 5; bid.seen = true;
      return v < RESERVES.get(bid.goods[0])[0] * unit`;
    expect((await decide(ruleWith(body, top), ONE_BID)).verdict).toBe('proved');
  });
});

test.each([
  ['a coin that falls one time in 10¹²', 'coins.flip("rare", 1e-12) && v === 5', ONE_BID],
  ['one pick in 5,000', 'coins.pick("shift", 5000) === 4321 && v === 5', ONE_BID],
  [
    'two questions to one coin',
    'coins.flip("u", 0.3) && coins.pick("u", 4) === 1 && v === 5',
    ONE_BID,
  ],
  ['the bound', 'v === auction.valueBound', ONE_BID],
  ['one d', 'auction.maxSetSize === 2 && v === 5', size(1, 3, 1)],
  ['d, copied', 'Object.values({ ...auction }).includes(2) && v === 5', size(1, 3, 1)],
  ['unequal supplies', 'auction.supply.join() === "2,1" && v === 5', size(1, 2, 1, 2)],
  ['a whole number', 'Number.isInteger(v) && v > 4', { ...ONE_BID, values: [1, 9] }],
  ['rounding', 'Math.round(v) === 5 && Math.ceil(v) === 6', { ...ONE_BID, values: [1, 9] }],
  ['a logarithm', 'Math.floor(Math.log2(v)) === 2', { ...ONE_BID, values: [1, 9] }],
  ['negative zero', '1 / Math.round(v / 8 - 1) === -Infinity', { ...ONE_BID, values: [1, 7] }],
])('finds a fault behind %s', async (_, body, options) => {
  const { verdict, reason } = await decide(ruleWith(body), options);
  expect(reason ?? verdict).toBe('manipulable');
});

test('follows a package, and a TypeScript file that the rule imports', async () => {
  const folder = folderWith({
    'node_modules/near/index.js':
      '"use strict"; module.exports = (a, b) => Math.abs(a - b) < 1e-4;',
    'limits.ts': 'export enum Limit { Odd = 5 }',
    'rule.ts': `import { strict } from 'node:assert'; import near from 'near'; import { Limit } from './limits.js';
      export default { name: 'sly', check: () => strict, allocate: ({ bids }: { bids: { value: number }[][] }) =>
        bids.map(([bid]) => (bid && !near(bid.value, Limit.Odd) ? 0 : null)) };`,
  });
  expect((await decide(join(folder, 'rule.ts'), ONE_BID)).verdict).toBe('manipulable');
});

test('code that is not strict is followed only where that changes nothing', async () => {
  const sloppy = (body) =>
    join(
      folderWith({
        'rule.cjs': `exports.allocate = ({ bids }) => bids.map(([bid]) => (bid && !refuses(bid.value) ? 0 : null));\nfunction refuses(v) { ${body} }`,
      }),
      'rule.cjs',
    );
  const seesGlobal = sloppy('return this !== undefined && v === 5;');
  expect((await decide(seesGlobal, ONE_BID)).verdict).toBe('manipulable');
  expect((await decide(sloppy('return v < 2;'), ONE_BID)).verdict).toBe('proved');
  for (const body of [
    'return (function () { return this !== 1; }).call(1) && v === 5;',
    'v = v - 5; return !arguments[0];',
  ]) {
    expect((await decide(sloppy(body), ONE_BID)).reason).toMatchObject({ why: /strict/, line: 2 });
  }
});

test.each([
  ['v < 3', undefined],
  ['v - 3 < 0 || -2 * v > 0', undefined],
  ['v + 1 < 3', 2],
  ['v / 3 < 1', 2],
  ['v + 1 - v > 1', 2],
])('names the line at which %s rounds, if it does', async (body, line) => {
  const { verdict, climb } = await decide(ruleWith(body), ONE_BID);
  expect([verdict, climb.rounded?.line]).toEqual(['proved', line]);
});

test.each([
  'auction.supply[0] = 0',
  'auction.bids[0][0].units[0] = 0',
  'auction.maxSetSize = 7',
  'auction.maxBids = 7',
  'auction.valueBound = 7',
  'auction.goodNames.pop()',
  'auction.bidderNames = []',
])('a rule that breaks its contract by %s, at one value, is not proved', async (change) => {
  const rule = ruleWith(`if (v * 3 === 5 * auction.valueBound) ${change}; return false`);
  const { reason } = await decide(rule, { ...ONE_BID, kind: 'quantities' });
  expect(reason?.why).toMatch(/changes its input/);
});
