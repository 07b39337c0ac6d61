// What a proof has shown, in sentences that the terminal and the page both use.
import type { KindName } from '../kinds/generation/domain.js';
import { nameOf } from '../market/scenario/scenario.js';
import { located } from '../market/validation/errors.js';
import { isWithin, type Size } from '../prover/sizes.js';
import type { ProofReport } from './documents/proof.js';
import { counted, duration, figure, printable, verifierText } from './text.js';

export const SIZE_HEADINGS = ['>bidders', '>goods', '>bids each', '>supply'];

export const sizeCells = ({ bidders, goods, maxBids, supply }: Size): string[] =>
  [bidders, goods, maxBids, supply].map(String);

export function sizeText({ bidders, goods, maxBids, supply }: Size): string {
  return `${counted(bidders, 'bidder')}, ${counted(goods, 'good')}, ${counted(maxBids, 'bid')}, supply ${supply}`;
}

export function largestOf<T extends Size>(sizes: readonly T[]): T[] {
  return sizes.filter((size) => !sizes.some((other) => other !== size && isWithin(size, other)));
}

/** The largest of the sizes within which every size was proved. */
export function provedSizes({ sizes }: ProofReport): Size[] {
  const open = sizes.filter(({ verdict }) => verdict !== 'proved');
  return largestOf(sizes.filter((size) => !open.some((other) => isWithin(other, size))));
}

export function proofHeadline({ verdict, settings }: ProofReport): string {
  const rule = printable(nameOf(settings.mechanism));
  const finding = {
    proved: `Proved: no lie pays against ${rule} at the sizes below`,
    manipulable: `Manipulable: a lie pays against ${rule}`,
    undecided: `Undecided: ${rule} was neither proved nor refuted`,
  }[verdict];
  const sets = settings.declarations === 'rankings' ? 'rankings' : `${settings.knowledge} sets`;
  return `${finding}, under ${verifierText(settings.verifier)}, notion ${settings.notion}, ${sets}.`;
}

export function reasonText({ reason, verdict }: ProofReport): string | undefined {
  const lead = verdict === 'undecided' ? 'Why' : 'The prover stopped early';
  return reason && printable(`${lead}: ${located(reason.why, reason)}.`);
}

const TERMS: Record<KindName, string> = {
  auction: '',
  matching: ', all strict priorities (no ties, and no groups)',
  quantities: ', any units up to the supply',
  courses: ', wants of 1 or 2 for each bidder (no clashes)',
};

/** What a proof ranges over at one size. */
export function scopeText({
  kind,
  values,
  scoreLists,
}: Pick<ProofReport['settings'], 'kind' | 'values' | 'scoreLists'>): string {
  const bounds = values
    ? ` from ${figure(values[0])} to ${figure(values[1])} (those of lies too)`
    : '';
  const declared = scoreLists
    ? `every ranking (scored ${scoreLists.map((scores) => scores.join(', ')).join(' or ')})`
    : `every choice of sets, all real values${bounds}`;
  return `${declared}${TERMS[kind]} and every fall of the coins`;
}

export const FIXED_NAMES =
  'If the rule decides by names, only bidder-1, bidder-2, … and a, b, … are covered.';

export function coverageText({ settings, verdict, stoppedBy }: ProofReport): string {
  const stop = {
    time: ': the time ran out (see --time)',
    memory: ': it stopped to stay under 1 GB',
    interrupt: ': it was interrupted',
  };
  const why = verdict === 'proved' && !settings.size && stoppedBy ? stop[stoppedBy] : '';
  const names = typeof settings.mechanism === 'string' ? '' : ` ${FIXED_NAMES}`;
  return `Each row stands for all smaller sizes too, and for ${scopeText(settings)}.${names} Larger sizes are open${why}.`;
}

export function arithmeticText({ arithmetic, rounding, method }: ProofReport): string | undefined {
  if (!arithmetic) return undefined;
  if (method === 'calls') {
    return 'The rule was called on each market, and its code was not read. So this assumes that it always answers the same on the same input and coins.';
  }
  if (!rounding)
    return 'The arithmetic is exact: no comparison rests on a rounded result, so this holds for doubles too.';
  return printable(
    `This holds on the reals. A comparison rests on a result that doubles round, at ${located('', rounding).slice(0, -2)}, so a lie could still pay within a rounding error.`,
  );
}

export function originText({
  foundBy,
  lyingRivals,
  rounding,
  arithmetic,
}: ProofReport): string | undefined {
  if (lyingRivals) {
    return `It pays only because ${lyingRivals.join(' and ')} also ${lyingRivals.length > 1 ? 'lie' : 'lies'}, declaring what could be no true type. The truth must be best whatever rivals declare.`;
  }
  if (foundBy !== 'audit') return undefined;
  const doubt =
    arithmetic && rounding
      ? ` The rule rounds at ${printable(located('', rounding).slice(0, -2))}, and a proof is about the reals.`
      : '';
  return `The audit that runs beside a proof found it.${doubt}`;
}

export function ratioText({ ratio, worstMarket, settings }: ProofReport): string | undefined {
  if (ratio === undefined) return undefined;
  const where = settings.size
    ? `up to ${sizeText(settings.size)}`
    : 'at the sizes that were decided';
  const near = worstMarket ? ` This market gives ${figure(worstMarket.ratio)}:` : '';
  return `The worst ratio of the optimum to the expected welfare, ${where}, is ${ratio === Infinity ? 'unbounded' : figure(ratio)} (the least upper bound, with μ/2 ≤ top value < μ).${near}`;
}

export function workText({ paths, samples, liesTried, seconds, foundBy }: ProofReport): string {
  const checks = [
    samples > 0 && `its trees matched the unchanged rule on ${counted(samples, 'sampled market')}`,
    liesTried > 0 &&
      foundBy !== 'audit' &&
      `an audit of ${counted(liesTried, 'lie')} found ${foundBy ? 'no plainer one' : 'none that pays'}`,
  ].filter(Boolean);
  const beside = checks.length > 0 ? ` Beside that, ${checks.join(', and ')}.` : '';
  return `Followed ${counted(paths, 'path')} in ${duration(seconds)}.${beside}`;
}
