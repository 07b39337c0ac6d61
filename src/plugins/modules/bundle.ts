// Has esbuild join a module and what it imports. No other code reads an import or TypeScript.
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import type * as Esbuild from 'esbuild';
import { RUNNER } from '../../prover/realm/compiled.js';

/** Stands for the file that it is written in, until that is looked up in the source map. */
export const HERE = '__bluffboxHere';
/** They talk to Bluffbox, which supplies them where the user has not installed her own. */
const SUPPLIED = ['bluffbox', 'rxjs', 'xstate'];

export const isSupplied = (specifier: string): boolean =>
  SUPPLIED.includes(specifier.split('/')[0]!);

export interface BundledCode {
  readonly text: string;
  readonly sourceMap: string;
  /** By their paths from the entry's folder. */
  readonly inputs: Esbuild.Metafile['inputs'];
}

export class CompileError extends Error {
  constructor(
    message: string,
    readonly path: string,
    readonly line: number | undefined,
  ) {
    super(message);
  }
}

/** Resolves as Node does, and keeps every import for its effects, whatever a package.json says. */
function build(folder: string, source: string, options: Esbuild.BuildOptions): BundledCode {
  // Loaded late, since most commands compile nothing.
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof Esbuild;
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: source, resolveDir: folder },
    absWorkingDir: folder,
    outfile: 'bundle',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'es2023',
    conditions: [],
    mainFields: ['main'],
    ignoreAnnotations: true,
    legalComments: 'none',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    ...options,
    write: false,
    metafile: true,
  });
  const [map, code] = outputFiles;
  return { text: code!.text, sourceMap: map!.text, inputs: metafile.inputs };
}

/** Where Node looks for the packages of a file, apart from any that holds the file itself. */
export function packageFoldersOf(file: string): string[] {
  const folders = createRequire(file).resolve.paths('package') ?? [];
  return folders.map((folder) => folder + sep).filter((folder) => !file.startsWith(folder));
}

/** `leftOut` are patterns for the imports that stay imports. */
export function bundle(
  entry: string,
  leftOut: readonly string[],
  packages?: 'external',
): BundledCode {
  const folder = dirname(entry);
  const source = `import * as all from ${JSON.stringify(entry)}; ${RUNNER}.loaded(all);`;
  try {
    return build(folder, source, {
      external: [...SUPPLIED, '*.node', ...leftOut],
      packages,
      define: {
        __dirname: `${HERE}.dirname`,
        __filename: `${HERE}.filename`,
        'import.meta': HERE,
        'require.resolve': `${HERE}.require.resolve`,
      },
    });
  } catch (error) {
    const [first] = (error as Partial<Esbuild.BuildFailure>).errors ?? [];
    if (!first) throw error;
    const { file, line } = first.location ?? {};
    throw file && file !== '<stdin>'
      ? new CompileError(first.text, join(folder, file), line)
      : new CompileError(first.text, entry, undefined);
  }
}

const ENDINGS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx', '.json', '.node'];
const UNREAD = Object.fromEntries(ENDINGS.map((ending) => [ending, 'empty' as const]));

type Way = 'import' | 'require';

/** What one import refers to: a real path, or undefined for one of Node's modules, or one that is not there. */
export function resolveImport(
  specifier: string,
  from: string,
  way: Way = 'import',
  options?: Esbuild.BuildOptions,
): string | undefined {
  const folder = dirname(from);
  try {
    const source = `${way}(${JSON.stringify(specifier)})`;
    const [found] = build(folder, source, { loader: UNREAD, ...options }).inputs['<stdin>']!
      .imports;
    return found!.external ? undefined : resolve(folder, found!.path);
  } catch {
    return undefined;
  }
}

/** The same, but undefined for a package too. Stored fingerprints rest on where this line is drawn. */
export function resolveLocal(specifier: string, from: string, way: Way): string | undefined {
  const path = resolveImport(specifier, from, way);
  if (path === undefined || specifier.startsWith('.')) return path;
  // A linked package lies outside node_modules, and one in a workspace may be TypeScript.
  const isLinked =
    !/^([/#]|[a-z]:[\\/])/i.test(specifier) &&
    !/\.[cm]?tsx?$/i.test(path) &&
    path === resolveImport(specifier, from, way, { tsconfigRaw: {} });
  return isLinked || /[\\/]node_modules[\\/]/.test(path) ? undefined : path;
}
