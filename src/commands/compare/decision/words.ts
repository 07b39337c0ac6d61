// What the decision table says, in sentences for somebody who has never heard of a mechanism.
import { nearlyEqual } from '../../../market/model/bids.js';
import { counted, figure, inWords, sentences, type Sentence } from '../../../report/text.js';
import { canCatch } from '../../../verifier/verifier.js';
import type { ComparedRule } from '../document.js';
import {
  headcount,
  outcomeOf,
  roughly,
  unlistedUnder,
  type AuditedComparison,
  type AuditedRow,
  type AuditStanding,
} from './rows.js';

function namesOf(rows: readonly ComparedRule[], most = 8): string {
  const names = rows.map(({ name }) => name);
  return inWords(names, most);
}

const isAverage = ({ hasLottery = true, audit }: AuditedRow): boolean =>
  hasLottery && audit.notion === 'expectation';

export function peopleIn({ isRanked, bidders }: AuditedComparison): string {
  return counted(bidders, isRanked ? 'applicant' : 'bidder');
}

/** What a rule that withstood the search takes for granted, if anybody is checked. */
function provisoOf({ settings: { verifier } }: AuditedComparison): string {
  return verifier && canCatch(verifier)
    ? ', provided that you inspect what is handed in and punish overstating'
    : '';
}

function capText(
  { listCap }: AuditedComparison,
  { name, strandedByCap: stranded = 0 }: AuditedRow,
): string {
  const who =
    stranded === 1 ? '1 who filled her list' : `${headcount(stranded)} who filled their lists`;
  const count = stranded > 0 ? ` Under ${name}, ${who} went unplaced beside a spare place.` : '';
  return `Lists are capped at ${counted(listCap!, 'choice')}, or seem to be, and a cap breaks theory’s promise that the truth is best: somebody with more choices in mind can gain by listing a safer one.${count}`;
}

function gamedText(decision: AuditedComparison): string {
  const { name, gainers, coverage, estimatedGainers: estimate } = decision.shown[0]!;
  const lie = decision.isRanked
    ? 'handing in a list that is not their true one'
    : 'misreporting their bids';
  const average = isAverage(decision.shown[0]!) ? ', on average,' : '';
  const who = estimate
    ? `about ${headcount(Math.max(gainers, Number(estimate.value.toPrecision(2))))}`
    : `at least ${headcount(gainers)}`;
  return sentences(
    `${name} can be gamed: ${who} of the ${peopleIn(decision)} would${average} do better by ${lie}.`,
    estimate &&
      `That is an estimate (${headcount(estimate.low)} to ${headcount(estimate.high)}, with 95% confidence): a lie paid for ${headcount(gainers)} in a random sample of ${headcount(coverage!.tried)} of the ${headcount(coverage!.open)} who may miss their best choice.`,
    'It assumes that a liar knows what everybody else hands in; one who must guess runs a risk.',
  );
}

/** The answer to "can my rule be gamed?", with its main caveat. */
export function verdictText(decision: AuditedComparison): string {
  const row = decision.shown[0]!;
  const { name, audit, coverage, estimatedGainers: estimate, safeInTheory, goesByRows } = row;
  const outcome = outcomeOf(row);
  if (outcome === 'gamed') return gamedText(decision);
  if (outcome === 'unsettled')
    return `Too little was tried to say whether ${name} can be gamed: the search ended after ${counted(audit.liesTried, 'lie')}.`;
  const effort = estimate
    ? `no lie paid in a random sample of ${headcount(coverage!.tried)} of the ${headcount(coverage!.open)} who may miss their best choice, though up to ${headcount(estimate.high)} of the rest might gain`
    : coverage?.open === 0
      ? 'everybody already gets her best choice'
      : `none of the ${counted(audit.liesTried, 'lie')} that were tried paid`;
  const beyond = safeInTheory
    ? 'Theory agrees that there is none for somebody who lies alone.'
    : decision.listCap
      ? `That is not a proof. ${capText(decision, row)}`
      : 'That is not a proof, and other preferences may allow one.';
  const order = goesByRows
    ? ' But it favours whoever is higher in the sheet, which is fair only if you chose that order.'
    : '';
  return `No way to game ${name} was found${provisoOf(decision)}: ${effort}. ${beyond}${order}`;
}

function recordOf(row: AuditedRow, { hasPriorities, isRanked }: AuditedComparison): string {
  const { winners, rankProfile, justifiedEnvy = 0, expectedWelfare } = row;
  const unlisted = unlistedUnder(row);
  const parts = [
    `places ${headcount(winners)}${unlisted > 0 ? ` (${headcount(unlisted)} outside their lists)` : ''}`,
    rankProfile
      ? `gives ${headcount(rankProfile[0] ?? 0)} their first choice`
      : `reaches a total value of ${roughly(expectedWelfare.value)}`,
  ];
  const passedOver = justifiedEnvy > 0 ? headcount(justifiedEnvy) : 'nobody';
  if (isRanked && hasPriorities)
    parts.push(`passes over ${passedOver} in favour of a lower priority`);
  const isSure = Number.isInteger(winners + (rankProfile?.[0] ?? 0)) && expectedWelfare.exact;
  return inWords(parts) + (isSure ? '' : ', on average');
}

/** The answer to "what should I switch to?", if there is reason to ask: a lead, then a list. */
export function alternativesText(decision: AuditedComparison): string[] {
  const [baseline, ...others] = decision.shown;
  if (others.length === 0) return [];
  const having = (outcome: AuditStanding): AuditedRow[] =>
    others.filter((row) => outcomeOf(row) === outcome);
  const [gamed, unsettled] = [having('gamed'), having('unsettled')];
  const byRows = having('withstood').filter(({ goesByRows }) => goesByRows);
  const clean = having('withstood').filter(({ goesByRows }) => !goesByRows);
  const proven = clean.filter(({ safeInTheory }) => safeInTheory);
  // The scores are our assumption, so a rule that they alone protect is the last to be offered.
  const sturdy = clean.filter(({ audit }) => !audit.gainersForOtherUtilities);
  const safe = [proven, sturdy].find(({ length }) => length > 0) ?? clean;
  const tooFew =
    unsettled.length > 0 && `Too little was tried under ${namesOf(unsettled)} to say either way.`;
  const unfair =
    byRows.length > 0 &&
    `No lie was found under ${namesOf(byRows)}, but only because people are served in the order of the sheet’s rows; an order needs priorities or a lottery.`;
  const accused = gamed.length > 0 && `${namesOf(gamed)} can be gamed here.`;
  if (outcomeOf(baseline!) !== 'gamed') return [sentences(accused, tooFew)];
  if (gamed.length === others.length) return ['So can each of the other rules in the table.'];
  if (safe.length === 0) return [sentences(accused, unfair, tooFew)];

  const welfareOf = ({ expectedWelfare }: AuditedRow): number => expectedWelfare.value;
  const best = safe.reduce((top, row) =>
    welfareOf(row) > welfareOf(top) && !nearlyEqual(welfareOf(row), welfareOf(top)) ? row : top,
  );
  const fair = best.justifiedEnvy ? safe.filter(({ justifiedEnvy }) => justifiedEnvy === 0) : [];
  const theory =
    proven.length > 0 ? ', and theory says that there is none' : ', which is not a proof';
  const merit = (row: AuditedRow): string =>
    row !== best
      ? ', which keeps to the priorities,'
      : safe.length > 1
        ? ', which has the highest total of these,'
        : '';
  return [
    sentences(
      `No lie that pays was found under ${namesOf(safe)}${safe.some(({ estimatedGainers }) => estimatedGainers) ? ' in a random sample of people' : ''}${provisoOf(decision)}${theory}.`,
      decision.listCap !== undefined && capText(decision, best),
      tooFew,
      'If everybody tells the truth:',
    ),
    `${baseline!.name} ${recordOf(baseline!, decision)}.`,
    ...[...fair.slice(0, 1), best].map(
      (row) =>
        `${row.name}${merit(row)} ${recordOf(row, decision)}. A switch to it leaves ${headcount(row.betterOff)} better off and ${headcount(row.worseOff)} worse off.`,
    ),
  ];
}

function scoresInShort(scores: readonly number[]): string {
  const figures = scores.map((score) => figure(score));
  const countsDown = scores.length > 6 && scores.every((score, at) => score === scores.length - at);
  return countsDown ? `${figures.slice(0, 3).join(', ')} and so on down to 1` : figures.join(', ');
}

export function unheededText(rows: readonly ComparedRule[]): Sentence {
  const ignoring = rows.filter(({ ignoresPriorities }) => ignoresPriorities);
  return ignoring.length > 0 && `The priorities play no part in ${namesOf(ignoring, 20)}.`;
}

export function foldedText({ folded }: AuditedComparison): Sentence[] {
  const few = folded.filter(({ servesFew }) => servesFew);
  const twins = folded
    .filter(({ servesFew }) => !servesFew)
    .map(({ name, sameAs }) => `${name} (as ${sameAs})`);
  const most = headcount(Math.max(...few.map(({ winners }) => winners)));
  return [
    few.length > 0 && `Left out, since they place ${most} or fewer: ${namesOf(few)}.`,
    twins.length > 0 &&
      `Left out, since they allocate as another rule does here: ${inWords(twins, 8)}.`,
  ];
}

/** What the figures take for granted. */
export function assumptionsText(decision: AuditedComparison): Sentence[] {
  const { shown, settings, bidders, isRanked, hasPriorities } = decision;
  const { verifier, scores } = settings;
  const sampled = shown.filter((row) => row.estimatedGainers && outcomeOf(row) !== 'unsettled');
  const unreached = shown.filter(({ strategic }) => (strategic?.turns ?? bidders) < bidders);
  const byRows = shown.filter(({ goesByRows }) => goesByRows);
  return [
    unheededText(shown),
    'A liar is taken to know what everybody else hands in, and to lie alone. The search is not exhaustive, so more may be able to gain than it found.',
    shown.some(({ gainers }) => gainers > 0) &&
      'The last column is the total once everybody, in turn, has switched to the best lie that was found for her. That is one possible end among many.',
    shown.some(({ strategic }) => strategic?.converged === false) &&
      'A ~ marks a total that may not be the end: the search stopped before the switching had come to rest.',
    unreached.length > 0 &&
      `Under ${namesOf(unreached)} it stopped before everybody had had a turn, so that total says little.`,
    sampled.length > 0 &&
      `Under ${namesOf(sampled)}, a random sample of people was tried, so the number who can gain is a range, with 95% confidence.`,
    ...shown.map(
      ({ name, audit: { gainersForOtherUtilities: more = 0 } }) =>
        more > 0 &&
        `Under ${name}, ${headcount(more)} more could gain if they valued their choices differently, in the same order.`,
    ),
    verifier?.mode === 'none'
      ? 'Nobody checks what is handed in.'
      : 'This assumes that what is handed in can be inspected, and that overstating is punished; without that, more rules can be gamed.',
    shown.some(isAverage) &&
      'Under a rule with a lottery, the figures are averages over the draw, and a lie must pay on average.',
    isRanked &&
      scores &&
      `From the first on, choices score ${scoresInShort(scores)}; being left without a place scores 0. Totals and gains are in these points.`,
    byRows.length > 0 &&
      `${namesOf(byRows)} would give other results if the sheet’s rows were sorted differently, and ${byRows.length > 1 ? 'are' : 'is'} not recommended for that reason.`,
    isRanked &&
      !hasPriorities &&
      !shown.every(isAverage) &&
      'There are no priorities, so rules without a lottery favour whoever is listed first.',
  ];
}
