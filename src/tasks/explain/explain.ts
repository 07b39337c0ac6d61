// `--explain`: the truth's run beside the lie's.
import { yesOrNo } from '../../market/validation/fields.js';
import { awardsOf } from '../../market/model/allocator.js';
import type { Step } from '../../market/model/step.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import type { Witness } from '../../commands/audit/document.js';
import type { Explanation } from '../../report/documents/explanation.js';
import { stepsInWords } from '../../report/steps.js';
import type { AuditedRule } from '../../commands/audit/plan.js';
import { setting } from '../setup/settings.js';
import { contrastIn, type Contrast } from './contrast.js';

export const EXPLAIN = {
  explain: setting('--explain', 'show where the lie’s run parts from the truth’s', yesOrNo),
};

/** Of a longer run, only the steps that involve the liar are kept. */
const MOST_STEPS = 40;

function involves(step: Step, seats: readonly number[]): boolean {
  if (step.kind === 'cycle' || step.kind === 'close-call')
    return step.bidders.some((bidder) => seats.includes(bidder));
  return 'bidder' in step && seats.includes(step.bidder);
}

function stepsIn(contrast: Contrast, mechanism: Mechanism): Explanation['steps'] {
  const { market, auctions, coins, seats } = contrast;
  const runs = auctions.map((auction) => {
    const steps: Step[] = [];
    awardsOf(mechanism, auction, coins, (step) => steps.push(step));
    return steps;
  });
  if (runs.every(({ length }) => length === 0)) return undefined;
  const onlyHers = runs.some(({ length }) => length > MOST_STEPS);
  const [truth, lie] = runs.map((steps) =>
    stepsInWords(steps, market).filter((_, at) => !onlyHers || involves(steps[at]!, seats)),
  );
  return { truth: truth!, lie: lie!, onlyHers };
}

async function explanationOf(witness: Witness, rule: AuditedRule): Promise<Explanation> {
  const { mechanism, source } = rule;
  // Its two runs would part by luck, and the wrong line would be blamed.
  if (mechanism.nondeterministic) return { untraced: 'not-followed' };
  if (source?.kind === 'program') return { untraced: 'no-code' };
  const { scenario, members = [] } = witness;
  // Some of a coalition may only help.
  const gainer = members.find(({ gain }) => gain > 0);
  const name = gainer?.aliasOf ?? gainer?.bidder ?? witness.bidder;
  const liar = scenario.bidders.findIndex((each) => each.name === name);
  const contrast = inBatch(mechanism, () => contrastIn(scenario, liar, mechanism));
  if (!contrast) return { untraced: 'rarely-pays' };
  const steps = stepsIn(contrast, mechanism);
  if (source?.kind !== 'module') return steps ? { steps } : { untraced: 'no-code' };
  const found = await (await import('./traced-module.js')).divergenceIn(source.file, contrast);
  return typeof found === 'string' ? { steps, untraced: found } : { steps, divergence: found };
}

/** The same report, with its witness explained if that was asked for. */
export async function explainedIf<Report extends { readonly witness?: Witness }>(
  { explain }: { readonly explain?: boolean },
  report: Report,
  rule: AuditedRule,
): Promise<Report> {
  const { witness } = report;
  // A plan's own table shows where its run parts from the truth's.
  return explain && witness && !witness.plan
    ? { ...report, witness: { ...witness, ...(await explanationOf(witness, rule)) } }
    : report;
}
