// What an audit found, in sentences that the terminal, the screen and the page all use.
import { sum } from '../../market/model/bids.js';
import { nameOf, type Rules } from '../../market/scenario/scenario.js';
import type { NamedBid } from '../../market/validation/fields.js';
import { MOST_BIDS_SHOWN } from '../../report/long-lists.js';
import { apart, formText } from '../../report/rounds.js';
import {
  EXACT,
  bidsText,
  bidText,
  counted,
  duration,
  figure,
  percent,
  printable,
  rankingText,
  setText,
  verifierText,
  withCommas,
} from '../../report/text.js';
import { note, paragraph, type View } from '../../report/view.js';
import { canCatch, expelsSurely } from '../../verifier/verifier.js';
import type { AuditReport, Member, Witness } from './document.js';
import { coverageText, payoffText } from './joint-lie-words.js';

export function declaredText(
  bids: readonly NamedBid[],
  { settings }: { readonly settings: Pick<Rules, 'declarations'> },
): string {
  return settings.declarations === 'rankings' ? rankingText(bids) : bidsText(bids, EXACT);
}

function openText(open: number): string {
  return `the ${counted(open, 'bidder')} who might gain`;
}

function findingText(result: AuditReport): string {
  const { verdict, settings, coverage, estimatedGainers, liesTried } = result;
  const rule = printable(nameOf(settings.mechanism));
  if (verdict === 'manipulable') return `Manipulable: a lie pays against ${rule}`;
  if (verdict === 'inconclusive') {
    const effort = coverage
      ? `${withCommas(coverage.tried)} of ${openText(coverage.open)} met their likeliest lies`
      : `${counted(liesTried, 'lie')} had been tried`;
    return `Inconclusive: the search stopped when only ${effort}, which is too few to say whether a lie pays against ${rule}`;
  }
  if (coverage?.open === 0 && verdict === 'none-found')
    return `None found: the truth gives everybody her best, so no lie pays against ${rule} in this market`;
  const finding =
    verdict === 'none-in-grid'
      ? `None in the grid: no lie in it pays against ${rule}`
      : `None found: no lie that was tried pays against ${rule}`;
  const sample =
    estimatedGainers &&
    `in a sample of ${withCommas(coverage!.tried)} of ${openText(coverage!.open)} (up to ${withCommas(estimatedGainers.high)} of the rest still might)`;
  const proviso =
    canCatch(settings.verifier) &&
    `provided that you can inspect ${settings.declarations === 'rankings' ? 'preferences' : 'what a set is worth'} and punish overstating`;
  return [finding, sample, proviso].filter(Boolean).join(', ');
}

export function headline(result: AuditReport): string {
  const { settings } = result;
  const sets = settings.declarations === 'rankings' ? 'rankings' : `${settings.knowledge} sets`;
  return `${findingText(result)}, under ${verifierText(settings.verifier)}, notion ${settings.notion}, ${[sets, formText(settings.form ?? settings.domain?.form)].filter(Boolean).join(', ')}. ${coverageText(settings)}`;
}

export function estimateText(result: AuditReport): string | undefined {
  const { coverage, estimatedGainers, gainers } = result;
  if (!estimatedGainers || !gainers || coverage?.tried === 0) return undefined;
  const { value, low, high } = estimatedGainers;
  return `${withCommas(coverage!.tried)} of ${openText(coverage!.open)} met their likeliest lies, and for ${withCommas(gainers)} a lie pays. Trying them all would find about ${withCommas(value)} (95% interval: ${withCommas(low)} to ${withCommas(high)}).`;
}

function spanText([least, most]: readonly [number, number]): string {
  const [low, high] = [least, most].map((end) =>
    Number.isSafeInteger(end) ? withCommas(end) : figure(end),
  );
  return least === most ? low! : `${low} to ${high}`;
}

function scopeText({ settings, marketsTried, bidders = [], grid }: AuditReport): string {
  const { domain, market } = settings;
  if (!domain) {
    const counts = bidders.flatMap(({ liesTried }) => liesTried || []).sort((a, b) => a - b);
    const each = counts.length > 0 ? ` (${spanText([counts[0]!, counts.at(-1)!])} each)` : '';
    const some = counts.length < bidders.length ? `${withCommas(counts.length)} of the ` : '';
    return `on ${some}${counted(bidders.length, 'bidder')} of ${printable(market ?? 'the market')}${each}`;
  }
  // A grid has markets of the largest size only.
  const sizeText = (span: readonly [number, number]): string =>
    spanText(grid ? [span[1], span[1]] : span);
  const sizes = [
    `${sizeText(domain.bidders)} bidders`,
    `${sizeText(domain.goods)} goods`,
    `supply ${sizeText(domain.supply)}`,
    `k ≤ ${domain.maxBids}`,
    domain.kind === 'matching' && (grid ? 'all strict priorities' : 'priorities with ties'),
    domain.kind === 'matching' &&
      (domain.maxGroups ? `up to ${counted(domain.maxGroups, 'group')}` : 'no groups'),
    domain.kind === 'quantities' && 'with quantities',
    domain.kind === 'courses' &&
      (grid
        ? `each wanting ${domain.maxSetSize}, no clashes`
        : `wanting up to ${domain.maxSetSize}, some clashes`),
    domain.values && `values ${spanText(domain.values)}`,
  ];
  return `in ${counted(marketsTried, grid ? 'market' : 'generated market')} (${sizes.filter(Boolean).join(', ')})`;
}

export function effortNote(result: AuditReport): View {
  const { liesTried, calls, seconds, stoppedBy, grid, beyond, fromCode } = result;
  const withCalls = calls === undefined ? '' : `, with ${counted(calls, 'call')} of the rule`;
  return note(
    `Tried ${counted(liesTried, 'lie')} ${scopeText(result)} in ${duration(seconds)}${withCalls}.`,
    beyond &&
      `Of those lies, ${withCommas(beyond.liesTried)} were told in larger markets (up to ${beyond.bidders} bidders, ${beyond.goods} goods, supply ${beyond.supply}, k ≤ ${beyond.maxBids}).`,
    fromCode &&
      `Markets built around the numbers and names in its code took ${counted(fromCode.liesTried, 'lie')}.`,
    stoppedBy === 'time' && 'The time ran out.',
    stoppedBy === 'calls' && 'The calls ran out.',
    stoppedBy === 'interrupt' && 'It was interrupted, so this is partial.',
    grid &&
      `The grid: up to ${counted(grid.maxBids, 'bid')} on ${grid.sets}, valued ${grid.values.map((value) => figure(value)).join(', ')}.`,
    grid?.allCoinBranches === false && 'Some coins could only be sampled, so it was not exhausted.',
  );
}

export function cautions(result: AuditReport): View {
  const { verdict, liesDeterred, coverage, listCap = 0, fault, bidders = [] } = result;
  const missed = bidders.filter(({ liesTried }) => liesTried === 0).length;
  const content = coverage?.open ? Math.min(missed, bidders.length - coverage.open) : 0;
  return paragraph(
    breakdownText(fault),
    content > 0 && `The truth already gives ${counted(content, 'bidder')} the best that there is.`,
    !coverage && missed > 0 && `No lie at all was tried for ${counted(missed, 'bidder')}.`,
    liesDeterred > 0 &&
      verdict !== 'manipulable' &&
      `${counted(liesDeterred, 'lie')} would have paid but for the verifier. If you cannot inspect winners, this rule is not safe: see --verifier none.`,
    listCap > 0 &&
      verdict !== 'manipulable' &&
      `Lists seem to be capped at ${listCap}, and this takes each for all that its owner wants. Somebody with more choices in mind may gain by listing a safer one; if you know the longer lists, audit those with --list-length 1..${listCap}.`,
    verdict === 'none-found' &&
      coverage?.open !== 0 &&
      'A search that finds nothing is not a proof.',
    verdict === 'inconclusive' &&
      'Without --budget, --calls and --time, an audit goes on until it has a verdict.',
  );
}

const MOST_UTILITIES_LISTED = 3;

/** A lead, and then a sentence for each of the first few. */
export function otherUtilitiesText({ otherUtilities = [], verdict }: AuditReport): string[] {
  if (otherUtilities.length === 0) return [];
  const who = counted(otherUtilities.length, verdict === 'manipulable' ? 'more bidder' : 'bidder');
  const rest =
    otherUtilities.length > MOST_UTILITIES_LISTED ? ' These are the first; --json has all.' : '';
  return [
    `The scores hide a flaw: with other utilities in the same order, at least ${who} could gain by lying.${rest}`,
    ...otherUtilities
      .slice(0, MOST_UTILITIES_LISTED)
      .map(({ bidder, type, lie, honestUtility, lyingUtility }) => {
        const utilities = type.map(({ goods, value }) => `${goods[0]} ${figure(value)}`).join(', ');
        const [honest, lying] = apart(honestUtility, lyingUtility);
        return printable(
          `If the utilities of ${bidder} are ${utilities}, she expects ${lying} from ${rankingText(lie)}, and ${honest} from the truth.`,
        );
      }),
  ];
}

export function awardsText(shares: Witness['honestAwards']): string {
  const one = ({ award }: Witness['honestAwards'][number]): string =>
    award ? setText(award.goods, award.units) : 'nothing';
  if (shares.length === 1) return one(shares[0]!);
  return shares.map((share) => `${one(share)} ${percent(share.chance)}`).join(', ');
}

/** What the words about a witness need of an audit, or of a proof. */
export interface WitnessContext extends Pick<AuditReport, 'confidence'> {
  readonly settings: Pick<AuditReport['settings'], 'declarations' | 'notion' | 'verifier'>;
}

/** A long lottery gets a row for each of its likeliest awards. */
function winsRows(...lotteries: Member['honestAwards'][]): string[][] {
  const length = Math.max(...lotteries.map((shares) => shares.length));
  if (length <= 2) return [['wins', ...lotteries.map(awardsText)]];
  const columns = lotteries.map((shares) => {
    const sorted = shares.toSorted((a, b) => b.chance - a.chance);
    const rest = sorted.splice(MOST_BIDS_SHOWN).map(({ chance }) => chance);
    return [
      ...sorted.map((share) => `${awardsText([share])} ${percent(share.chance)}`),
      ...(rest.length > 0 ? [`… ${rest.length} more, ${percent(sum(rest))} in all`] : []),
    ];
  });
  return Array.from({ length: Math.min(length, MOST_BIDS_SHOWN + 1) }, (_, at) => [
    at > 0 ? '' : 'wins',
    ...columns.map((cells) => cells[at] ?? ''),
  ]);
}

const MOST_ROUNDS_SHOWN = 12;

/** What she declares and wins in each round. Of a long plan, the first rounds in which the two runs differ. */
function planRows(plan: NonNullable<Member['plan']>, result: WitnessContext): string[][] {
  const cell = (bids: readonly NamedBid[], award: NamedBid | null): string =>
    `${declaredText(bids.slice(0, MOST_BIDS_SHOWN), result)}${bids.length > MOST_BIDS_SHOWN ? ' …' : ''} → ${award ? `wins ${setText(award.goods, award.units)}` : 'no award'}`;
  const rows = plan.map(({ round, type, lie, honestAward, lyingAward }) => [
    `round ${round}`,
    cell(type, honestAward),
    cell(lie, lyingAward),
  ]);
  if (rows.length <= MOST_ROUNDS_SHOWN) return rows;
  const shown = rows.filter(([, truth, lie]) => truth !== lie).slice(0, MOST_ROUNDS_SHOWN);
  return [...shown, [`and ${rows.length - shown.length} more`, '', '']];
}

/** Rows of a label, the truth and the lie. */
export function sideBySide(witness: Member, result: WitnessContext): string[][] {
  const { type, lie, honestAwards, lyingAwards, honestUtility, lyingUtility } = witness;
  const isRanked = result.settings.declarations === 'rankings';
  const cell = (bids: readonly NamedBid[], at: number): string => {
    const bid = bids[at];
    if (!bid) return '';
    return isRanked ? `${printable(bid.goods[0]!)} (${figure(bid.value)})` : bidText(bid, EXACT);
  };
  const declarations = Array.from({ length: Math.max(type.length, lie.length) }, (_, at) => [
    at > 0 ? '' : isRanked ? 'ranks' : 'declares',
    cell(type, at),
    at === 0 && lie.length === 0 ? 'nothing' : cell(lie, at),
  ]);
  return [
    ...(witness.plan
      ? planRows(witness.plan, result)
      : [...declarations, ...winsRows(honestAwards, lyingAwards)]),
    [
      result.settings.notion === 'expectation' ? 'expected utility' : 'utility',
      ...apart(honestUtility, lyingUtility),
    ],
  ];
}

export function gainParagraph(
  witness: Witness,
  { confidence, settings }: WitnessContext,
  remark: string,
): View {
  return paragraph(
    payoffText(witness),
    witness.plan &&
      settings.notion === 'expectation' &&
      'The awards shown are those of one fall of the coins.',
    witness.plan &&
      canCatch(settings.verifier) &&
      !expelsSurely(settings.verifier) &&
      'The rounds shown have no catches, while the utilities average over the inspections.',
    confidence !== undefined &&
      `The expectation was sampled and confirmed on fresh draws, with confidence ${figure(confidence * 100, 10)}%.`,
    witness.unlikeOthers &&
      `This assumes a form that takes such a list, although nobody in the file handed one in; to allow only lists like theirs, add ${witness.unlikeOthers}.`,
    witness.restsOnTie &&
      'This rests on a tie between optima, which the solver breaks arbitrarily above 24 bids.',
    remark,
  );
}

export function breakdownText(fault: AuditReport['fault']): string | undefined {
  return (
    fault &&
    `After this lie had paid, ${printable(fault.message)}. So a simpler witness may exist${fault.isReplayed ? '' : ', and this one could not be replayed'}.`
  );
}
