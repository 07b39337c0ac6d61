// Has esbuild join a module and what it imports. No other code reads an import or TypeScript.
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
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
export function build(folder: string, source: string, options: Esbuild.BuildOptions): BundledCode {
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
