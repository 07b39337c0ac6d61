// Apart from the library's entry, so that a program that proves nothing loads no compiler.
import type { AuditedRule } from '../audit/plan.js';
import { proofReport, proofResult, type ProofResult } from './document.js';
import { proofText } from './view.js';
import { explainedIf } from '../../tasks/explain/explain.js';
import { checkProveOptions, prepareProof, type ProveOptions } from './plan.js';
import { runProof } from './prove.js';

/** The document, and the same as text. */
export async function proveForProgram(
  rule: AuditedRule,
  options: ProveOptions,
): Promise<[ProofResult, string]> {
  checkProveOptions(options);
  const { proof } = await runProof(prepareProof(rule, options));
  const report = await explainedIf(options, proofReport(proof), rule);
  return [proofResult(report), proofText(report)];
}
