// Equal for the same rule on any machine: files count by their content, not by their path.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { fileError } from '../formats/source.js';

export function digestOf(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex').slice(0, 24);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function digestOfFile(file: string): string {
  try {
    return digestOf(readFileSync(file));
  } catch (error) {
    throw fileError('read', file, error);
  }
}

export function digestOfCommand(command: string): string {
  const words = (command.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word, at, all) => {
    const path = word.replace(/^["']|["']$/g, '');
    const isOutput = all[at - 1]?.endsWith('>');
    return !isOutput && isFile(path) ? digestOfFile(path) : word;
  });
  return digestOf(words.join(' '));
}
