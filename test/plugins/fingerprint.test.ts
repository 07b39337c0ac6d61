import { realpathSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fingerprintOf } from '../../src/plugins/fingerprint.js';
import { localImportsOf } from '../../src/plugins/local-files.js';
import { folderWith } from '../support/cli.js';

const FILES = {
  'rule.ts': 'import { a } from "./lib/a.js";\nimport fs from "fs";\nimport "package";\n',
  'lib/a.ts': 'export * from "@/b";\nconst data = require("../data.json");\n',
  'lib/b.ts': 'await import("../rule.js");\n',
  'data.json': '1\n',
  'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}',
  'node_modules/package/index.js': '',
  'rule.py': 'import json, helper as h\nfrom parts import (\n  order,\n)\n',
  'helper.py': '',
  'parts/__init__.py': '',
  'parts/order.py': 'from . import ties\n',
  'parts/ties.py': '',
  'unused.py': '',
};

test.each([
  ['rule.ts', ['lib/a.ts', 'lib/b.ts', 'data.json']],
  ['rule.py', ['helper.py', 'parts/__init__.py', 'parts/order.py', 'parts/ties.py']],
])('the local imports of %s', (file, imports) => {
  const folder = realpathSync(folderWith(FILES));
  expect(localImportsOf(join(folder, file)).map((path) => relative(folder, path))).toEqual(imports);
});

describe.each([
  ['module', (folder: string) => ({ file: `${folder}/rule.ts` }), ['rule.ts', 'lib/b.ts']],
  [
    'command',
    (folder: string) => ({ command: `python3 "${folder}/rule.py" --with=${folder}/data.json` }),
    ['rule.py', 'parts/ties.py', 'data.json'],
  ],
])('the fingerprint of a %s', (kind, sourceIn, parts) => {
  const of = (files: Record<string, string>) =>
    fingerprintOf({ kind, ...sourceIn(folderWith(files)) });

  test('ignores its path, line ends, packages and other files', () => {
    const texts = Object.entries(FILES).map(([name, text]) => [name, text.replace(/\n/g, '\r\n')]);
    const others = { 'unused.py': 'edited', 'node_modules/package/index.js': 'edited' };
    expect(of({ ...Object.fromEntries(texts), ...others })).toBe(of(FILES));
  });

  test.each(parts)('follows %s', (name) => {
    expect(of({ ...FILES, [name]: `${FILES[name]} ` })).not.toBe(of(FILES));
  });
});

test('a command’s log is no part of it', () => {
  const folder = folderWith({ log: 'first' });
  const source = { kind: 'command', command: `rule 2> ${folder}/log >>${folder}/log` } as const;
  const before = fingerprintOf(source);
  writeFileSync(`${folder}/log`, 'more');
  expect(fingerprintOf(source)).toBe(before);
});
