// Joins the quick commands in dist/ into the one script that src/cli/bundle.ts runs. The modules
// stay beside it, for the library, the other commands, threads and the prover.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE, COMPILED } from '../dist/cli/bundle.js';
import { COMMANDS } from '../dist/cli/command-list.js';

const DIST = dirname(dirname(BUNDLE));
// V8 compiles a function when it is first called, so these decide what is kept compiled.
const REHEARSALS = ['--help', 'allocate lecture', 'run road-salt', 'allocate supervisors-limit'];

/** A module goes on finding files, and what it imports late, from its own place. */
function asInBundle(path) {
  const place = JSON.stringify(relative(DIST, path).split(sep).join('/'));
  const unused = COMMANDS.filter(({ quick }) => !quick).map(({ name }) => name);
  return (
    readFileSync(path, 'utf8')
      .replaceAll('import.meta.url', `new URL(${place}, DIST).href`)
      .replace(/\bimport\((?!'\.)/g, 'importWithNode(')
      .replace(new RegExp(`import\\('./commands/(${unused.join('|')}).js'\\)`, 'g'), 'undefined')
      // Only in these forms can the parts that we do not use be left out.
      .replace("import { Subject } from 'rxjs'", "import { Subject } from 'rxjs/internal/Subject'")
      .replace("import { z } from 'zod'", "import * as z from 'zod'")
  );
}

/** Slow to load and seldom called, so each is loaded at its first call. */
const ON_FIRST_CALL = {
  'string-width': ['default'],
  crypto: ['randomBytes'],
  'node:child_process': ['spawn'],
};

function setup({ onResolve, onLoad }) {
  onResolve({ filter: /^[^.]/ }, ({ path, importer, namespace }) => {
    const isOthers = path === 'string-width' || importer.includes('node_modules');
    if (namespace === 'file' && isOthers && Object.hasOwn(ON_FIRST_CALL, path))
      return { path, namespace: 'late' };
  });
  onLoad({ filter: /./, namespace: 'late' }, ({ path }) => ({
    resolveDir: DIST,
    contents: ON_FIRST_CALL[path]
      .map(
        (name) => `const _${name} = (...args) => require('${path}').${name}(...args);
        export { _${name} as ${name} };`,
      )
      .join('\n'),
  }));
  onLoad({ filter: /\.js$/ }, ({ path }) =>
    path.startsWith(DIST + sep) ? { contents: asInBundle(path) } : undefined,
  );
}

function licencesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /.*node_modules\/(@.+?\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders].map((folder) => {
    const names = readdirSync(folder);
    const file = [/^licen[cs]e/i, /^readme/i].flatMap((like) =>
      names.filter((name) => like.test(name)),
    )[0];
    return `# ${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
}

const { outputFiles, metafile } = await build({
  entryPoints: [join(DIST, 'cli/start.js')],
  bundle: true,
  platform: 'node',
  target: 'node20.1',
  mainFields: ['module', 'main'],
  conditions: ['module', 'es2015'],
  banner: { js: '(function (require, importWithNode, DIST) {' },
  footer: { js: '})' },
  metafile: true,
  write: false,
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [{ name: 'bluffbox', setup }],
});
// V8 keeps an ASCII script in half the space, and reads it faster.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
const script = outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped);

rmSync(dirname(BUNDLE), { recursive: true, force: true });
mkdirSync(dirname(BUNDLE));
writeFileSync(BUNDLE, script);
writeFileSync(
  join(dirname(BUNDLE), 'LICENSES.md'),
  licencesOf(Object.keys(metafile.inputs)).join('\n'),
);
writeFileSync(COMPILED, '');
const rehearse = fileURLToPath(new URL('rehearse.js', import.meta.url));
for (const line of REHEARSALS)
  execFileSync(process.execPath, [rehearse, ...line.split(' ')], { cwd: DIST });
