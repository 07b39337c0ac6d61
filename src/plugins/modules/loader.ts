// Runs a compiled module in Node.
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { packageFile } from '../../formats/package.js';
import { RUNNER, type Compiled } from '../../prover/realm/compiled.js';
import { isSupplied } from './bundle.js';
import { compile } from './compile.js';
import { namespaceOf } from './interop.js';
import { resolveImport } from './resolve.js';

const ours = createRequire(packageFile('package.json'));

function pathOf(specifier: string, from: string): string {
  const found = resolveImport(specifier, from);
  return found ?? (isSupplied(specifier) ? ours : createRequire(from)).resolve(specifier);
}

function urlOf(specifier: string, from: string): string {
  if (isBuiltin(specifier) || /^(data|file):/.test(specifier)) return specifier;
  return /^\.\.?\//.test(specifier)
    ? new URL(specifier.replace(/[%#?]/g, encodeURIComponent), pathToFileURL(from)).href
    : pathToFileURL(pathOf(specifier, from)).href;
}

/** What a file sees as `import.meta`, `import()` and `require`. */
function surroundingsOf(filename: string): { import(specifier: unknown): Promise<unknown> } {
  const surroundings = {
    filename,
    dirname: dirname(filename),
    url: pathToFileURL(filename).href,
    require: createRequire(filename),
    resolve: (specifier: string) => urlOf(specifier, filename),
    async import(specifier: unknown): Promise<unknown> {
      const url = urlOf(String(specifier), filename);
      const path = url.startsWith('file:') ? fileURLToPath(url) : '';
      // It was named only as the code ran, and Node could not read it.
      if (/\.([cm]?ts|json)$/.test(path)) return (await prepare(compile(path), path))();
      const namespace: unknown = await import(url);
      const common = ours.cache[path];
      return common ? namespaceOf(common.exports) : namespace;
    },
  };
  return surroundings;
}

/**
 * Loads what was left to Node. The function that it returns runs the module's own code and gives
 * its exports: at once, unless the module awaits. `filename` is how a stack will name the code.
 */
export async function prepare(compiled: Compiled, filename: string): Promise<() => unknown> {
  const { entry, code, imports, awaits } = compiled;
  const main = surroundingsOf(entry);
  const own = createRequire(entry);
  let exports: unknown;
  const scope: Record<string, unknown> = {
    [RUNNER]: { ...main, at: surroundingsOf, loaded: (all: unknown) => (exports = all) },
    require: Object.assign(
      (name: string): unknown => own(isSupplied(name) ? pathOf(name, entry) : name),
      { cache: own.cache },
    ),
  };
  for (const { specifier, name, member } of imports) {
    const namespace = (await main.import(specifier)) as Record<string, unknown>;
    if (name) scope[name] = member === undefined ? namespace : namespace[member];
  }
  const body = awaits ? `return (async () => {${code}\n})()` : code;
  const run = compileFunction(body, Object.keys(scope), { filename });
  return () => {
    const finished = Reflect.apply(run, undefined, Object.values(scope)) as Promise<void>;
    return awaits ? finished.then(() => exports) : exports;
  };
}
