// The rows of `paper` that the prover decides, at sizes that take a moment.
import { nearlyEqual } from '../../market/model/bids.js';
import { loadRule } from '../../plugins/rule.js';
import { proofReport } from '../prove/document.js';
import { prepareProof } from '../prove/plan.js';
import { runProof } from '../prove/prove.js';
import type { Evidence } from './view.js';

type Measures = readonly [bidders: number, goods: number, maxBids: number];

interface Documented {
  readonly verdict: 'proved' | 'manipulable';
  readonly ratio?: number;
  readonly verifier?: 'none';
}

export function decided(
  name: string,
  [bidders, goods, maxBids]: Measures,
  { verdict, ratio, verifier }: Documented,
): () => Promise<Evidence> {
  return async () => {
    const options = { bidders, goods, maxBids, verifier, ratio: ratio !== undefined, workers: 1 };
    const rule = await loadRule({ kind: 'built-in', name });
    const report = proofReport((await runProof(prepareProof(rule, options))).proof);
    const flags = `${verifier ? ' --verifier none' : ''}${ratio ? ' --ratio' : ''}`;
    return {
      finding: { of: 'proof', name, report },
      holds: report.verdict === verdict && nearlyEqual(report.ratio ?? 0, ratio ?? 0),
      commands: [
        `prove --mechanism ${name} --bidders ${bidders} --goods ${goods} --max-bids ${maxBids}${flags}`,
      ],
    };
  };
}
