import { spawnSync } from 'node:child_process';
import { linkSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list.js';
import { withOutputsChecked } from '../../src/cli/outputs.js';
import { jsonPieces, toJson } from '../../src/formats/json.js';
import { kindOfOwnFile } from '../../src/tasks/records/own-files.js';
import { OWNER_ONLY, saveAsNew } from '../../src/tasks/records/new-file.js';
import { MARKET } from '../plugins/support.js';
import { MAIN, ROOT, folderWith } from '../support/cli.js';

const FILES = {
  'm.yaml': MARKET,
  'many/one.yaml': MARKET,
  'supply.txt': 'good,supply',
  'rule.ts': 'import "./part.js";',
  'part.ts': '',
  'rule.py': 'import helper',
  'helper.py': '',
  'old.yaml': '',
};

/** Only the check, on a command line in which `@` stands for a folder of those files. */
async function check(line: string, more = {}) {
  const folder = folderWith({ ...FILES, ...more });
  symlinkSync(join(folder, 'm.yaml'), join(folder, 'soft'));
  linkSync(join(folder, 'm.yaml'), join(folder, 'hard'));
  const [name, ...args] = line
    .split(' ')
    .map((word) => word.replaceAll('@', `${folder}/`).replaceAll('~', ' '));
  const { options, registeredArguments } = await COMMANDS.find((each) => each.name === name).load();
  const command = new Command(name).exitOverride();
  for (const option of options) command.addOption(option);
  for (const argument of registeredArguments) command.addArgument(argument);
  withOutputsChecked(command)
    .action(() => {})
    .parse(args, { from: 'user' });
}

test.each([
  'run @m.yaml --log @soft',
  'run @m.yaml --log @hard',
  'run @many --log @many/one.yaml',
  'run @m.yaml --supply @supply.txt --log @supply.txt',
  'run @m.yaml -s ann=@rule.ts --log @rule.ts',
  'run @m.yaml -s 25%=@rule.ts --log @part.ts',
  'run @m.yaml --mechanism-command python3~@rule.py --log @rule.py',
  'audit --mechanism-command python3~"@rule.py" --save @helper.py',
  'audit --mechanism-command rule~--with=@supply.txt --checkpoint @supply.txt',
  'generate -m @rule.ts -o @rule.ts',
  'convert @m.yaml @m.yaml',
  'compare -m greedy,@rule.ts --worst --save @part.ts',
  'graph @m.yaml -m @rule.ts --dot @rule.ts',
  'report @m.yaml -o @m.yaml',
  'convert @m.yaml @m.yaml --force',
])('an input is never written: %s', async (line) => {
  await expect(check(line)).rejects.toThrow(/an input too .* would be overwritten/);
});

test.each([
  ['audit --save @new.json --checkpoint @many/../new.json', /another output too \(--save\)/],
  ['report @m.yaml -o @fig.PDF', /--output cannot be a \.pdf file; end its name in \.html/],
  ['run @m.yaml --log @log.jsonl.gz', /--log cannot be a \.gz file/],
])('%s is refused', async (line, message) => {
  await expect(check(line)).rejects.toThrow(message);
});

test.each([
  'audit @m.yaml -m @rule.ts --save @old.yaml --checkpoint @new.json',
  'audit --save /dev/null --checkpoint /dev/null',
  'report @m.yaml -o @page.txt',
])('%s is allowed', async (line) => {
  await expect(check(line)).resolves.toBeUndefined();
});

const released = (name: string) =>
  readFileSync(join(ROOT, 'test/fixtures/outputs-0.2.0', name), 'utf8');

const WRITERS = {
  'audit --save': ['witness.yaml', 'witness.json'],
  'prove --save': ['witness.yaml', 'witness.json', 'worst.yaml'],
  'prove --certificate': ['certificate.json'],
  'compare --worst --save': ['worst.yaml'],
  'equilibria @m.yaml --save': ['equilibrium.yaml'],
  'equilibria @m.yaml --nfg': ['game.nfg'],
  'graph @m.yaml --dot': ['graph.dot'],
  'run @m.yaml --log': ['log.jsonl'],
  'report @m.yaml -o': ['audit.html', 'chart.svg', 'graph.svg'],
};

test.each(Object.entries(WRITERS))('%s replaces only its own kind', async (line, own) => {
  for (const name of new Set([...Object.values(WRITERS).flat(), 'market.yaml', 'market.cats'])) {
    const checked = expect(check(`${line} @out`, { out: released(name) }), name);
    if (own.includes(name)) await checked.resolves.toBeUndefined();
    else await checked.rejects.toThrow(/holds an earlier .* --force/);
  }
});

const USERS_FILES = [
  'export default {};\n',
  MARKET,
  `version: 1\nname: witness\n${MARKET}`,
  `${released('witness.yaml')}# My notes.\n`,
  released('witness.yaml').replace('seed: 1\n', ''),
  JSON.stringify(JSON.parse(released('witness.json')), null, 2),
  'goods 1\nbids 1\ndummy 0\n\n0 5 0 #\n',
  `% My notes.\n${released('market.cats')}`,
  '<!doctype html>\n<html lang="en">\n<p>Minutes on Bluffbox</p></html>\n',
  '<svg width="10" height="10"></svg>\n',
  'NFG 1 R "mine" { "a" } { 1 }\n\n0\n',
  'digraph mine {}\n',
  '{"round":1}\n',
];

test.each([...Object.keys(WRITERS), 'generate -o', 'convert @m.yaml'])(
  '%s replaces a user’s file only with --force',
  async (line) => {
    for (const out of USERS_FILES)
      await expect(check(`${line} @out`, { out }), out).rejects.toThrow(
        /does not look like .* --force/,
      );
    await expect(check(`${line} @out --force`, { out: MARKET })).resolves.toBeUndefined();
  },
);

test('what this release writes is known as its own', () => {
  const { folder } = shell(`
    bluffbox audit -m optimal --bidders 3 --goods 2 --save witness --json > result.json
    bluffbox report result.json -o page
    bluffbox run witness --log log
    bluffbox report log -o chart.svg
    bluffbox equilibria witness --grid 1 --nfg game --save equilibrium
    bluffbox graph paper/theorem-12 --dot graph
    bluffbox prove --bidders 1 --goods 1 -k 1 --certificate certificate`);
  for (const name of [
    'witness',
    'page',
    'log',
    'chart.svg',
    'game',
    'equilibrium',
    'graph',
    'certificate',
  ])
    expect(kindOfOwnFile(join(folder, name))).toBe(name.split('.')[0]);
});

test('a market replaces a market, but a sheet only its like', () => {
  const { stdout } = shell(`
    for step in '1 -o a.yaml' '2 -o a.yaml' '1 -o a.csv' '1 -o a.csv' '2 -o a.csv'; do
      bluffbox generate --seed $step; echo $?
    done`);
  expect(stdout).toBe('0\n0\n0\n0\n2\n');
});

test('a file that we name ourselves takes the place of none, and can be private', () => {
  const stem = join(folderWith(), 'fault');
  const first = saveAsNew(stem, 'text');
  expect(saveAsNew(stem, 'text', OWNER_ONLY)).toBe(first);
  expect(statSync(first).mode & 0o777).toBe(0o600);
  writeFileSync(first, 'edited');
  expect(readFileSync(saveAsNew(stem, 'text'), 'utf8')).toBe('text');
  expect(readFileSync(first, 'utf8')).toBe('edited');
});

test('only its owner can read a fault file or a checkpoint', () => {
  const { stdout } = shell(`
    echo 'export default { allocate() { throw 1; } };' > broken.mjs
    umask 022; bluffbox audit -m ./broken.mjs --checkpoint c.json
    ls -l bluffbox-fault-* c.json | cut -c1-10`);
  expect(stdout).toBe('-rw-------\n-rw-------\n');
});

test('every flag that says it writes a file is checked as an output', async () => {
  const lines = [];
  for (const { name, load } of COMMANDS) {
    const { options, registeredArguments } = await load();
    const market = registeredArguments.length > 0 ? '@m.yaml' : '-m @rule.ts';
    for (const { long, flags, description } of options) {
      if (flags.includes('file') && /\b(write|save|stream)s?\b/.test(description))
        lines.push(`${name} ${market} ${long} @fig.png`);
    }
  }
  expect(lines).toContain('run @m.yaml --log @fig.png');
  for (const line of lines) await expect(check(line), line).rejects.toThrow(/cannot be a \.png/);
});

function shell(script: string) {
  const cwd = folderWith(FILES);
  const prelude = 'node=$1 main=$2; bluffbox() { "$node" "$main" "$@"; };';
  const args = ['-c', prelude + script, 'sh', process.execPath, MAIN];
  const { stdout, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
  return {
    stdout,
    stderr,
    folder: cwd,
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}

test('a market that comes by standard input is an input', () => {
  const { stderr, read } = shell('bluffbox run - --log m.yaml < m.yaml');
  expect([stderr, read('m.yaml')]).toEqual([expect.stringContaining('standard input too'), MARKET]);
});

test('a log on standard output may be cut short, or share a file with the report', () => {
  const cut = shell('bluffbox run m.yaml --rounds 1e7 --log /dev/stdout | head -n 1');
  expect([JSON.parse(cut.stdout).format, cut.stderr]).toEqual(['bluffbox-log', '']);
  const { read } = shell('bluffbox run m.yaml --log /dev/stdout > all');
  expect(read('all')).toMatch(/^\{"version".*\n\{"round":1.*\n[^]*Welfare 7/);
});

test('a long document waits for a slow reader', () => {
  const { stdout } = shell('bluffbox run m.yaml --rounds 500 --json | (sleep 1; cat)');
  expect(JSON.parse(stdout).rounds).toHaveLength(500);
});

test('JSON in pieces is the same JSON', () => {
  const deep = {
    list: [[], {}, [undefined, [[{ text: 'a\nb', far: -Infinity }]]]],
    gone: undefined,
  };
  const document = { deep, none: null, far: Infinity, empty: { gone: undefined } };
  expect([...jsonPieces(document)].join('')).toBe(toJson(document, 2));
  expect([...jsonPieces({ list: [1, 2].values() })].join('')).toBe(toJson({ list: [1, 2] }, 2));
});
