// The line or two that say how a table was understood.
import type { Scenario } from '../../market/scenario/scenario.js';
import { counted, inWords, listed, quoted } from '../../market/validation/errors.js';
import { labelOf, labelsOf, type Column } from './columns.js';
import type { Reading } from './layouts/layout.js';
import { firstEnd } from './priority-keys.js';
import type { Sheet } from './sheet.js';
import type { Table } from './table.js';

/** Every table's line starts alike. Parts that do not apply are false or undefined. */
export function noteReading(
  { source, origin, comments = [] }: Table,
  ...parts: (string | false | undefined)[]
): void {
  source.note(`read ${origin ? `${origin} ` : ''}as ${parts.filter(Boolean).join('; ')}`);
  if (comments.length > 0)
    source.noteOmission(
      `skipped as comments: ${inWords(comments.map(({ line }) => `line ${line}`))}`,
    );
}

/** For `noteReading`. */
export function skippedColumns(columns: readonly Column[]): string | false {
  return columns.length > 0 && `skipped ${labelsOf(columns)}`;
}

function skipped(sheet: Sheet, { used }: Reading): string[] {
  const read = new Set([...used, ...sheet.keys]);
  // A column that could have been meant comes before one that is known to be bookkeeping.
  const columns = sheet.allColumns
    .filter((column) => !read.has(column))
    .sort((a, b) => Number(Boolean(a.role)) - Number(Boolean(b.role)));
  const rows = sheet.skippedRows.toSorted((a, b) => a.line - b.line);
  const lastTitle = sheet.titles.at(-1)?.line;
  const some = (noun: string, items: string[], most?: number): string[] =>
    items.length === 0 ? [] : [`${noun}${items.length > 1 ? 's' : ''} ${inWords(items, most)}`];
  return [
    ...some(
      'column',
      columns.map(({ header, at }) => (header ? quoted(header) : String(at + 1))),
      10,
    ),
    ...some(
      'line',
      rows.map(({ line, name }) => (name ? `${line} (${quoted(name)})` : String(line))),
    ),
    ...(lastTitle === undefined ? [] : [`a title above the table, down to line ${lastTitle}`]),
  ];
}

export function tellReading(sheet: Sheet, reading: Reading, market: Scenario): void {
  const { bidders, goodNames } = market;
  const { source, table, priorities, options } = sheet;
  noteReading(
    table,
    reading.layout,
    `${counted(bidders.length, 'bidder')} ${reading.bidders}`,
    `${counted(goodNames.length, 'good')} (${listed(goodNames, 3)})`,
    `cells are ${reading.scale.description}`,
    reading.capacities && `capacities from ${reading.capacities}`,
    sheet.tags && `tags from ${labelOf(sheet.tags)}`,
    sheet.loads &&
      `loads from ${labelsOf([...new Set(sheet.loads)].filter((end) => typeof end === 'object'))}`,
    options.where && `only the rows with ${inWords(options.where.map(quoted))}`,
    priorities.length > 0 &&
      `priority by ${priorities.map(({ column, highFirst }) => `${labelOf(column)}, ${firstEnd(highFirst)}`).join(', then by ')}`,
  );
  const left = skipped(sheet, reading);
  if (left.length > 0) source.noteOmission(`skipped ${left.join('; ')}`);
}
