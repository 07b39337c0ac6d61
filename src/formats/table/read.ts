// Chooses a table's layout, and says how the table was understood.
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, listed } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { accountFor, checkSecondTable } from './accounting.js';
import { BidBook } from './bid-book.js';
import { labelOf } from './columns.js';
import { hasHeaderWord, isHeader } from './header.js';
import { choices } from './layouts/choices.js';
import { grid } from './layouts/grid.js';
import type { Layout, Reading } from './layouts/layout.js';
import { lines } from './layouts/lines.js';
import { list } from './layouts/list.js';
import { long } from './layouts/long.js';
import { matrix } from './layouts/matrix.js';
import { moodle } from './layouts/moodle.js';
import { openTable } from './open.js';
import type { LayoutName, TableOptions } from './options.js';
import { withOwnTerms } from './people.js';
import { prioritiesInColumns } from './priority-column.js';
import { Sheet } from './sheet.js';
import { tellReading } from './summary.js';
import { checkWidths, isNumeric, type Table } from './table.js';

/** The first that fits is taken. */
const LAYOUTS: Record<LayoutName, Layout> = { moodle, lines, choices, grid, long, list, matrix };

const SHEET_NAMES = [
  /student.?(pref|choice|rank)/i,
  /^(?!.*(supervisor|staff|lecturer)).*(pref|choice|rank|bid|wish|response)/i,
  /student|applicant/i,
];

function refuseIfHeaderless(sheet: Sheet): void {
  const { header, options, columns } = sheet;
  const [corner, ...rest] = columns.map((column) => column.header);
  if (options.headerRow !== undefined || !corner || !rest.some(isNumeric)) return;
  if (hasHeaderWord(header) || columns.some(({ role }) => role)) return;
  sheet.fail(
    'this row holds numbers, so the table seems to have no header; add one, or give --header-row ' +
      `${header.line} if these are names of goods, --layout lines if each row lists a bidder’s ` +
      'choices, --header-row 0 if it has a number for each good, or --layout long --header-row 0 if it holds a bidder, a good and a value',
  );
}

function refuseLayout(sheet: Sheet): never {
  const { allColumns, header, body, source } = sheet;
  const described = allColumns
    .slice(0, 8)
    .map((column) => `${labelOf(column)} (${column.role ?? column.kind})`);
  const seen =
    header.cells.some(Boolean) && body.length > 0
      ? `its columns are ${described.join(', ')}${allColumns.length > 8 ? ' and more' : ''}`
      : `it starts with ${listed([source.text.trim().split('\n', 1)[0] || header.cells.join(' ')])}, and has no rows under a header`;
  const accepted = Object.entries(LAYOUTS).map(([name, { accepts }]) => `${accepts} [${name}]`);
  return sheet.fail(
    `this is not a scenario, a CATS or PrefLib file, or a table of a known layout: ${seen}. ` +
      `The layouts, with their names for --layout, are ${accepted.join('; ')}`,
  );
}

function layoutOf(sheet: Sheet): Layout {
  const stated = sheet.options.layout;
  const layout = stated ? LAYOUTS[stated] : Object.values(LAYOUTS).find((each) => each.fits(sheet));
  if (!layout || layout === matrix) refuseIfHeaderless(sheet);
  return layout ?? refuseLayout(sheet);
}

export interface TableMarket {
  readonly scenario: Scenario;
  /** Where each good was first named. */
  readonly goodLines: readonly number[];
  readonly hasCellForEachGood: boolean;
  readonly sheet: Sheet;
  readonly reading: Reading;
}

function marketIn(table: Table, options: TableOptions): TableMarket {
  let sheet = new Sheet(table, options);
  const layout = layoutOf(sheet);
  if (layout.titleEnd)
    sheet = new Sheet(table, options, options.headerRow ?? layout.titleEnd(table.rows));
  checkSecondTable(sheet);
  checkWidths(sheet.body, sheet.width, table);
  const book = new BidBook(table.source, options);
  const reading = layout.read(sheet, book);
  const scenario = book.scenario(reading.scale);
  accountFor(sheet, reading, book, scenario);
  reading.scale.warn?.();
  const priorities = sheet.priorities.length > 0 && {
    priorities: prioritiesInColumns(sheet, reading, scenario),
  };
  tellReading(sheet, reading, scenario);
  const hasCellForEachGood = [matrix, grid, moodle].includes(layout);
  return {
    hasCellForEachGood,
    scenario: withOwnTerms(sheet, reading.entries, { ...scenario, ...priorities }),
    goodLines: book.goodLines,
    sheet,
    reading,
  };
}

export async function readTable(source: Source, options: TableOptions): Promise<TableMarket> {
  const table = await openTable(source, { isHeader, sheetNames: SHEET_NAMES }, options);
  try {
    return marketIn(table, options);
  } catch (error) {
    if (!(error instanceof InputError) || !table.origin) throw error;
    throw new InputError(`in ${table.origin}, which --sheet chooses: ${error.reason}`, error.place);
  }
}
