// Equal for the same rule on any machine: files count by their content, not by their path.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileError } from '../formats/source.js';
import { isFile, localImportsOf, replaceFilesIn } from './local-files.js';
import type { RuleSource } from './source.js';

export function digestOf(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex').slice(0, 24);
}

function bytesOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** A checkout on Windows has other line ends. */
export function digestOfFiles(files: readonly string[]): string {
  const texts = files.map((path) => bytesOf(path).toString('latin1').replaceAll('\r\n', '\n'));
  return digestOf(JSON.stringify(texts));
}

const digestOfCode = (file: string): string => digestOfFiles([file, ...localImportsOf(file)]);

export function fingerprintOf(source: RuleSource): string {
  if (source.kind === 'built-in') return source.name;
  const chance = source.nondeterministic ? ':nondeterministic' : '';
  if (source.kind === 'module') return `module:${digestOfCode(source.file)}${chance}`;
  const words = replaceFilesIn(source.command, digestOfCode).trim().split(/\s+/);
  // A program may read columns that the market does not hold.
  if (source.kind === 'program') words.push(source.table.base64);
  return `${source.kind}:${digestOf(words.join(' '))}${chance}`;
}

/** What the checkpoints of 0.1.0 hold: the bytes of the named files, without their imports. */
export function shallowFingerprintOf(source: RuleSource): string {
  if (source.kind === 'built-in') return source.name;
  if (source.kind === 'module') return `module:${digestOf(bytesOf(source.file))}`;
  const words = (source.command.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word, at, all) => {
    const path = word.replace(/^["']|["']$/g, '');
    const isOutput = all[at - 1]?.endsWith('>');
    return !isOutput && isFile(path) ? digestOf(bytesOf(path)) : word;
  });
  return `command:${digestOf(words.join(' '))}`;
}
