// Standard output, which a slow reader may hold up.
import { fstatSync, writeFileSync } from 'node:fs';
import { fileError } from '../formats/source.js';

/** What is yet to be written, in order. Text is made only when there is room for it. */
const backlog: Iterator<string>[] = [];
let onEmpty = (): void => {};

function write(text: string): void {
  const { fd } = process.stdout;
  if (fd === undefined || !fstatSync(fd).isFile()) return void process.stdout.write(text);
  try {
    // Node's stream overlooks a write that a full disk cuts short.
    writeFileSync(fd, text);
  } catch (error) {
    backlog.length = 0;
    throw fileError('write', 'standard output', error);
  }
}

function drain(): void {
  while (backlog.length > 0) {
    if (process.stdout.writableNeedDrain) return void process.stdout.once('drain', drain);
    const next = backlog[0]!.next();
    if (next.done) backlog.shift();
    else write(next.value);
  }
  onEmpty();
}

export function send(chunks: Iterable<string>): void {
  if (backlog.push(chunks[Symbol.iterator]()) === 1) drain();
}

export function allSent(): Promise<void> {
  return new Promise((resolve) => (backlog.length === 0 ? resolve() : (onEmpty = resolve)));
}
