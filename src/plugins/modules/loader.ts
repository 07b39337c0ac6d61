// Runs a compiled module in Node.
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { compileFunction } from 'node:vm';
import { packageFile } from '../../formats/package.js';
import { RUNNER, type Compiled } from '../../prover/realm/compiled.js';
import { isSupplied, resolveImport } from './bundle.js';
import { compile } from './compile.js';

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

function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return Object(value) === value;
}

/**
 * In Node the default import is `module.exports`. Compilers take `exports.default` instead if the
 * module was compiled from an ES module, and people write for both, so there both readings work.
 */
function defaultOf(exports: Record<PropertyKey, unknown>): unknown {
  if (!exports.__esModule || !('default' in exports)) return exports;
  const inner = exports.default;
  const isPlain = isObject(inner) && Object.getPrototypeOf(inner) === Object.prototype;
  if (!isPlain && typeof inner !== 'function') return inner;
  return new Proxy(inner, {
    get: (own, key): unknown => Reflect.get(key in own ? own : exports, key),
  });
}

/** What `import` sees of a CommonJS module. */
function namespaceOf(exports: unknown): unknown {
  if (types.isModuleNamespaceObject(exports)) return exports;
  if (!isObject(exports)) return { default: exports };
  const fallback = defaultOf(exports);
  return new Proxy(exports, { get: (own, key) => (key === 'default' ? fallback : own[key]) });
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
