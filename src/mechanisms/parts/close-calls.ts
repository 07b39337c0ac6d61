// For explanations: did a tie, or the rounding of doubles, decide?
import { range, totalValue, type Bid } from '../../market/model/bids.js';
import { groupIndices } from '../../market/model/priorities.js';
import type { Explain, Step, TieBreak } from '../../market/model/step.js';
import type { Capacities } from '../../market/model/stock.js';
import type { Winners } from '../mechanism.js';

export type TieTest = (a: Bid, b: Bid) => TieBreak | undefined;

export const tieByValue: TieTest = (a, b) => (a.value === b.value ? 'listed-order' : undefined);

/** Are two computed figures no further apart than `operations` roundings could put them? */
export function withinRounding(a: number, b: number, operations = 4): boolean {
  return Math.abs(a - b) <= operations * Number.EPSILON * Math.min(a, b);
}

/** Marks each refusal of a bid that tied with the one that took the last unit or place. */
export function notingTies(
  { supply, groups }: Capacities,
  test: TieTest,
  explain: Explain,
): Explain {
  const groupOf = groupIndices(supply.length, groups);
  const lastOfGood = new Map<number, Bid>();
  const lastOfGroup = new Map<number, Bid>();

  function lastTaker(step: Step & { kind: 'refused' }): Bid | undefined {
    if (step.reason === 'sold-out') return lastOfGood.get(step.good);
    return step.reason === 'group-full' ? lastOfGroup.get(groupOf[step.good]!) : undefined;
  }

  return (step) => {
    if (step.kind === 'accepted') {
      for (const good of step.bid.goods) {
        lastOfGood.set(good, step.bid);
        lastOfGroup.set(groupOf[good]!, step.bid);
      }
    }
    if (step.kind !== 'refused') return explain(step);
    const taker = lastTaker(step);
    const decidedBy = taker && test(taker, step.bid);
    explain(decidedBy ? { ...step, decidedBy } : step);
  };
}

/** The step that says so, if two different allocations declare the same welfare or nearly. */
export function closeCall(a: Winners, b: Winners): (Step & { kind: 'close-call' }) | undefined {
  const bidders = range(a.length).filter((bidder) => a[bidder] !== b[bidder]);
  const [one, other] = [totalValue(a), totalValue(b)];
  if (bidders.length === 0 || !withinRounding(one, other, a.length)) return undefined;
  return { kind: 'close-call', bidders, decidedBy: one === other ? 'listed-order' : 'rounding' };
}
