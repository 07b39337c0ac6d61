// Each bidder's best lie, in rows for the terminal and the page.
import { inWords } from '../../market/validation/errors.js';
import type { NamedBid } from '../../market/validation/fields.js';
import { counted, figure, percent, printable, signed } from '../../report/text.js';
import type { AuditReport } from './document.js';
import type { Table } from './joint-lie-words.js';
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

/** `contrast` writes a truth and a lie; by default, in full. */
export function biddersTable(
  bidders: Bidders,
  result: AuditReport,
  contrast = (...lists: [NamedBid[], NamedBid[]]): readonly string[] =>
    lists.map((bids) => declaredText(bids, result)),
): Table {
  const figures = [
    'bidder',
    '>lies tried',
    '>gain',
    ...(result.settings.rivals ? ['>helps', '>hurts'] : []),
  ];
  const rows = bidders.flatMap((bidder) => {
    const { name, liesTried, type, lie, others = [] } = bidder;
    const start = [name, liesTried.toLocaleString('en-US'), ...gainCells(bidder)];
    if (!type || !lie) return [start];
    const [truth, told] = contrast(type, lie);
    const blank = figures.map(() => '');
    return [
      [...start, 'truth', truth!],
      [...blank, others.length > 0 ? 'declares' : 'lie', told!],
      ...others.map((other) => [...blank, other.bidder, contrast([], other.lie)[1]!]),
    ];
  });
  return { headings: [...figures, '', ''], rows };
}

export function responseNotes({ settings, bidders = [] }: AuditReport): string | undefined {
  if (!settings.rivals) return undefined;
  const counts = bidders.flatMap(({ draws }) => draws ?? []);
  const obvious = bidders.filter((bidder) => bidder.obvious).map(({ name }) => name);
  return [
    'A lie helps in a draw if it does better than the truth, and hurts if it does worse.',
    counts.length > 0
      ? `The shares come from at least ${counted(
          counts.reduce((a, b) => Math.min(a, b)),
          'fresh draw',
        )} each.`
      : 'Every draw was counted, so the figures are exact.',
    bidders.some(({ gain, averageGain = 0 }) => averageGain > 0 && gain === 0) &&
      'A gain marked ? was not confirmed, and may be noise.',
    obvious.length > 0 &&
      `For ${printable(inWords(obvious))} there is an obvious lie: its best or its worst case beats the truth’s.`,
  ]
    .filter(Boolean)
    .join(' ');
}
