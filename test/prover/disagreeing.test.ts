// Rules that try to make the prover and Node disagree. In Node each refuses one value, so a lie pays.
// The value is not written in the code, so that no sample can cover for the prover, which must see
// the fault or give up.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pinnedCoins } from '../../src/market/chance/coins.js';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { folderWith } from '../support/cli.js';
import { decide, size } from './support.js';

const ODD = 731 * 101;

/** `holds` is true in Node, and may mention the value `v`. */
function ruleWith(top, holds, files = {}, name = 'rule.mjs') {
  const body = /\breturn\b/.test(holds) ? holds : `return ${holds};`;
  const rule = `${top}
    function holds(v, auction) { ${body} }
    ${name.endsWith('.cjs') ? 'module.exports =' : 'export default'} { allocate: (auction) =>
      auction.bids.map(([bid]) => (bid && !(holds(bid.value, auction) && bid.value === 731 * 101) ? 0 : null)) };`;
  return join(folderWith({ [name]: rule, ...files }), name);
}

const DUAL = {
  'node_modules/dual/package.json':
    '{"exports": {"module": "./other.js", "import": "./import.mjs", "require": "./require.js"}}',
  'node_modules/dual/import.mjs': 'export const way = "import";',
  'node_modules/dual/require.js': 'exports.way = "require";',
  'node_modules/dual/other.js': 'exports.way = "module";',
};
const SEEN = 'manipulable';
const STOPS = 'undecided';

test.each([
  [
    'a hoisted import',
    SEEN,
    'import { box } from "./box.mjs"; const { on } = box; import "./set.mjs";',
    'on',
    {
      'box.mjs': 'export const box = {};',
      'set.mjs': 'import { box } from "./box.mjs"; box.on = true;',
    },
  ],
  ['a package, imported', SEEN, 'import { way } from "dual";', 'way === "import"', DUAL],
  [
    'a package, required',
    SEEN,
    'const { way } = require("dual");',
    'way === "require"',
    DUAL,
    'rule.cjs',
  ],
  [
    'a live binding in a cycle',
    SEEN,
    'import { on } from "./cycle.mjs"; export function yes() { return true; }',
    'on',
    { 'cycle.mjs': 'import { yes } from "./rule.mjs"; export let on; on = yes();' },
  ],
  [
    'a namespace and a const enum',
    SEEN,
    'namespace Flags { export const enum Is { On = 1 } export const on = Is.On; }',
    'Flags.on',
    {},
    'rule.ts',
  ],
  [
    'fields that tsconfig leaves undefined',
    SEEN,
    'class A { on = true; } class B extends A { on: boolean; }',
    'new B().on',
    { 'tsconfig.json': '{"compilerOptions": {"useDefineForClassFields": false}}' },
    'rule.ts',
  ],
  [
    'a package that Node loads',
    STOPS,
    'import "rooted";',
    '[].rooted',
    {
      'node_modules/rooted/index.js':
        'Object.defineProperty(Array.prototype, "rooted", { value: !!__dirname, configurable: true });',
    },
  ],
  ['a changed prototype', STOPS, 'Number.prototype.sly = true;', '(1).sly'],
  ['a constant of Node’s', STOPS, 'import { EOL } from "node:os";', 'typeof EOL === "string"'],
  ['a global that the realm lacks', STOPS, '', 'typeof URL === "function"'],
  ['a global that is tried', STOPS, 'let on; try { on = !!new TextEncoder(); } catch {}', 'on'],
  [
    'an implicit global',
    STOPS,
    '',
    'try { slyGlobal = 1; return true; } catch { return false; }',
    {},
    'rule.cjs',
  ],
  [
    'a silent write to a frozen object',
    STOPS,
    '',
    'try { Object.freeze({}).on = 1; return true; } catch { return false; }',
    {},
    'rule.cjs',
  ],
  [
    'a silent write to a tag',
    SEEN,
    '',
    'try { new Map()[Symbol.toStringTag] = 1; return true; } catch { return false; }',
    {},
    'rule.cjs',
  ],
  [
    'aliased arguments',
    STOPS,
    'function alias(x) { arguments[0] = true; return x; }',
    'alias(false)',
    {},
    'rule.cjs',
  ],
  [
    'a function in a block',
    SEEN,
    '',
    '{ function inner() {} } return typeof inner === "function";',
    {},
    'rule.cjs',
  ],
  [
    'a caught write to a table',
    STOPS,
    'const table = {};',
    'try { table.on = true; } catch {} return table.on;',
  ],
  [
    'an error that finally drops',
    STOPS,
    'const table = {};',
    'try { table.on = true; } finally { return table.on; }',
  ],
  [
    'an error that a loop drops',
    STOPS,
    'const table = {}; function* one() { try { yield; } finally { table.on = true; } }',
    'try { for (const _ of one()) throw 0; } catch {} return table.on;',
  ],
  [
    'the text of an error',
    STOPS,
    '',
    'try { ({}).absent(v + 1); } catch (error) { return error.message === "{}.absent is not a function" || !error.message.includes("bluffbox"); }',
  ],
  [
    'a private name, asked of a number',
    STOPS,
    'class Box { #on() {} static has(x) { return #on in x; } }',
    'try { Box.has(v); return false; } catch { return true; }',
  ],
  [
    'the kind of an async function',
    SEEN,
    '',
    '(async () => {})[Symbol.toStringTag] === "AsyncFunction"',
  ],
  [
    'a method that printing runs',
    STOPS,
    '',
    'let on; console.debug("%s", { toString() { on = true; return ""; } }); return on;',
  ],
  [
    'a boxed number with its own text',
    STOPS,
    '',
    'class Box extends Number { toString() { return v; } } return `${new Box(1)}` !== "1";',
  ],
  [
    'valueOf, set while loading',
    STOPS,
    'function Box(v) { this.v = v; } Box.prototype.valueOf = function () { return this.v; };',
    'new Box(v) > 0',
  ],
  ['a constructor by another road', STOPS, 'const List = [].constructor;', 'List(v).length > 1'],
  ['the length of printed text', STOPS, '', 'Object.keys(`${v}`).length > 0'],
  ['printed text in a list', STOPS, '', '[String(v)].includes("73831")'],
  ['printed text as a key', STOPS, '', 'new Set([v + ""]).has("73831")'],
  ['two names', STOPS, '', 'auction.goodNames[0] !== auction.bidderNames[0]'],
  ['a name, spread', STOPS, '', '({ ...auction.goodNames[0] })[0]'],
  ['negative zero through JSON', STOPS, '', '1 / JSON.parse(JSON.stringify(-(v - v))) > 0'],
  ['infinity through JSON', SEEN, '', 'JSON.parse(JSON.stringify([v / 0]))[0] === null'],
  ['a tie in a typed array', SEEN, '', 'Uint8Array.of(0, 1).sort(() => v - 731 * 101)[0] === 0'],
  [
    'a buffer that outlives the call',
    STOPS,
    'const memory = new ArrayBuffer(1);',
    'const bytes = new Uint8Array(memory); bytes[0] ||= 1; return true;',
  ],
  [
    'an assertion that is caught',
    STOPS,
    'import assert from "node:assert";',
    'try { assert.deepStrictEqual([v], [String(v)]); } catch { return true; }',
  ],
  [
    'a match that is a number',
    STOPS,
    '',
    'const pattern = /a/; pattern.exec = () => v; try { pattern.test(""); } catch { return true; }',
  ],
  ['a top-level await', STOPS, 'const on = await true;', 'on'],
])('%s: %s', async (_, expected, ...parts) => {
  const file = ruleWith(...parts);
  const { mechanism } = await loadRule(ruleSource(file));
  const names = { goodNames: ['a'], bidderNames: ['b'] };
  const market = {
    supply: [1],
    bids: [[{ goods: [0], value: ODD }]],
    maxBids: 1,
    maxSetSize: 1,
    valueBound: ODD,
    ...names,
  };
  expect(mechanism.allocate(market, pinnedCoins(new Map()))).toEqual([null]);

  const { verdict, reason } = await decide(file, size(1, 1, 1));
  expect(verdict, reason?.why).toBe(expected);
  // A line of her own, and something to do about it.
  if (reason)
    expect(reason).toEqual({
      file,
      line: expect.toSatisfy((line) => line <= 2),
      why: expect.stringMatching(/; \w/),
    });
  delete Array.prototype.rooted;
  delete Number.prototype.sly;
  delete globalThis.slyGlobal;
});

test('what stops inside a package is placed at her own call', async () => {
  const files = { 'node_modules/square/index.js': '\n\nmodule.exports = (x) => x * x;' };
  const file = ruleWith(
    'import square from "square";',
    '[v]\n.map((x) => x)\n.map(square)[0] > 1',
    files,
  );
  const { reason } = await decide(file, size(1, 1, 1));
  expect(reason).toEqual({
    file,
    line: 4,
    why: expect.stringMatching(/^inside square, it multiplies .*; write this step without it$/),
  });
});
