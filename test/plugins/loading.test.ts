import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allocate, loadMechanism, parseScenario } from '../../src/index.js';
import { fingerprintOf } from '../../src/plugins/rule.js';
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
  [
    'syntax.ts',
    '\nexport default { name: , };',
    /syntax\.ts:2: cannot load it: .*Unexpected token/,
  ],
  ['syntax.cjs', '\nmodule.exports = { name: , };', /syntax\.cjs:2: cannot load it/],
  ['throws.ts', '\n\nthrow new Error("no config");', /throws\.ts:3: cannot load it: no config/],
  ['exits.js', 'process.exit(0);', /called process\.exit\(0\)/],
  ['needs.ts', 'import "./absent.js";', /Cannot find module '\.\/absent\.js'/],
  ['function.ts', 'export default () => [];', /must be an object/],
  ['empty.ts', 'export default {};', /must be \{ name, allocate/],
  ['rule.py', '', /--mechanism-command/],
])('%s is refused', async (name, text, message) => {
  await expect(loadMechanism(join(folderWith({ [name]: text }), name))).rejects.toThrow(message);
});

test('a fingerprint follows the code, and not its path or its log', () => {
  const [here, there, other] = ['a', 'a', 'b'].map((code, at) =>
    folderWith({ 'rule.js': code, log: String(at) }),
  );
  const ofModule = (folder: string) => fingerprintOf({ kind: 'module', file: `${folder}/rule.js` });
  const ofCommand = (folder: string, log = '') =>
    fingerprintOf({ kind: 'command', command: `node "${folder}/rule.js" ${log}` });
  for (const fingerprint of [ofModule, ofCommand]) {
    expect(fingerprint(there)).toBe(fingerprint(here));
    expect(fingerprint(other)).not.toBe(fingerprint(here));
  }
  const before = ofCommand(here, `2> ${here}/log`);
  writeFileSync(`${here}/log`, 'more');
  expect(ofCommand(here, `2> ${here}/log`)).toBe(before);
});
