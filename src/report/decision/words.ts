// What the decision table says, in sentences for somebody who has never heard of a mechanism.
import { inWords } from '../../market/input/errors.js';
import { nearlyEqual } from '../../market/model/bids.js';
import type { ComparedRule } from '../documents/comparison.js';
import { counted, figure } from '../text.js';
import { headcount, roughly, type AuditedRow, type Decision } from './rows.js';

const namesOf = (rows: readonly AuditedRow[]): string =>
  inWords(
    rows.map(({ name }) => name),
    8,
  );

export function peopleIn({ isRanked, bidders }: Decision): string {
  return counted(bidders, isRanked ? 'applicant' : 'bidder');
}

/** The answer to "can my rule be gamed?" */
export function verdictText(decision: Decision): string {
  const { name, gainers, audit, safeInTheory } = decision.shown[0]!;
  const lie = decision.isRanked
    ? 'handing in a list that is not their true one'
    : 'misreporting their bids';
  if (gainers > 0) {
    const average = audit.notion === 'expectation' ? ', on average,' : '';
    return `${name} can be gamed: at least ${headcount(gainers)} of the ${peopleIn(decision)} would${average} do better by ${lie}.`;
  }
  const beyond = safeInTheory
    ? 'Theory agrees that there is none.'
    : 'That is not a proof, and other preferences may allow one.';
  return `No way to game ${name} was found: none of the ${counted(audit.liesTried, 'lie')} that were tried paid. ${beyond}`;
}

function recordOf(row: AuditedRow, { hasPriorities, isRanked }: Decision): string {
  const { winners, rankProfile, justifiedEnvy = 0, expectedWelfare } = row;
  const parts = [
    `places ${headcount(winners)}`,
    rankProfile
      ? `gives ${headcount(rankProfile[0] ?? 0)} their first choice`
      : `reaches a total value of ${roughly(expectedWelfare.value)}`,
    ...(isRanked && hasPriorities
      ? [
          `passes over ${justifiedEnvy > 0 ? headcount(justifiedEnvy) : 'nobody'} in favour of a lower priority`,
        ]
      : []),
  ];
  return (
    inWords(parts) +
    (Number.isInteger(winners + (rankProfile?.[0] ?? 0)) && expectedWelfare.exact
      ? ''
      : ', on average')
  );
}

/** The answer to "what should I switch to?", if there is reason to ask: a lead, then a list. */
export function alternativesText(decision: Decision): string[] {
  const [baseline, ...others] = decision.shown;
  if (others.length === 0) return [];
  const clean = others.filter(({ gainers, audit }) => gainers === 0 && audit.untried === 0);
  const proven = clean.filter(({ safeInTheory }) => safeInTheory);
  const gamed = others.filter(({ gainers }) => gainers > 0);
  if (baseline!.gainers === 0)
    return gamed.length > 0 ? [`${namesOf(gamed)} can be gamed here.`] : [];
  const safe = proven.length > 0 ? proven : clean;
  if (safe.length === 0)
    return ['None of the other rules that were compared withstood the search either.'];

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
    `No lie that pays was found under ${namesOf(safe)}${theory}. If everybody tells the truth:`,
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

export function unheededText(rows: readonly ComparedRule[]): string | undefined {
  const names = rows.filter(({ ignoresPriorities }) => ignoresPriorities).map(({ name }) => name);
  return names.length > 0 ? `The priorities play no part in ${inWords(names, 20)}.` : undefined;
}

export function foldedText({ folded }: Decision): string[] {
  const few = folded.filter(({ servesFew }) => servesFew);
  const twins = folded
    .filter(({ servesFew }) => !servesFew)
    .map(({ name, sameAs }) => `${name} (as ${sameAs})`);
  const most = headcount(Math.max(...few.map(({ winners }) => winners)));
  return [
    ...(few.length > 0 ? [`Left out, since they place ${most} or fewer: ${namesOf(few)}.`] : []),
    ...(twins.length > 0
      ? [`Left out, since they allocate as another rule does here: ${inWords(twins, 8)}.`]
      : []),
  ];
}

/** What the figures take for granted. */
export function assumptionsText({ shown, settings, isRanked, hasPriorities }: Decision): string[] {
  const { verifier, scores } = settings;
  const isAverage = shown.some(({ audit }) => audit.notion === 'expectation');
  const untried = shown.filter(({ audit }) => audit.untried > 0);
  const sentences = [
    unheededText(shown),
    'A liar is taken to know what everybody else hands in, and to lie alone. The search is not exhaustive, so more may be able to gain than it found.',
    shown.some(({ gainers }) => gainers > 0) &&
      'The last column is the total once everybody, in turn, has switched to the best lie that was found for her. That is one possible end among many.',
    shown.some(({ strategic }) => strategic?.converged === false) &&
      'A ~ marks a total from before the switching had come to rest.',
    untried.length > 0 && `Under ${namesOf(untried)}, no lie at all was tried for some.`,
    ...shown.map(
      ({ name, audit: { gainersForOtherUtilities: more } }) =>
        more &&
        `Under ${name}, ${headcount(more)} more could gain if they valued their choices differently, in the same order.`,
    ),
    verifier?.mode === 'none'
      ? 'Nobody checks what is handed in.'
      : 'This assumes that what is handed in can be inspected, and that overstating is punished; without that, more rules can be gamed.',
    isAverage &&
      'Under a rule with a lottery, the figures are averages over the draw, and a lie must pay on average.',
    isRanked &&
      scores &&
      `From the first on, choices score ${scoresInShort(scores)}; being left without a place scores 0. Totals and gains are in these points.`,
    isRanked &&
      !hasPriorities &&
      'There are no priorities, so rules without a lottery favour whoever is listed first.',
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}
