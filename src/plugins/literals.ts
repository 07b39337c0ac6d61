// The numbers and names that are written in a user's code, in whatever language. A fuzzer calls them a dictionary.
import { readFileSync, statSync } from 'node:fs';
import type { Dictionary } from '../kinds/generation/dictionary.js';
import { localImportsOf } from './local-files.js';

const NUMBER = /(?<![\w.$])(0x[\da-f]+|\d[\d_]*(\.\d+)?(e[-+]?\d+)?)/gi;
// A comment, a string or a regular expression: whichever starts first.
const TOKEN =
  /\/\/.*|(?:^|\s)#\s.*|\/\*[^]*?\*\/|"""[^]*?"""|(["'`])((?:\\.|(?!\1)[^\\\n])*)\1|(?<=(?:[(,=:!&|?[]|=>|\breturn)\s{0,4})\/((?:\\.|[^\\/\n])+)\//gm;
const NAME = /^[\p{L}\p{N}_@.#:/ -]{1,40}$/u;
const NO_NAME = /^\.{1,2}\/|^node:|^__|^\s*$|(\S+\s+){3}/;
const MOST_BYTES = 200_000;
// Of each, since a table of data would leave no time for any one entry.
const MOST_ENTRIES = 64;

/** Above 0 and wherever they are written, since one in a string may be parsed. */
export function numbersIn(code: string): number[] {
  const numbers = (code.match(NUMBER) ?? []).map((text) => Number(text.replaceAll('_', '')));
  return [...new Set(numbers)].filter((number) => number > 0 && number < Infinity);
}

/** A pattern once for each of its alternatives, as far as the first group goes. */
function alternativesOf(pattern: string): string[] {
  const [group = '', options = ''] = /\((?:\?:)?([^()]*)\)/.exec(pattern) ?? [];
  return options
    .split('|')
    .flatMap((option) => exampleOf(pattern.replace(group, () => option)).split('|'));
}

/** Text that a simple pattern matches. Plain text stays as it is. */
function exampleOf(pattern: string): string {
  const classes: Record<string, string> = { d: '1', w: 'a', s: ' ', b: '' };
  return pattern
    .replace(/\$\{[^}]*\}|^\^|\$$|\?:/g, '')
    .replace(/\(([^|()]*)[^()]*\)/g, '$1')
    .replace(/\[(\\?[^\]])[^\]]*\]/g, '$1')
    .replace(/(\\?.)(?:[+*?]|\{(\d{1,2})[,\d]*\})/g, (_, one: string, times = '1') =>
      one.repeat(Number(times)),
    )
    .replace(/\\(.)/g, (_, letter: string) => classes[letter] ?? letter);
}

export function dictionaryIn(code: string): Dictionary {
  const texts: string[] = [];
  const bare = code.replace(TOKEN, (_, __, text?: string, pattern?: string) => {
    const literal = text ?? pattern ?? '';
    texts.push(literal);
    return ` ${text ?? ''} `;
  });
  const words = texts
    .flatMap((text) => alternativesOf(text).map(exampleOf))
    .filter((word) => NAME.test(word) && !NO_NAME.test(word));
  return {
    numbers: numbersIn(bare).slice(0, MOST_ENTRIES),
    words: [...new Set(words)].slice(0, MOST_ENTRIES),
  };
}

/** The text of these files and their own imports, without anything as large as a binary. */
export function codeIn(files: readonly string[]): string {
  return files
    .flatMap((file) => [file, ...localImportsOf(file)])
    .filter((file) => statSync(file).size <= MOST_BYTES)
    .map((file) => readFileSync(file, 'utf8'))
    .filter((text) => !text.includes('\0'))
    .join('\n');
}
