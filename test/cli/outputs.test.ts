import { spawnSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list.js';
import { checkOutputs } from '../../src/cli/outputs.js';
import { jsonPieces, toJson } from '../../src/formats/json.js';
import { MARKET } from '../plugins/support.js';
import { MAIN, folderWith } from '../support/cli.js';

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
async function check(line: string) {
  const folder = folderWith(FILES);
  symlinkSync(join(folder, 'm.yaml'), join(folder, 'soft'));
  linkSync(join(folder, 'm.yaml'), join(folder, 'hard'));
  const [name, ...args] = line
    .split(' ')
    .map((word) => word.replaceAll('@', `${folder}/`).replaceAll('~', ' '));
  const { options, registeredArguments } = await COMMANDS.find((each) => each.name === name).load();
  const command = new Command().exitOverride();
  for (const option of options) command.addOption(option);
  for (const argument of registeredArguments) command.addArgument(argument);
  checkOutputs(command.action(() => {}).parse(args, { from: 'user' }));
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
  return { stdout, stderr, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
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
