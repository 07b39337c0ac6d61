// What a certificate and its sample need to know of a rule's code.
import { fingerprintOf, digestOfFiles } from '../../plugins/fingerprint.js';
import { compiledFrom } from '../../plugins/module.js';
import type { RuleSource } from '../../plugins/rule.js';

const NUMBER = /(?<![\w.$])\d+(\.\d+)?(e[-+]?\d+)?/g;

/** It covers every file that was compiled, those of packages too. */
export function provedFingerprintOf(source: RuleSource): string {
  if (source.kind !== 'module') return fingerprintOf(source);
  return `files:${digestOfFiles(compiledFrom(source.file).files)}`;
}

/** Wherever they are written, since one in a string may be parsed. */
export function constantsOf(source: RuleSource | undefined): number[] {
  if (source?.kind !== 'module') return [];
  const written = compiledFrom(source.file).code.match(NUMBER) ?? [];
  return [...new Set(written.map(Number))].filter((number) => number > 0 && number < Infinity);
}
