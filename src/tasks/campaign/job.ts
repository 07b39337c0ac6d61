// The work of a campaign, as data that any thread or machine can carry out.
import type { Auction, Market } from '../../market/model/auction.js';
import type { Misreport } from '../../market/model/deviation.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault, type FaultReport } from '../../plugins/fault.js';
import { openRule } from '../../plugins/open-rules.js';
import type { RuleSource } from '../../plugins/rule.js';

export interface Job {
  /** One of those in `thread.ts`. */
  readonly kind: string;
  readonly plan: object;
}

/**
 * A question for the rules: an auction, or lies in the job's own market. A checkpoint stores it, so a
 * later release need not draw the same one.
 */
export type SpotCheck = { readonly auction: Auction } | { readonly lies: readonly Misreport[] };

/** A job with its rules at hand. */
export interface Work<Result> {
  /** One shard may take long enough for somebody to press Ctrl-C. */
  readonly mayBlock: boolean;
  /** It depends only on the plan and `shard`. `onPartial` sees a result that is still being filled in. */
  runShard(shard: number, onPartial?: (partial: Result) => void): Result;
  /** Does this result end the campaign? */
  isSettled?(result: Result): boolean;
  /** What a checkpoint asks the rules, to know them again. */
  question(number: number): SpotCheck;
  readonly market?: Market;
}

export async function mechanismsOf(sources: readonly RuleSource[]): Promise<Mechanism[]> {
  const mechanisms = [];
  for (const source of sources) mechanisms.push((await openRule(source)).mechanism);
  return mechanisms;
}

/** Consecutive shards. How they are grouped never shows in a result. */
export interface Batch {
  readonly from: number;
  readonly count: number;
}

export interface BatchResult {
  /** One for each shard; fewer if one of them settled the campaign or met a fault. */
  readonly results: readonly unknown[];
  /** It happened in the shard after the last result. */
  readonly fault?: FaultReport;
  /** Its last shard ends the campaign. */
  readonly settled: boolean;
  readonly seconds: number;
}

/** Runs batches somewhere else. */
export interface Executor {
  /** How many batches it can usefully hold at once. */
  readonly width: number;
  /** About how long a batch should take, to be worth sending. */
  readonly batchSeconds: number;
  run(batch: Batch): Promise<BatchResult>;
  close(): Promise<void>;
}

export function runBatch<Result>(
  work: Work<Result>,
  { from, count }: Batch,
  onPartial?: (partial: Result) => void,
): BatchResult {
  const start = performance.now();
  const results: unknown[] = [];
  let settled = false;
  let fault: FaultReport | undefined;
  try {
    for (let shard = from; shard < from + count && !settled; shard++) {
      const result = work.runShard(shard, onPartial);
      results.push(result);
      settled = work.isSettled?.(result) ?? false;
    }
  } catch (error) {
    if (!(error instanceof RuleFault)) throw error;
    fault = error.report;
  }
  return { results, fault, settled, seconds: (performance.now() - start) / 1000 };
}
