import type { Source } from '../source.js';
import { isSpreadsheetError } from './answers.js';
import { readDelimited } from './delimited.js';
import type { TableOptions } from './options.js';
import { withoutComments } from './remarks.js';
import { rowOf, type Row, type TableSigns, type Table } from './table.js';

function withoutErrors({ cells, line, width }: Row): Row[] {
  const cleared = cells.map((cell) => (isSpreadsheetError(cell) ? '' : cell));
  const row = rowOf(cleared, line);
  return row ? [{ ...row, width: width ?? cells.length }] : [];
}

export async function openTable(
  source: Source,
  signs: TableSigns,
  options: TableOptions,
): Promise<Table> {
  if (!source.workbook && options.sheet !== undefined)
    source.fail('a sheet was named, but this is not a workbook');
  const table = source.workbook
    ? (await import('./workbook/read.js')).readWorkbook(source.workbook, source, signs, options)
    : readDelimited(source, signs, options.delimiter);
  const rows = options.errors === 'empty' ? table.rows.flatMap(withoutErrors) : table.rows;
  return withoutComments({ ...table, rows }, signs.isHeader);
}
