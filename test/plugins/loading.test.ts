import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { allocate, loadMechanism, parseScenario } from '../../src/index.js';
import { pinnedCoins } from '../../src/market/chance/coins.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { folderWith } from '../support/cli.js';
import { MARKET } from './support.js';

const RULE = '{ name: "mine", allocate: () => [null, 1] }';

test.each([
  [
    'rule.ts',
    `enum Bid { Second = 1 }\nexport default { name: "mine", allocate: () => [null, Bid.Second] };`,
  ],
  ['rule.js', `export default ${RULE};`],
  ['rule.mjs', `export default ${RULE};`],
  ['common.js', `module.exports = ${RULE};`],
  ['rule.cjs', `module.exports = ${RULE};`],
  ['await.ts', `export default await Promise.resolve<object>(${RULE});`],
  ['await.mjs', `export default await Promise.resolve(${RULE});`],
  ['imports.ts', `import { rule } from './part.js';\nexport default rule;`],
  ['mine.ts', 'export default new (class { won = 1; allocate() { return [null, this.won]; } })();'],
])('%s loads and allocates', async (name, text) => {
  const folder = folderWith({ [name]: text, 'part.ts': `export const rule = ${RULE};` });
  const mechanism = await loadMechanism(join(folder, name));
  const { awards } = await allocate(await parseScenario(MARKET), { mechanism });
  expect(mechanism.name).toBe('mine');
  expect(awards).toEqual([{ bidder: 'bob', goods: ['y'], value: 1 }]);
});

test.each([
  ['syntax.ts', '\nexport default { name: , };', /syntax\.ts:2: cannot load it: Unexpected ","/],
  ['syntax.cjs', '\nmodule.exports = { name: , };', /syntax\.cjs:2: cannot load it/],
  ['throws.ts', '\n\nthrow new Error("no config");', /throws\.ts:3: cannot load it: no config/],
  ['exits.js', 'process.exit(0);', /called process\.exit\(0\)/],
  [
    'needs.ts',
    'import "./absent.js";',
    /needs\.ts:1: cannot load it: Could not resolve "\.\/absent\.js"/,
  ],
  ['function.ts', 'export default () => [];', /must be an object/],
  ['empty.ts', 'export default {};', /must be \{ name, allocate/],
  ['rule.py', '', /--mechanism-command/],
])('%s is refused', async (name, text, message) => {
  await expect(loadMechanism(join(folderWith({ [name]: text }), name))).rejects.toThrow(message);
});

const PACKAGES = {
  'node_modules/rooted/index.js': 'exports.one = +require("fs").readFileSync(__dirname + "/one");',
  'node_modules/rooted/one': '1',
  'node_modules/common/index.js': 'module.exports = Object.assign(() => 1, { one: 1 });',
  'node_modules/compiled/index.js': 'exports.__esModule = true; exports.one = 1;',
  'node_modules/both/index.js':
    'exports.__esModule = true; exports.default = () => 1; exports.one = 1;',
  'node_modules/modern/package.json': '{"type": "module", "exports": {"import": "./main.js"}}',
  'node_modules/modern/main.js': 'export default await 1; export const url = import.meta.url;',
};

async function awardsOf(path: string) {
  const mechanism = await loadMechanism(path);
  return mechanism.allocate(marketOf(await parseScenario(MARKET)), pinnedCoins(new Map()));
}

/** A rule that gives Bob his second bid if `one` is 1. */
const ruleWith = (imports: string, one: string) =>
  `${imports}\nexport default { allocate: () => [null, ${one}] };`;

describe.each(['', 'await 0;'])('imports work as in Node, after "%s":', (opening) => {
  test.each([
    ['import path from "node:path"; import os from "os";', 'path.sep.length * os.EOL.length'],
    [
      'import f, { one } from "common"; import * as all from "common";',
      'f() * one * all.default()',
    ],
    ['import { one } from "compiled";', 'one'],
    ['import both, { one } from "both";', 'both() * one'],
    ['import one from "./node-reading.mjs";', 'one'],
    ['import { one } from "rooted"; import f from "common";', 'one * f()'],
    ['const { one } = require("rooted");', 'one'],
    [
      'import { createMachine } from "xstate"; import { of } from "rxjs";',
      '+!!(createMachine && of)',
    ],
    ['import one from "./lib/beside.mjs";', 'one'],
    ['import one from "./lib/computed.cjs";', 'one'],
    ['const name = ["./lib/deep", "ts"].join("."); const { one } = await import(name);', 'one'],
    ['import one from "modern";', 'one'],
    ['import one from "./one.cjs";', 'one'],
    ['import data from "./data.json" with { type: "json" };', 'data.one'],
    ['import { one } from "@/deep";', 'one'],
    ['import { one } from "#deep";', 'one'],
    ['import { count, add } from "./counter.mjs"; add();', 'count'],
    ['import { one } from "./cycle.mjs"; export function first() { return 1; }', 'one'],
    ['import { one } from "./late.mjs";', 'one'],
    ['const f = require("common");', 'f() * +(f.default === undefined)'],
  ])('%s', async (imports, one) => {
    const folder = folderWith({
      ...PACKAGES,
      'rule.ts': ruleWith(opening + imports, one),
      'package.json': '{"imports": {"#deep": "./lib/deep.ts"}}',
      'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}} // a comment',
      'lib/deep.ts': 'export const one: number = 1;',
      'one.cjs': 'sloppy = 1; module.exports = sloppy; delete globalThis.sloppy;',
      'node-reading.mjs': 'import both from "both"; export default both.default();',
      'lib/one.json': '1',
      'lib/beside.mjs': `import fs from "node:fs";
        export default +fs.readFileSync(new URL("one.json", import.meta.url));`,
      'lib/computed.cjs':
        'const name = "./one.json"; module.exports = require(name) * +__dirname.endsWith("lib");',
      'data.json': '{"one": 1}',
      'counter.mjs': 'export let count = 0; export function add() { count++; }',
      'cycle.mjs': 'import { first } from "./rule.ts"; export const one = first();',
      'late.mjs': 'export const { default: one } = await import("modern");',
    });
    expect(await awardsOf(join(folder, 'rule.ts'))).toEqual([null, 1]);
  });
});

test('a package that asks where it lies is the one that Node has loaded', async () => {
  const rule = ruleWith('import same from "modern";', '+(same === globalThis.modern)');
  const main =
    'globalThis.modern ??= { url: import.meta.url }; globalThis.loads++; export default globalThis.modern;';
  const folder = folderWith({ ...PACKAGES, 'node_modules/modern/main.js': main, 'rule.mjs': rule });
  vi.stubGlobal('loads', 0);
  for (let time = 0; time < 2; time++)
    expect(await awardsOf(join(folder, 'rule.mjs'))).toEqual([null, 1]);
  expect(globalThis.loads).toBe(1);
});

test('an ES module is strict, and its imports run before it', async () => {
  const folder = folderWith({
    'rule.mjs': ruleWith(
      'const seen = globalThis.early; import "./early.mjs";',
      'seen * +!(function () { return this; })()',
    ),
    'early.mjs': 'globalThis.early = 1;',
    'package.json': '{"sideEffects": false}',
  });
  vi.stubGlobal('early', 0);
  expect(await awardsOf(join(folder, 'rule.mjs'))).toEqual([null, 1]);
});

test.each([
  ['rule.cjs', 'rule.cjs', 'module.exports = { allocate: () => [null, 0] };'],
  ['rule.mjs', 'rule.mjs', ruleWith('await null;', '0')],
  ['rule.mjs', 'part.mjs', 'export default await 0;'],
  ['rule.mjs', 'part.cjs', 'module.exports = 0;'],
  ['rule.mjs', 'part.json', '0'],
])('loading %s again sees an edit to %s', async (entry, edited, text) => {
  const folder = folderWith({
    [entry]: ruleWith(`import n from "./${edited}";`, 'n'),
    [edited]: text,
  });
  expect(await awardsOf(join(folder, entry))).toEqual([null, 0]);
  writeFileSync(join(folder, edited), text.replace('0', '1'));
  expect(await awardsOf(join(folder, entry))).toEqual([null, 1]);
});

test.each([
  ['\n\nexport const a = ;', /lib\/part\.ts:3: cannot load it: Unexpected ";"/],
  ['\nthrow new Error("no");', /lib\/part\.ts:2: cannot load it: no/],
  ['throw Object.create(null);', /rule\.ts: cannot load it: .*null prototype/],
])('a fault in an imported file is placed there: %j', async (part, message) => {
  const folder = folderWith({ 'rule.ts': 'import "./lib/part.js";', 'lib/part.ts': part });
  await expect(loadMechanism(join(folder, 'rule.ts'))).rejects.toThrow(message);
});
