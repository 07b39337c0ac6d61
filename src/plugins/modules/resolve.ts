// What one import in a user's file refers to, as the compiler sees it.
import { dirname, resolve } from 'node:path';
import type { BuildOptions } from 'esbuild';
import { build } from './bundle.js';

const ENDINGS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx', '.json', '.node'];
const UNREAD = Object.fromEntries(ENDINGS.map((ending) => [ending, 'empty' as const]));

export type Way = 'import' | 'require';

/** A real path, or undefined for one of Node's modules, or one that is not there. */
export function resolveImport(
  specifier: string,
  from: string,
  way: Way = 'import',
  options?: BuildOptions,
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
