// Finds the code of a rule, so that the prover can run it unchanged.
import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { packageFile } from '../../formats/package.js';
import { resolveImport } from '../../plugins/modules/resolve.js';
import type { RuleSource } from '../../plugins/rule.js';
import { compile } from '../../prover/realm/compile.js';
import type { Program } from '../../prover/realm/realm.js';

function ownFile(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  return resolve(dirname(importer), specifier);
}

/** Packages are followed like her own files. Loading Node's modules, or ours, changes nothing. */
function usersFile(specifier: string, importer: string): string | undefined {
  if (specifier === 'bluffbox') return undefined;
  try {
    const { kind, path } = resolveImport(specifier, importer);
    return kind === 'node' ? undefined : path;
  } catch {
    // The real rule loaded, so it is a `require` that is never reached.
    return undefined;
  }
}

let builtIns: Program['modules'] | undefined;

/** A process has none. */
export function programOf(source: RuleSource | undefined): Program | undefined {
  if (source?.kind === 'module') return { modules: compile(realpathSync(source.file), usersFile) };
  if (source?.kind !== 'built-in') return undefined;
  builtIns ??= compile(packageFile('dist/mechanisms/registry.js'), ownFile);
  return { modules: builtIns, name: source.name };
}
