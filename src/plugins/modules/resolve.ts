// What an import in a user's file refers to: one of Node's modules, a package, or a file of her own.
import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Jiti, createJiti } from 'jiti';

export type Target =
  | { readonly kind: 'node'; readonly path: string }
  | { readonly kind: 'package'; readonly path: string }
  | { readonly kind: 'local'; readonly path: string };

const require = createRequire(import.meta.url);

/** jiti resolves and compiles for us. It is slow to load, and plain CommonJS may never need it. */
export function jitiAt(file: string, tsconfigPaths = false): Jiti {
  const jiti = require('jiti') as { createJiti: typeof createJiti };
  return jiti.createJiti(file, { interopDefault: false, fsCache: false, tsconfigPaths });
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/i.test(path);
}

function pathBy(jiti: Jiti, specifier: string, how: 'import' | 'require'): string {
  const found = how === 'import' ? jiti.esmResolve(specifier) : jiti.resolve(specifier);
  return realpathSync(found.startsWith('file:') ? fileURLToPath(found) : found);
}

function unlessMissing(find: () => string): string | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}

/** As in Node, and also through tsconfig's `paths`, without an extension, or by `.js` for `.ts`. */
export function resolveImport(
  specifier: string,
  from: string,
  how: 'import' | 'require' = 'import',
): Target {
  if (isBuiltin(specifier) || specifier.startsWith('data:'))
    return { kind: 'node', path: specifier };
  const plain = (): string => pathBy(jitiAt(from), specifier, how);
  const isBare = !/^([./#]|file:|[a-z]:[\\/])/i.test(specifier);
  const mapped = specifier.startsWith('.')
    ? undefined
    : unlessMissing(() => pathBy(jitiAt(from, true), specifier, how));
  const path = mapped ?? plain();
  // A linked package lies outside node_modules, and one in a workspace may be TypeScript.
  const isPackage =
    (isBare && !isTypeScript(path) && path === unlessMissing(plain)) ||
    (!specifier.startsWith('.') && /[\\/]node_modules[\\/]/.test(path));
  return { kind: isPackage ? 'package' : 'local', path };
}
