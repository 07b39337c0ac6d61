import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../market/input/errors.js';

/** A folder stands for the markets in it and below it. */
export function filesIn(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!isFolder(path)) return path;
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter(
        (name) =>
          /\.(ya?ml|json|[ct]sv|[st]o[ci]|cats?|txt)$/i.test(name) &&
          !/(^|[\\/])(\.|node_modules)/.test(name),
      )
      .sort();
    if (names.length === 0) throw new InputError('this folder holds no markets', { file: path });
    return names.map((name) => join(path, name));
  });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
