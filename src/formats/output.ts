import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { fileError } from './source.js';

/**
 * Puts `text` under the file's name in one step, so that a failure leaves any earlier file as it
 * was. Returns the open descriptor.
 */
function replace(file: string, text: string): number {
  const existing = statSync(file, { throwIfNoEntry: false });
  // A device or pipe cannot be replaced, and a link should stay a link.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? realpathSync(file) : file;
  // A rename would get past a file's write protection.
  if (existing) accessSync(target, constants.W_OK);
  const draft = direct ? target : `${target}.${process.pid}.partial`;
  const descriptor = openSync(draft, 'w');
  try {
    writeFileSync(descriptor, text);
    if (direct) return descriptor;
    if (existing) fchmodSync(descriptor, existing.mode);
    fsyncSync(descriptor);
    renameSync(draft, target);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    if (!direct) rmSync(draft, { force: true });
    throw error;
  }
}

function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError('write', file, error);
  }
}

/** Whole or not at all. */
export function writeWhole(file: string, text: string): void {
  writing(file, () => closeSync(replace(file, text)));
}

export interface LineWriter {
  write(line: string): void;
  close(): void;
}

/** The file appears once its first line is safely written, and grows from there. */
export function startLines(file: string, firstLine: string): LineWriter {
  const descriptor = writing(file, () => replace(file, `${firstLine}\n`));
  return {
    write: (line) => writing(file, () => writeFileSync(descriptor, `${line}\n`)),
    close: () => writing(file, () => closeSync(descriptor)),
  };
}
