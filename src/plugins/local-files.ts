// The files that make up a user's code, found without running it. A mention in a comment counts
// too, which errs on the safe side, and an import whose name is computed does not.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { resolveLocal } from './modules/bundle.js';

const SCRIPT_IMPORT = /\b(from|import|require)\s*\(?\s*(["'`])([^"'`\n]+)\2/g;
const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|.*)/gm;
const COMMAND_WORD = /(>\s*)?(?:"([^"]*)"|'([^']*)'|((?:\\.|[^\s"'<>|&;()=])+))/g;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isModulePath(text: string): boolean {
  return /\.[cm]?[jt]s$/i.test(text);
}

function scriptImports(source: string, from: string): string[] {
  return [...source.matchAll(SCRIPT_IMPORT)].flatMap(
    ([, word, , specifier]) =>
      resolveLocal(specifier!, from, word === 'require' ? word : 'import') ?? [],
  );
}

/** Python looks beside the script that it was given, and for `.name` beside the importing file. */
function pythonImports(source: string, from: string, script: string): string[] {
  return [...source.matchAll(PYTHON_IMPORT)].flatMap(([, parent = '', list]) => {
    const dots = /^\.*/.exec(parent)![0].length;
    const root = dots > 0 ? join(from, '../'.repeat(dots)) : dirname(script);
    return list!.split(',').flatMap((item) => {
      const parts = `${parent}.${/[\w.]+/.exec(item)?.[0] ?? ''}`.split('.').filter(Boolean);
      return parts
        .map((_, at) => join(root, ...parts.slice(0, at + 1)))
        .flatMap((stem) => [`${stem}.py`, join(stem, '__init__.py')]);
    });
  });
}

function importsOf(path: string, entry: string): string[] {
  const isPython = path.endsWith('.py');
  if (!isPython && !isModulePath(path)) return [];
  try {
    const source = readFileSync(path, 'utf8');
    return isPython ? pythonImports(source, path, entry) : scriptImports(source, path);
  } catch {
    // Whoever needs its content reports this.
    return [];
  }
}

/** A JavaScript, TypeScript or Python file's own imports, however deep, as real paths. No packages. */
export function localImportsOf(file: string): string[] {
  if (!isFile(file)) return [];
  const entry = realpathSync(file);
  const paths = new Set([entry]);
  for (const path of paths)
    for (const found of importsOf(path, entry).filter(isFile)) paths.add(realpathSync(found));
  return [...paths].slice(1);
}

/** A shell command with each file that it reads put through `replace`. */
export function replaceFilesIn(command: string, replace: (file: string) => string): string {
  return command.replace(
    COMMAND_WORD,
    (word, output?: string, ...forms: (string | undefined)[]) => {
      const path = forms[0] ?? forms[1] ?? forms[2]!.replace(/\\ /g, ' ');
      return output === undefined && isFile(path) ? replace(path) : word;
    },
  );
}

export function filesNamedIn(command: string): string[] {
  const files: string[] = [];
  replaceFilesIn(command, (file) => String(files.push(file)));
  return files;
}
