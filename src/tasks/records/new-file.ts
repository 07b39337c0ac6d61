import { chmodSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { fileError } from '../../formats/source.js';
import { digestOf } from '../../plugins/fingerprint.js';

/** For a file that holds people's lists, and that nobody asked for by name. */
export const OWNER_ONLY = 0o600;

/** Never in place of another file: a name that is taken gets a number. */
export function saveUnderFreeName(
  stem: string,
  ending: string,
  bytes: Buffer,
  mode?: number,
): string {
  for (let copy = 1; ; copy++) {
    const file = `${stem}${copy > 1 ? `-${copy}` : ''}${ending}`;
    try {
      const taken = lstatSync(file, { throwIfNoEntry: false });
      if (!taken) writeFileSync(file, bytes, { flag: 'wx', mode });
      else if (!taken.isFile() || !readFileSync(file).equals(bytes)) continue;
      else if (mode) chmodSync(file, mode);
      return file;
    } catch (error) {
      throw fileError('write', file, error);
    }
  }
}

/** Saves a market under a name that comes from its content. */
export function saveAsNew(
  stem: string,
  content: string | Buffer,
  mode?: number,
  ending = '.yaml',
): string {
  const name = `${stem}-${digestOf(content).slice(0, 8)}`;
  return saveUnderFreeName(name, ending, Buffer.from(content), mode);
}
