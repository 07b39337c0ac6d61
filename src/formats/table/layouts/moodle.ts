// Moodle's Fair Allocation (ratingallocate) writes three columns for each good: her rating, the
// rating's label, and whether she was placed there. The highest rating is always the best.
import { groupBy } from '../../../market/model/lists.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { folded } from '../names.js';
import { BidderColumns } from '../bidder-columns.js';
import { scaleOf, type Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { isNumeric, type Row } from '../table.js';
import { readCrossTable } from './cross-table.js';
import type { Layout } from './layout.js';

type Triple = readonly [rating: Column, label: Column, ...placed: Column[]];

/** The suffixes, " - Text" and " - Allocation", are in the site's language. */
function triplesIn({ allColumns }: Sheet): Triple[] {
  const stemOf = ({ header }: Column): string | undefined =>
    folded(/^(.*[^\s_-])[\s_-]+\p{L}+$/u.exec(header)?.[1] ?? '') || undefined;
  const byStem = groupBy(allColumns, stemOf);
  const triples = allColumns.flatMap((rating): Triple[] => {
    const [label, ...placed] = (byStem.get(folded(rating.header)) ?? []).toSorted(
      (a, b) => Number(isLabel(b)) - Number(isLabel(a)),
    );
    const isRated = rating.sample.length < 2 || rating.sample.some(isNumeric);
    return isRated && label && (isLabel(label) || (placed[0] ?? label).kind === 'words')
      ? [[rating, label, ...placed]]
      : [];
  });
  return triples.some(({ length }) => length === 3) ? triples : [];
}

const isLabel = ({ words }: Column): boolean => / te(xt[eo]?|kst|sto)$/.test(words);

/** In a ranking, the ratings count down as the labels count up: 3 is "1. Choice", and 2 "2. Choice". */
function rankScale(sheet: Sheet, triples: readonly Triple[], values: Scale): Scale | undefined {
  const sums = new Set<number>();
  for (const row of sheet.body) {
    for (const [rating, label] of triples.filter(([each]) => cellOf(row, each))) {
      const text = cellOf(row, label);
      sums.add(isNumeric(text) ? NaN : Number(cellOf(row, rating)) + Number(/\d+/.exec(text)?.[0]));
    }
  }
  const [sum = NaN] = sums;
  if (sums.size > 1 || !sum) return undefined;
  return {
    meaning: 'ranks',
    description: 'ranks, and the highest number is the first choice',
    read(...cell) {
      const value = values.read(...cell);
      return value ? sum - value : undefined;
    },
  };
}

export const moodle: Layout = {
  accepts: 'the ratings of Moodle’s Fair Allocation',

  fits: (sheet) => triplesIn(sheet).length > 0,

  read(sheet, book) {
    const all = triplesIn(sheet);
    const triples = all.filter(([rating]) => !sheet.settled.has(rating));
    // Under the header, a row with no name says which groups may rate each good.
    const namesGroups = (row?: Row): boolean =>
      row !== undefined &&
      all.length > 0 &&
      row.cells.slice(0, all[0]![0].at).every((cell) => !cell);
    if (namesGroups(sheet.body[0])) sheet.skipRow(sheet.body.shift()!, '');
    const used = all.flat();
    const stray = sheet.columns.find(
      (each) =>
        each.kind === 'numbers' &&
        !each.role &&
        each.at > (used[0]?.at ?? Infinity) &&
        !used.includes(each),
    );
    if (stray)
      sheet.fail(
        `${labelOf(stray)} may be a good that has lost its other two columns; put them back, or give --skip ${stray.at + 1}`,
      );
    const columns = triples.map(([rating]) => rating);
    const values = scaleOf('values', sheet, columns);
    const scale = rankScale(sheet, triples, values) ?? values;
    const bidders = new BidderColumns(sheet, used);
    const labels = columns.map(({ header }) => header);
    const reading = readCrossTable(sheet, book, columns, labels, scale, bidders);
    return {
      ...reading,
      layout: 'ratings from Moodle',
      used: [...bidders.columns, ...used],
      answers: undefined,
    };
  },
};
