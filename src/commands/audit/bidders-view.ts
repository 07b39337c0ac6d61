// Each bidder's best lie.
import type { NamedBid } from '../../market/validation/fields.js';
import { contrastText, isLong } from '../../report/long-lists.js';
import {
  counted,
  figure,
  inWords,
  percent,
  printable,
  signed,
  someOf,
  withCommas,
} from '../../report/text.js';
import { note, section, table, tight, type View } from '../../report/view.js';
import type { AuditReport } from './document.js';
import { declaredText } from './words.js';

type Bidders = NonNullable<AuditReport['bidders']>;

function gainCells({ gain, averageGain, helps = 0, hurts = 0, draws }: Bidders[number]): string[] {
  if (averageGain === undefined) return [figure(gain)];
  const doubt = averageGain > 0 && gain === 0 ? '?' : '';
  return [
    signed(averageGain, 3) + doubt,
    ...[helps, hurts].map((share) => percent(Number(share.toPrecision(draws ? 2 : 4)))),
  ];
}

function roundsText(rounds: readonly number[]): string {
  return `round${rounds.length > 1 ? 's' : ''} ${someOf(rounds.map(String), 8)}`;
}

/** `contrast` writes a truth and a lie; by default, in full. */
function biddersTable(
  bidders: Bidders,
  result: AuditReport,
  contrast = (...lists: [NamedBid[], NamedBid[]]): readonly string[] =>
    lists.map((bids) => declaredText(bids, result)),
): View {
  const figures = [
    'bidder',
    '>lies tried',
    '>gain',
    ...(result.settings.rivals ? ['>helps', '>hurts'] : []),
  ];
  const rows = bidders.flatMap((bidder) => {
    const { name, liesTried, type, lie, liesIn, others = [] } = bidder;
    const start = [name, withCommas(liesTried), ...gainCells(bidder)];
    if (!type || !lie) return [start];
    const [truth, told] = contrast(type, lie);
    const blank = figures.map(() => '');
    return [
      [...start, 'truth', truth!],
      [...blank, others.length > 0 ? 'declares' : 'lie', told!],
      ...(liesIn ? [[...blank, 'lies in', roundsText(liesIn)]] : []),
      ...others.map((other) => [...blank, other.bidder, contrast([], other.lie)[1]!]),
    ];
  });
  return table([...figures, '', ''], rows);
}

function responseNotes({ settings, bidders = [] }: AuditReport): View {
  if (!settings.rivals) return undefined;
  const fewest = bidders.reduce((least, { draws = least }) => Math.min(least, draws), Infinity);
  const obvious = bidders.filter((bidder) => bidder.obvious).map(({ name }) => name);
  return note(
    'A lie helps in a draw if it does better than the truth, and hurts if it does worse.',
    fewest < Infinity
      ? `The shares come from at least ${counted(fewest, 'fresh draw')} each.`
      : 'Every draw was counted, so the figures are exact.',
    bidders.some(({ gain, averageGain = 0 }) => averageGain > 0 && gain === 0) &&
      'A gain marked ? was not confirmed, and may be noise.',
    obvious.length > 0 &&
      `For ${printable(inWords(obvious))} there is an obvious lie: its best or its worst case beats the truth’s.`,
  );
}

const MOST_BIDDERS_LISTED = 12;

/** A search that did not try everything may have missed somebody. */
function gainersText(gainers: number, { grid, stoppedBy, bidders = [] }: AuditReport): string {
  const share = `${withCommas(gainers)} of ${counted(bidders.length, 'bidder')} can gain`;
  return grid?.allCoinBranches && stoppedBy === 'grid'
    ? `${share} by a lie in the grid:`
    : `At least ${share}:`;
}

export function hasLongLists({ bidders = [], witness }: AuditReport): boolean {
  return [...bidders, witness].some((each) => isLong(each?.type ?? [], each?.lie ?? []));
}

function briefly(result: AuditReport): View {
  const { bidders } = result;
  if (!bidders) return undefined;
  const gainers = bidders.filter(({ gain }) => gain > 0);
  const tempted = bidders.filter(({ gain, averageGain = gain }) => averageGain > 0);
  // Of long lists, or of a sample, only the largest gains are worth their lines.
  const isCut =
    (hasLongLists(result) || result.estimatedGainers) && tempted.length > MOST_BIDDERS_LISTED;
  const listed = isCut
    ? tempted.toSorted((a, b) => b.gain - a.gain).slice(0, MOST_BIDDERS_LISTED)
    : tempted;
  const shown = bidders.length > MOST_BIDDERS_LISTED ? listed : bidders;
  if (shown.length === 0) return undefined;
  const isRanked = result.settings.declarations === 'rankings';
  const rows = biddersTable(shown, result, (type, lie) =>
    contrastText(type, lie, isRanked, (bids) => declaredText(bids, result)),
  );
  return tight(
    gainers.length > 0 && gainersText(gainers.length, result),
    rows,
    isCut && `… and ${tempted.length - listed.length} more, who gain no more.`,
  );
}

export function biddersSection(result: AuditReport): View {
  const { bidders = [] } = result;
  const byGain = bidders.toSorted((a, b) => b.gain - a.gain);
  return section(
    'Bidders',
    (medium) => (medium === 'terminal' ? briefly(result) : biddersTable(byGain, result)),
    responseNotes(result),
  );
}
