// The code of a rule, ready for the prover. A user's is the very text that Node ran.
import { isBuiltin } from 'node:module';
import { packageFile } from '../../formats/package.js';
import { digestOfFiles, fingerprintOf } from '../../plugins/fingerprint.js';
import { numbersIn } from '../../plugins/literals.js';
import { compiledFrom } from '../../plugins/module.js';
import { isSupplied } from '../../plugins/modules/bundle.js';
import { compileAlone } from '../../plugins/modules/compile.js';
import type { RuleSource } from '../../plugins/rule.js';
import type { Compiled } from '../../prover/realm/compiled.js';
import { instrument } from '../../prover/realm/instrument.js';
import type { RuleProgram } from '../../prover/realm/realm.js';

function programFrom(compiled: Compiled): RuleProgram {
  const globalNames = Object.getOwnPropertyNames(globalThis);
  return { compiled, instrumented: instrument(compiled.code), globalNames };
}

let builtIns: RuleProgram | undefined;

/** A process has none. */
export function programOf(source: RuleSource | undefined): RuleProgram | undefined {
  if (source?.kind === 'built-in') {
    builtIns ??= programFrom(compileAlone(packageFile('dist/mechanisms/registry.js')));
    return { ...builtIns, name: source.name };
  }
  if (source?.kind !== 'module') return undefined;
  const compiled = compiledFrom(source.file);
  // Loading Node's modules, or those that we supply, changes nothing.
  const unread = [...compiled.imports.map(({ specifier }) => specifier), ...compiled.required].find(
    (specifier) => !isBuiltin(specifier) && !isSupplied(specifier),
  );
  return { ...programFrom(compiled), unread };
}

/** A certificate's. It covers every file that was compiled, those of packages too. */
export function provedFingerprintOf(source: RuleSource): string {
  if (source.kind !== 'module') return fingerprintOf(source);
  return `files:${digestOfFiles(compiledFrom(source.file).files)}`;
}

/** The numbers in the rule's code, near which samples are drawn. */
export function constantsOf(source: RuleSource | undefined): number[] {
  return source?.kind === 'module' ? numbersIn(compiledFrom(source.file).code) : [];
}
