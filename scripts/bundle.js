// Builds the command and the threads' entries. Loading hundreds of modules takes several times as long
// as a small command does, so they are joined, with the packages that most need. The rest load when used.
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/bin';
const JOINED = [
  'commander',
  'csv-parse',
  'csv-stringify',
  'fastest-levenshtein',
  'jsonc-parser',
  'rxjs',
  'seedrandom',
  'string-width',
  'xstate',
  'yaml',
  'zod',
];

// What nearly every command needs: its flags, and reading a market and a rule.
const CORE = `import './src/cli/command.ts'; import './src/cli/inputs.ts';`;

// esbuild makes a chunk for each set of lazy imports that share a file, which would cut the core
// into dozens. It stays whole if every lazy import of ours needs all of it.
const wholeCore = {
  name: 'whole-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import'
        ? { namespace: 'lazy', path: `./${relative('.', join(resolveDir, path))}` }
        : undefined,
    );
    onLoad({ namespace: 'lazy', filter: /./ }, ({ path }) => ({
      contents: `${CORE} export * from ${JSON.stringify(path)};`,
      resolveDir: '.',
    }));
  },
};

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

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
rmSync(FOLDER, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    bluffbox: 'src/cli/main.ts',
    'campaign-thread': 'src/tasks/campaign/thread.ts',
    'proof-thread': 'src/commands/prove/thread.ts',
  },
  outdir: FOLDER,
  bundle: true,
  splitting: true,
  plugins: [wholeCore],
  format: 'esm',
  platform: 'node',
  target: 'node20.1',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter(
    (name) => !JOINED.includes(name),
  ),
  // A package's ES modules, where it has them, so that what we do not use is left out.
  mainFields: ['module', 'main'],
  alias: {
    rxjs: './node_modules/rxjs/dist/esm/index.js',
    yaml: './node_modules/yaml/browser/index.js',
  },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // A joined CommonJS package asks for Node's own modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
});
writeFileSync(join(FOLDER, 'LICENSES.md'), licencesOf(Object.keys(metafile.inputs)).join('\n'));
