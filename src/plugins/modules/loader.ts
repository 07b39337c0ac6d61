// Runs a user's module. Packages are left to Node. Her own files are read anew for each load, since
// Node never forgets a module, and they run synchronously if they can, so that a timer can stop them.
import { createRequire } from 'node:module';
import { dirname, extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compile, type Compiled } from './compile.js';
import { namespaceOf } from './interop.js';
import { jitiAt, resolveImport, type Target } from './resolve.js';

const nodeRequire = createRequire(import.meta.url);

interface LocalModule {
  readonly compiled: Compiled;
  readonly module: { exports: unknown };
  hasStarted: boolean;
  /** Settles when a run that awaits is over. */
  finished?: unknown;
}

function isOurs({ kind, path }: Target): boolean {
  return kind === 'local' && extname(path) !== '.node';
}

async function importWithNode({ kind, path }: Target): Promise<unknown> {
  if (kind === 'node') return import(path);
  const namespace = await jitiAt(path).import(path);
  const common = nodeRequire.cache[path];
  return common ? namespaceOf(common.exports) : namespace;
}

export class Loader {
  private readonly locals = new Map<string, LocalModule>();
  private readonly packages = new Map<string, unknown>();

  constructor(private readonly onFile: (path: string) => void) {}

  /** Compiles a file and all that it imports, and loads the packages. Does any of them await? */
  async prepare(path: string, seen = new Set<string>()): Promise<boolean> {
    if (seen.has(path)) return false;
    seen.add(path);
    const { imports, awaitsAtTopLevel } = this.local(path).compiled;
    let awaits = awaitsAtTopLevel;
    for (const target of imports.map((specifier) => resolveImport(specifier, path))) {
      if (isOurs(target)) awaits = (await this.prepare(target.path, seen)) || awaits;
      else this.packages.set(target.path, await importWithNode(target));
    }
    return awaits;
  }

  importNow(path: string): unknown {
    this.start(path);
    return this.namespace(path);
  }

  /** `waiting` are the files whose imports led here. */
  async importLater(path: string, waiting: readonly string[] = []): Promise<unknown> {
    this.start(path, [...waiting, path]);
    if (!waiting.includes(path)) await this.local(path).finished;
    return this.namespace(path);
  }

  private local(path: string): LocalModule {
    if (!this.locals.has(path)) {
      this.onFile(path);
      this.locals.set(path, {
        compiled: compile(path),
        module: { exports: {} },
        hasStarted: false,
      });
    }
    return this.locals.get(path)!;
  }

  private namespace(path: string): unknown {
    const { compiled, module } = this.local(path);
    return compiled.hasExports ? module.exports : namespaceOf(module.exports);
  }

  /** Only once: a cycle of imports sees what there is so far. With `waiting`, it may await. */
  private start(path: string, waiting?: readonly string[]): void {
    const local = this.local(path);
    if (local.hasStarted) return;
    local.hasStarted = true;
    const { compiled, module } = local;
    // The compiler writes `require` for an import that it does not await.
    const require = (specifier: string): unknown =>
      !waiting && compiled.imports.includes(specifier)
        ? this.imported(resolveImport(specifier, path))
        : this.required(resolveImport(specifier, path, 'require'));
    const scope = {
      exports: module.exports,
      require: Object.assign(require, createRequire(path)),
      module: Object.assign(module, { id: path, filename: path, require }),
      __filename: path,
      __dirname: dirname(path),
      jitiImport: async (specifier: unknown) => {
        const target = resolveImport(String(specifier), path);
        return isOurs(target) ? this.importLater(target.path, waiting) : importWithNode(target);
      },
      jitiESMResolve(specifier: string) {
        const target = resolveImport(specifier, path);
        return target.kind === 'node' ? target.path : pathToFileURL(target.path).href;
      },
    };
    try {
      local.finished = compiled.run(scope, waiting !== undefined);
    } catch (error) {
      this.locals.delete(path);
      throw error;
    }
  }

  private imported(target: Target): unknown {
    if (isOurs(target)) return this.importNow(target.path);
    // A file that came by `require` was not prepared.
    return this.packages.get(target.path) ?? namespaceOf(this.required(target));
  }

  private required(target: Target): unknown {
    const { kind, path } = target;
    if (!isOurs(target)) return kind === 'node' ? nodeRequire(path) : jitiAt(path)(path);
    this.start(path);
    return this.local(path).module.exports;
  }
}
