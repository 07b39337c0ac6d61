import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../market/validation/errors.js';

/** The markets in a folder and below it. */
export function marketsUnder(path: string): string[] {
  if (!isFolder(path)) return [];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter(
      (name) =>
        /\.(ya?ml|json|[ct]sv|[st]o[ci]|cats?|txt)$/i.test(name) &&
        !/(^|[\\/])(\.|node_modules)/.test(name),
    )
    .sort()
    .map((name) => join(path, name));
}

/** A folder stands for its markets. */
export function filesIn(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!isFolder(path)) return path;
    const files = marketsUnder(path);
    if (files.length === 0) throw new InputError('this folder holds no markets', { file: path });
    return files;
  });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
