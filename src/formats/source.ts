import { createReadStream, readFileSync, statSync } from 'node:fs';
import { InputError, codeOf, located, messageOf, type Place } from '../market/validation/errors.js';
import { decodeText, isArchive } from './encoding.js';
import { LIMITS, checkLimit, type Limit } from './limits.js';

export type Warn = (message: string) => void;

/** Ends a warning that stands for `count` cases. */
export function andMore(count: number): string {
  return count > 1 ? ` (and ${count - 1} more like it)` : '';
}

/** A file's text, with the means to complain about it. */
export class Source {
  constructor(
    readonly file: string,
    readonly text: string,
    private readonly onWarning: Warn = () => {},
    private readonly onNote?: Warn,
    /** A workbook's bytes. It has no text. */
    readonly workbook?: Uint8Array,
  ) {}

  fail(reason: string, line?: number): never {
    throw new InputError(reason, this.at(line));
  }

  warn(message: string, line?: number): void {
    this.onWarning(located(message, this.at(line)));
  }

  /** Says how the file was understood. */
  note(message: string): void {
    this.onNote?.(located(message, this.at()));
  }

  /** Says what was left out. A caller who takes no notes gets it as a warning. */
  noteOmission(message: string): void {
    (this.onNote ?? this.onWarning)(located(message, this.at()));
  }

  at(line?: number): Place {
    return { file: this.file, line };
  }

  placeOfOffset(offset: number): Place {
    let line = 1;
    let start = 0;
    for (let end; (end = this.text.indexOf('\n', start)) >= 0 && end < offset; start = end + 1)
      line++;
    return { file: this.file, line, column: offset - start + 1 };
  }

  checkLimit(limit: Limit, count: number, line?: number): void {
    checkLimit(limit, count, this.at(line));
  }

  /** Counts the matches of a global pattern, which is much quicker than reading what they mark. */
  checkCount(limit: Limit, pattern: RegExp): void {
    const most = LIMITS[limit];
    if (this.text.length <= most) return;
    let count = 0;
    while (count <= most && pattern.test(this.text)) count++;
    if (count > most) this.checkLimit(limit, count, this.placeOfOffset(pattern.lastIndex - 1).line);
  }

  /** Trimmed, without the empty ones, and without an array of them all. */
  *lines(): Generator<{ readonly text: string; readonly line: number }> {
    for (let start = 0, line = 1; start < this.text.length; line++) {
      const found = this.text.indexOf('\n', start);
      const end = found < 0 ? this.text.length : found;
      const text = this.text.slice(start, end).trim();
      if (text) yield { text, line };
      start = end + 1;
    }
  }
}

/** One warning for all the cases of a kind. */
export class WarningTally {
  private count = 0;
  private first?: { readonly message: string; readonly line?: number };

  constructor(private readonly source: Source) {}

  add(message: string, line?: number): void {
    this.count++;
    this.first ??= { message, line };
  }

  warn(): void {
    if (this.first) this.source.warn(this.first.message + andMore(this.count), this.first.line);
  }
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EPIPE: 'the program that read it has ended',
  EFBIG: 'the file is larger than this system allows',
};

export function fileError(action: 'read' | 'write', file: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const why = FILE_FAULTS[String(codeOf(error))] ?? messageOf(error);
  return new InputError(`cannot ${action} it: ${why}`, { file });
}

export const STANDARD_INPUT = '-';

export async function sourceOf(
  file: string,
  bytes: Buffer,
  warn?: Warn,
  note?: Warn,
  encoding?: string,
): Promise<Source> {
  if (isArchive(bytes)) return new Source(file, '', warn, note, bytes);
  return new Source(file, await decodeText(bytes, file, encoding), warn, note);
}

async function bytesAt(path: string, file: string): Promise<Buffer> {
  const stats = path === STANDARD_INPUT ? undefined : statSync(path);
  checkLimit('bytes in a file', stats?.size ?? 0, { file });
  if (stats?.isFile()) return readFileSync(path);
  // Pipes and devices do not tell their size beforehand.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (stats
    ? createReadStream(path)
    : process.stdin) as AsyncIterable<Buffer>) {
    checkLimit('bytes in a file', (size += chunk.length), { file });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readSource(
  path: string,
  warn?: Warn,
  note?: Warn,
  encoding?: string,
): Promise<Source> {
  const file = path === STANDARD_INPUT ? 'standard input' : path;
  const bytes = await bytesAt(path, file).catch((error: unknown) => {
    throw fileError('read', file, error);
  });
  return sourceOf(file, bytes, warn, note, encoding);
}
