// What a certificate and its sample need to know of a rule's code.
import { fingerprintOf, digestOfFiles } from '../../plugins/fingerprint.js';
import { numbersIn } from '../../plugins/literals.js';
import { compiledFrom } from '../../plugins/module.js';
import type { RuleSource } from '../../plugins/rule.js';

/** It covers every file that was compiled, those of packages too. */
export function provedFingerprintOf(source: RuleSource): string {
  if (source.kind !== 'module') return fingerprintOf(source);
  return `files:${digestOfFiles(compiledFrom(source.file).files)}`;
}

export function constantsOf(source: RuleSource | undefined): number[] {
  return source?.kind === 'module' ? numbersIn(compiledFrom(source.file).code) : [];
}
