import { chmodSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { fileError } from '../../formats/source.js';
import { digestOf } from '../../plugins/fingerprint.js';

/** For a file that holds people's lists, and that nobody asked for by name. */
export const OWNER_ONLY = 0o600;

/** Saves a scenario under a name that comes from its content, and never in place of another file. */
export function saveAsNew(stem: string, text: string, mode?: number): string {
  for (let copy = 1; ; copy++) {
    const file = `${stem}-${digestOf(text).slice(0, 8)}${copy > 1 ? `-${copy}` : ''}.yaml`;
    try {
      const taken = lstatSync(file, { throwIfNoEntry: false });
      if (!taken) writeFileSync(file, text, { flag: 'wx', mode });
      else if (!taken.isFile() || readFileSync(file, 'utf8') !== text) continue;
      else if (mode) chmodSync(file, mode);
      return file;
    } catch (error) {
      throw fileError('write', file, error);
    }
  }
}
