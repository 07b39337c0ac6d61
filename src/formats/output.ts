import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { codeOf } from '../market/validation/errors.js';
import { fileError } from './source.js';

const [STDOUT, STDERR] = [1, 2];

/** The program that read our standard output, such as `head`, has seen enough. That is no fault. */
export class ReaderLeft extends Error {}

function streamOf(file: Stats | undefined): number | undefined {
  return [STDOUT, STDERR].find((descriptor) => {
    const { dev, ino } = fstatSync(descriptor);
    return file?.ino === ino && file.dev === dev;
  });
}

function close(descriptor: number): void {
  if (descriptor > STDERR) closeSync(descriptor);
}

/**
 * Puts `text` under the file's name in one step, so that a failure leaves any earlier file as it
 * was. Returns the open descriptor.
 */
function replace(file: string, text: string | Buffer): number {
  const existing = statSync(file, { throwIfNoEntry: false });
  // As with `--log /dev/stdout > file`: replacing that file would lose all that we print.
  const stream = existing?.isFile() ? streamOf(existing) : undefined;
  if (stream !== undefined) {
    writeFileSync(stream, text);
    return stream;
  }
  // A device or pipe cannot be replaced, and a link should stay a link.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? realpathSync(file) : file;
  // A rename would get past a file's write protection.
  if (existing) accessSync(target, constants.W_OK);
  // The libraries for this overlook a write that ends early, as on a full disk.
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
    if (codeOf(error) === 'EPIPE' && streamOf(statSync(file)) === STDOUT) throw new ReaderLeft();
    throw fileError('write', file, error);
  }
}

/** Whole or not at all. */
export function writeWhole(file: string, text: string | Buffer): void {
  writing(file, () => close(replace(file, text)));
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
    close: () => writing(file, () => close(descriptor)),
  };
}
