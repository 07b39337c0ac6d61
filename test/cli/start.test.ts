// What keeps a small command quick. The time itself is in the benchmark.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list.js';
import { MAIN, ROOT, bluffbox, folderWith } from '../support/cli.js';

// Prints the parts of Node that were loaded, and refuses to load the tables of locales.
const SPY = `process.on('exit', () => console.error(process.moduleLoadList.join('\\n')));
Number.prototype.toLocaleString = Intl.Segmenter = function () { throw new Error('a locale'); };`;

/** The files that a command line loads, and the modules of the bundle that it runs, by V8's count. */
function loadedBy(line: string) {
  const folder = folderWith({ 'spy.cjs': SPY });
  const args = ['--require', join(folder, 'spy.cjs'), MAIN, ...line.split(' ')];
  const env = { ...process.env, NODE_V8_COVERAGE: folder };
  const { status, stderr, pid } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  expect(status, stderr.slice(0, 600)).toBe(0);
  const [name] = readdirSync(folder).filter((each) => each.startsWith(`coverage-${pid}`));
  const scripts = JSON.parse(readFileSync(join(folder, name), 'utf8')).result.filter(({ url }) =>
    url.startsWith(pathToFileURL(ROOT).href),
  );
  const modules = scripts
    .flatMap(({ functions }) => functions)
    .filter(({ functionName, ranges }) => functionName.includes('/') && ranges[0].count > 0)
    .map(({ functionName }) => functionName);
  return {
    files: scripts.map(({ url }) => relative(ROOT, fileURLToPath(url))).sort(),
    packages: [
      ...new Set(modules.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? [])),
    ].sort(),
    commands: COMMANDS.map(({ name }) => name).filter((name) =>
      modules.includes(`dist/cli/commands/${name}.js`),
    ),
    ofNode: stderr.match(/^NativeModule (crypto|child_process|worker_threads)$/gm),
  };
}

const FILES = ['bundle/bluffbox', 'cli/bundle', 'cli/command-list', 'cli/main'].map(
  (name) => `dist/${name}.js`,
);
const READING = [
  'commander',
  'csv-parse',
  'csv-stringify',
  'fastest-levenshtein',
  'jsonc-parser',
  'seedrandom',
  'xstate',
  'yaml',
  'zod',
];

test.each([
  ['--help', [], ['commander', 'fastest-levenshtein']],
  ['allocate lecture', ['allocate'], READING],
  ['run road-salt', ['run'], [...READING, 'rxjs'].sort()],
])(
  '%s loads only what it needs, once "npm run build" has made the bundle',
  (line, commands, packages) => {
    expect(loadedBy(line)).toEqual({ files: FILES, commands, packages, ofNode: null });
  },
);

test('a command outside the bundle still gives its help', () => {
  expect(bluffbox(['help', 'watch']).stdout).toMatch(/watch a market live[^]*--play/);
});
