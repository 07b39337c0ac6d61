// Turns one of a user's files into a function that runs it. Its lines keep their numbers.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { isTypeScript, jitiAt } from './resolve.js';

/** CommonJS's five, and the two that jiti writes for `import()` and `import.meta.resolve`. */
const SCOPE = [
  'exports',
  'require',
  'module',
  '__filename',
  '__dirname',
  'jitiImport',
  'jitiESMResolve',
] as const;

export type Scope = Record<(typeof SCOPE)[number], unknown>;

export interface Compiled {
  /** It has `export`s, as opposed to `module.exports`. */
  readonly hasExports: boolean;
  /** Those of its `import` and `export … from` statements, without imports of types. */
  readonly imports: readonly string[];
  readonly awaitsAtTopLevel: boolean;
  /** With `async` it awaits each of its imports, and returns a promise. */
  run(scope: Scope, async: boolean): unknown;
}

export class CompileError extends Error {
  constructor(
    message: string,
    readonly path: string,
    readonly line: number,
  ) {
    super(message);
  }
}

interface BabelPath {
  readonly type: string;
  readonly node: { readonly source?: { readonly value: string } | null; readonly await?: boolean };
  getFunctionParent(): unknown;
}

function runner(code: string, filename: string): (scope: Scope) => unknown {
  const body = compileFunction(code, SCOPE, { filename });
  return (scope) =>
    Reflect.apply(
      body,
      scope.exports,
      SCOPE.map((name) => scope[name]),
    ) as unknown;
}

function transform(source: string, path: string, async: boolean, visitor: object = {}): string {
  const options = { ts: isTypeScript(path), async, babel: { plugins: [{ visitor }] } };
  const code = jitiAt(path).transform({ source, filename: path, ...options });
  const [, failure] = /^exports\.__JITI_ERROR__ = (.*)/s.exec(code) ?? [];
  if (failure === undefined) return code;
  const { message, line } = JSON.parse(failure) as { message: string; line: number };
  throw new CompileError(message, path, line);
}

function compileModule(source: string, path: string): Compiled {
  const facts = { hasExports: false, imports: [] as string[], awaitsAtTopLevel: false };
  const code = transform(source, path, false, {
    'ImportDeclaration|ExportDeclaration'({ type, node }: BabelPath) {
      facts.hasExports ||= type !== 'ImportDeclaration';
      if (node.source) facts.imports.push(node.source.value);
    },
    'AwaitExpression|ForOfStatement'(at: BabelPath) {
      const awaits = at.type === 'AwaitExpression' || at.node.await === true;
      facts.awaitsAtTopLevel ||= awaits && !at.getFunctionParent();
    },
  });
  const awaiting = (): string => `return (async () => {${transform(source, path, true)}\n})()`;
  return { ...facts, run: (scope, async) => runner(async ? awaiting() : code, path)(scope) };
}

export function compile(path: string): Compiled {
  const source = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  const plain = { hasExports: false, imports: [], awaitsAtTopLevel: false };
  if (/\.json$/i.test(path))
    return {
      ...plain,
      run: runner(`module.exports = JSON.parse(${JSON.stringify(source)})`, path),
    };
  if (!isTypeScript(path) && !/\.mjs$/i.test(path) && !/\b(import|await)\s*\(/.test(source)) {
    try {
      return { ...plain, run: runner(source, path) };
    } catch {
      // It is no CommonJS. If it is no module either, the compiler says where.
    }
  }
  return compileModule(source, path);
}
