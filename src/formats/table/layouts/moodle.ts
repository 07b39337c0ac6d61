// Moodle's Fair Allocation (ratingallocate) writes three columns for each good: her rating, the
// rating's label, and whether she was placed there. The highest rating is always the best.
import { cellOf, type Column } from '../columns.js';
import { Roster } from '../roster.js';
import { scaleOf, type Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { isNumeric, type Row } from '../table.js';
import { readCrossTable } from './cross-table.js';
import type { Layout } from './layout.js';

type Triple = readonly [rating: Column, label: Column, placed: Column];

/** The suffixes, " - Text" and " - Allocation", are in the site's language. */
function triplesIn({ allColumns }: Sheet): Triple[] {
  const suffixOf = ({ header }: Column, other?: Column): string | undefined =>
    header && other?.header.startsWith(header)
      ? /^ ?- ?\D+$/.exec(other.header.slice(header.length))?.[0]
      : undefined;
  return allColumns.flatMap((column, at): Triple[] => {
    const [label, placed] = [allColumns[at + 1], allColumns[at + 2]];
    return suffixOf(column, label) && suffixOf(column, placed) ? [[column, label!, placed!]] : [];
  });
}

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
    const columns = triples.map(([rating]) => rating);
    const values = scaleOf('values', sheet, columns);
    const scale = rankScale(sheet, triples, values) ?? values;
    const roster = new Roster(sheet, all.flat());
    const entries = roster.oneRowEach(book);
    readCrossTable(
      sheet,
      book,
      entries,
      columns,
      columns.map(({ header }) => header),
      scale,
    );
    return {
      layout: 'ratings from Moodle',
      bidders: roster.description,
      scale,
      used: [...roster.columns, ...all.flat()],
      entries,
    };
  },
};
