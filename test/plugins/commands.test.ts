// The built command joins our modules into a few files, which must not change how a user's load.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import { MARKET, eventually } from './support.js';

const IMPORTS = `import { writeFileSync } from 'node:fs'; import word from 'words';`;
const FILES = {
  'node_modules/words/index.js': 'module.exports = "loaded";',
  'market.yaml': MARKET,
  'types.yaml':
    'goods: [x]\nbidders: [{name: ann, types: [[{goods: [x], value: 1}], [{goods: [x], value: 2}]]}]',
  'rule.ts': `${IMPORTS} writeFileSync(2, 'rule ' + word + '\\n');
    export default { allocate: ({ bids }) => bids.map(() => null) };`,
  'shy.ts': `${IMPORTS} writeFileSync(2, 'strategy ' + word + '\\n');
    export default { declare: () => [] };`,
};
const RULE = '-m ./rule.ts';
const BOTH = `${RULE} --strategy ann=./shy.ts`;

test.each([
  [`run market.yaml ${BOTH}`, 0],
  [`watch market.yaml ${BOTH}`, 0],
  [`allocate market.yaml ${RULE}`, 0],
  [`audit market.yaml --budget 50 ${RULE}`, 0],
  [`compare market.yaml ${RULE}`, 0],
  [`equilibria market.yaml ${RULE}`, 0],
  [`thresholds market.yaml ${RULE}`, 0],
  [`graph types.yaml ${RULE}`, 0],
  [`priority theorem-16 --goods 2 ${RULE}`, 0],
  ['generate uniform --strategy ./shy.ts', 0],
  ['convert market.yaml --strategy ann=./shy.ts', 0],
  // It uses node:fs as it loads, which no proof follows.
  [`prove --bidders 1 --goods 1 ${RULE}`, 4],
])('%s', (command, expected) => {
  const { status, stderr } = bluffbox(command.split(' '), { cwd: folderWith(FILES) });
  expect(stderr.includes('rule loaded')).toBe(command.includes(RULE));
  expect(stderr.includes('strategy loaded')).toBe(command.includes('--strategy'));
  expect(status, stderr).toBe(expected);
});

test('worker, which loads its rule before it looks for the queue', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const args = `worker --queue redis://127.0.0.1:${server.address().port} ${RULE}`.split(' ');
  const { output } = startBluffbox(args, { cwd: folderWith(FILES) });
  await eventually(() => expect(output.stderr).toContain('rule loaded'));
});
