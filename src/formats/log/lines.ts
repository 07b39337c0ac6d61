import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { checkLimit } from '../limits.js';
import { looksLikeLog } from './format.js';

const CHUNK_BYTES = 1 << 20;

/** Opens the file for each chunk, so that a reader who stops halfway leaves nothing open. */
function chunkAt(file: string, position: number, size: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const buffer = Buffer.allocUnsafe(size);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, size, position));
  } finally {
    closeSync(descriptor);
  }
}

export function isLogFile(file: string): boolean {
  try {
    return statSync(file).isFile() && looksLikeLog(chunkAt(file, 0, 256).toString());
  } catch {
    // Whoever reads it as a market will say what is wrong.
    return false;
  }
}

/** A log may be larger than memory, so it is read as it is needed. */
export function* linesOfFile(file: string): Generator<{ text: string; line: number }> {
  const decoder = new StringDecoder();
  let [pending, line] = ['', 0];
  for (let position = 0, chunk; (chunk = chunkAt(file, position, CHUNK_BYTES)).length > 0;) {
    position += chunk.length;
    const pieces = decoder.write(chunk).split('\n');
    pieces[0] = pending + pieces[0];
    pending = pieces.pop()!;
    checkLimit('bytes in a file', pending.length, { file, line: line + 1 }, ' for one line');
    for (const piece of pieces) {
      line++;
      if (piece.trim()) yield { text: piece.trim(), line };
    }
  }
  if (pending.trim()) yield { text: pending.trim(), line: line + 1 };
}
