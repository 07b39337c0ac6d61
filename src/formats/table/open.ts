import type { Source } from '../source.js';
import { readDelimited } from './delimited.js';
import type { TableOptions } from './options.js';
import type { Row, Table } from './table.js';
import { readWorkbook } from './workbook.js';

/** What helps to find one kind of table in a file. */
export interface Signs {
  readonly isHeader: (row: Row) => boolean;
  /** What its sheet may be called, the likeliest first. */
  readonly sheetNames: readonly RegExp[];
}

export async function openTable(
  source: Source,
  { isHeader, sheetNames }: Signs,
  options: TableOptions,
): Promise<Table> {
  if (source.workbook) return readWorkbook(source.workbook, source, sheetNames, options);
  if (options.sheet !== undefined) source.fail('a sheet was named, but this is not a workbook');
  return readDelimited(source, isHeader, options.delimiter);
}
