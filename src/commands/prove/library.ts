// Apart from the library's entry, so that a program that proves nothing loads no compiler.
import type { AuditedRule } from '../audit/plan.js';
import { proofResult, type ProofResult } from './document.js';
import { textOf } from '../../report/terminal.js';
import { proofView } from './view.js';
import { explainedIf } from '../../tasks/explain/explain.js';
import { checkProveOptions, prepareProof, type ProveOptions } from './plan.js';
import { runProof } from './prove.js';

/** The document, and the same as text. */
export async function proveForProgram(
  rule: AuditedRule,
  options: ProveOptions,
): Promise<[ProofResult, string]> {
  checkProveOptions(options);
  const { report } = await runProof(prepareProof(rule, options));
  const explained = await explainedIf(options, report, rule);
  return [proofResult(explained), textOf(proofView(explained))];
}
