// What a proof has shown, in sentences that the terminal and the page both use.
import type { KindName } from '../../kinds/generation/domain.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { located } from '../../market/validation/errors.js';
import { outsideOf, type Outside } from '../../prover/outside.js';
import { isWithin, type Size } from '../../prover/sizes.js';
import type { CodePlace } from '../../prover/undecided.js';
import type { ProofReport } from './document.js';
import { formText } from '../../report/rounds.js';
import { counted, duration, figure, printable, verifierText } from '../../report/text.js';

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

const anyOf = (items: readonly string[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(items);

function outsideIn({ outside, settings: { kind, declarations } }: ProofReport): readonly Outside[] {
  return outside ?? outsideOf({ kind, rankings: declarations === 'rankings' });
}

/** It ends a sentence that says what holds. */
export function exceptText(outside: readonly Outside[]): string {
  return outside.length > 0 ? `; markets with ${anyOf(outside)} are not covered` : '';
}

export function proofHeadline(report: ProofReport): string {
  const { verdict, settings } = report;
  const rule = printable(nameOf(settings.mechanism));
  const finding = {
    proved: `Proved: no lie pays against ${rule} at the sizes below`,
    manipulable: `Manipulable: a lie pays against ${rule}`,
    undecided: `Undecided: ${rule} was neither proved nor refuted`,
  }[verdict];
  const sets = settings.declarations === 'rankings' ? 'rankings' : `${settings.knowledge} sets`;
  return `${finding}, under ${verifierText(settings.verifier)}, notion ${settings.notion}, ${[sets, formText(settings.form)].filter(Boolean).join(', ')}${verdict === 'proved' ? exceptText(outsideIn(report)) : ''}.`;
}

export function reasonText({ reason, verdict }: ProofReport): string | undefined {
  const lead = verdict === 'undecided' ? 'Why' : 'The prover stopped early';
  return reason && printable(`${lead}: ${located(reason.why, reason)}.`);
}

const TERMS: Record<KindName, string> = {
  auction: '',
  matching: ', all strict priorities',
  quantities: ', any units up to the supply',
  courses: ', wants of 1 or 2 for each bidder',
};

type Scope = Pick<ProofReport['settings'], 'kind' | 'values' | 'form' | 'scoreLists'>;

/** What a proof ranges over at one size. */
export function scopeText(
  { kind, values, form, scoreLists }: Scope,
  outside: readonly Outside[],
): string {
  const ties = outside.includes('tied rankings')
    ? 'strict ranking'
    : 'ranking, with ties or without';
  const closed = outside.includes('closed goods') ? '' : ', any closed goods';
  const bounds = values
    ? ` from ${figure(values[0])} to ${figure(values[1])} (those of lies too)`
    : '';
  const declared = scoreLists
    ? `every ${ties} (scored ${scoreLists.map((scores) => scores.join(', ')).join(' or ')})`
    : `every choice of sets, ${form?.scale ? 'all values' : `all real values${bounds}`}`;
  return `${declared}${form ? ` within the form (${formText(form)})` : ''}${TERMS[kind]}${closed} and every fall of the coins`;
}

export function coverageText(report: ProofReport): string {
  const { settings, verdict, stoppedBy } = report;
  const outside = outsideIn(report);
  const stop = {
    time: ': the time ran out (see --time)',
    memory: ': it stopped to stay under 1 GB',
    interrupt: ': it was interrupted',
  };
  const why = verdict === 'proved' && !settings.size && stoppedBy ? stop[stoppedBy] : '';
  const except = verdict === 'proved' ? '' : exceptText(outside);
  return `Each row stands for all smaller sizes too, and for ${scopeText(settings, outside)}${except}. Larger sizes are open${why}.`;
}

/** As `file:line`. */
const placeText = (place: CodePlace): string => printable(located('', place).replace(/: $/, ''));

export function arithmeticText({ arithmetic, rounding, method }: ProofReport): string | undefined {
  if (!arithmetic) return undefined;
  if (method === 'calls') {
    return 'The rule was called on each market, and its code was not read. So this assumes that it always answers the same on the same input and coins.';
  }
  if (!rounding)
    return 'The arithmetic is exact: no comparison rests on a rounded result, so this holds for doubles too.';
  return `This holds on the reals. A comparison rests on a result that doubles round, at ${placeText(rounding)}, so a lie could still pay where rounding or overflow changes that comparison.`;
}

export function originText(report: ProofReport): string | undefined {
  const { foundBy, lyingRivals, rounding, arithmetic } = report;
  if (lyingRivals) {
    return `It pays only because ${lyingRivals.join(' and ')} also ${lyingRivals.length > 1 ? 'lie' : 'lies'}, declaring what could be no true type. The truth must be best whatever rivals declare.`;
  }
  if (foundBy !== 'audit') return undefined;
  const doubt =
    arithmetic && rounding
      ? ` The rule rounds at ${placeText(rounding)}, and a proof is about the reals.`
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

function outsideText({ liesOutside = {}, verdict }: ProofReport): string {
  const searches = Object.entries(liesOutside).map(([what, lies]) =>
    lies > 0
      ? `${counted(lies, 'lie')} with ${what}`
      : `none with ${what} (too small a size, or the rule does not take them)`,
  );
  if (verdict === 'manipulable' || searches.length === 0) return '';
  return ` Outside the proof it tried ${searches.join(', ')}; no lie paid.`;
}

export function workText(report: ProofReport): string {
  const { paths, samples, liesTried, seconds, foundBy } = report;
  const checks = [
    samples > 0 && `its trees matched the unchanged rule on ${counted(samples, 'sampled market')}`,
    liesTried > 0 &&
      foundBy !== 'audit' &&
      `an audit of ${counted(liesTried, 'lie')} found ${foundBy ? 'no plainer one' : 'none that pays'}`,
  ].filter(Boolean);
  const beside = checks.length > 0 ? ` Beside that, ${checks.join(', and ')}.` : '';
  return `Followed ${counted(paths, 'path')} in ${duration(seconds)}.${beside}${outsideText(report)}`;
}
