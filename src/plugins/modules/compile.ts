// Turns a module into one function body, which both Node and the prover run. A function, unlike a
// module, can be stopped by a timer, and is forgotten, so that each load reads the files anew.
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type * as Acorn from 'acorn';
import type { AnyNode, ImportDeclaration } from 'acorn';
import { Origins, RUNNER, type Compiled, type Import } from '../../prover/realm/compiled.js';
import { childrenOf, isFunction, isStrictBody } from '../../prover/realm/syntax.js';
import { CompileError, HERE, bundle, packageFoldersOf, type BundledCode } from './bundle.js';

// Node loads a larger package faster than we can read it, and no proof would get through it.
const MOST_CHARACTERS = 2e6;

interface Linked extends Compiled {
  /** The files that ask where they lie, or load what they name only as they run. */
  readonly rooted: ReadonlySet<string | undefined>;
}

function importsIn({ source, specifiers }: ImportDeclaration): Import[] {
  const specifier = source.value as string;
  const bindings = specifiers.map((each): Import => {
    const { name } = each.local;
    if (each.type === 'ImportNamespaceSpecifier') return { specifier, name };
    if (each.type === 'ImportDefaultSpecifier') return { specifier, name, member: 'default' };
    const { imported } = each;
    return { specifier, name, member: 'name' in imported ? imported.name : String(imported.value) };
  });
  return [{ specifier }, ...bindings];
}

/** Takes out of a bundle what only a module may hold. Every line keeps its number. */
function link({ text, sourceMap, inputs }: BundledCode, entry: string, ownFiles: string[]): Linked {
  const folder = dirname(entry);
  const origins = new Origins({ entry, sourceMap });
  // Loaded late, since most commands compile nothing.
  const { parse } = createRequire(import.meta.url)('acorn') as typeof Acorn;
  const program = parse(text, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  const requireName = /^var (__require\d*) = .*\(\(x\) => typeof require/m.exec(text)?.[1];
  const imports: Import[] = [];
  const required: string[] = [];
  const rooted = new Set<string | undefined>();
  let [code, copied, awaits, isStrict] = ['', 0, false, true];

  function replace(start: number, end: number, by: string): void {
    code += text.slice(copied, start) + by + text.slice(start, end).replace(/[^\n]/g, '');
    copied = end;
  }
  function here({ loc }: AnyNode): string {
    const file = origins.at(loc!.start.line, loc!.start.column)?.file;
    rooted.add(file);
    return `${RUNNER}.at(${JSON.stringify(file ?? entry)})`;
  }
  function visit(node: AnyNode, isAtTop: boolean): void {
    const { type, start, end } = node;
    if (type === 'ImportDeclaration') {
      imports.push(...importsIn(node));
      return replace(start, end, '');
    }
    if (type === 'Identifier' && node.name === HERE) replace(start, end, here(node));
    if (type === 'ImportExpression') {
      const base = node.source.type === 'Literal' ? RUNNER : here(node);
      replace(start, start + 'import'.length, `${base}.import`);
    }
    if (type === 'CallExpression' && 'name' in node.callee && node.callee.name === requireName) {
      const [first] = node.arguments;
      if (first?.type === 'Literal') required.push(String(first.value));
      else replace(start, node.callee.end, `${here(node)}.require`);
    }
    // A CommonJS file becomes a method that is named by its path.
    if (type === 'Property' && node.key.type === 'Literal' && isFunction(node.value))
      isStrict &&=
        inputs[String(node.key.value)]?.format !== 'cjs' || isStrictBody(node.value.body);
    awaits ||= isAtTop && (type === 'AwaitExpression' || ('await' in node && node.await));
    for (const child of childrenOf(node)) visit(child, isAtTop && !isFunction(node));
  }
  visit(program, true);
  code = (isStrict ? '"use strict";' : '') + code + text.slice(copied);
  const files = filesOf(inputs, folder);
  return { entry, code, sourceMap, imports, required, awaits, files, ownFiles, rooted };
}

function filesOf(inputs: BundledCode['inputs'], folder: string): string[] {
  return Object.keys(inputs).flatMap((path) =>
    /^<.*>$|\*/.test(path) ? [] : resolve(folder, path),
  );
}

function withPackages(entry: string, ownFiles: string[]): Compiled | undefined {
  try {
    const whole = bundle(entry, []);
    if (whole.text.length > MOST_CHARACTERS) return undefined;
    const linked = link(whole, entry, ownFiles);
    const isRooted = (file: string): boolean => linked.rooted.has(file) && !ownFiles.includes(file);
    const isNative = linked.required.some((path) => path.endsWith('.node'));
    return isNative || linked.files.some(isRooted) ? undefined : linked;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/**
 * Packages are compiled in, unless one of them needs to lie where it was installed. Then all are
 * left to Node, so that none is loaded twice.
 */
export function compile(entry: string): Compiled {
  const folders = packageFoldersOf(entry).map((folder) => `${folder}*`);
  const own = bundle(entry, folders);
  const ownFiles = filesOf(own.inputs, dirname(entry));
  const hasPackages = Object.values(own.inputs).some(({ imports }) =>
    imports.some(({ external, path }) => external && path.includes('node_modules')),
  );
  return (hasPackages && withPackages(entry, ownFiles)) || link(own, entry, ownFiles);
}

/** With none of its packages. */
export function compileAlone(entry: string): Compiled {
  const own = bundle(entry, [], 'external');
  return link(own, entry, filesOf(own.inputs, dirname(entry)));
}
