// Tables as an .xlsx file, in which text stays text: 007 keeps its zeros, and =A1 is no formula.
import writeExcelFile, { type Cell as SheetCell } from 'write-excel-file/node';
import type { CsvCell } from '../../formats/table/cells.js';
import { InputError, withCommas } from '../../market/validation/errors.js';
import type { Rows } from './sheets.js';

const MOST_ROWS = 2 ** 20;
const WIDEST = 60;

function cellFor(cell: CsvCell, isHeader: boolean): SheetCell {
  if (cell === undefined || cell === '') return null;
  if (typeof cell === 'number') return cell;
  return {
    value: String(cell),
    type: String,
    format: '@',
    ...(isHeader && { fontWeight: 'bold' }),
  };
}

export async function workbookOf(sheets: Readonly<Record<string, Rows>>): Promise<Buffer> {
  if (Object.values(sheets).some(({ length }) => length > MOST_ROWS))
    throw new InputError(`a sheet holds at most ${withCommas(MOST_ROWS)} rows; write a .csv file`);
  return writeExcelFile(
    Object.entries(sheets).map(([sheet, rows]) => ({
      sheet,
      stickyRowsCount: 1,
      data: rows.map((row, at) => row.map((cell) => cellFor(cell, at === 0))),
      columns: rows[0]!.map((_, at) => ({
        width: Math.min(
          WIDEST,
          2 + rows.reduce((most, row) => Math.max(most, String(row[at] ?? '').length), 0),
        ),
      })),
    })),
  ).toBuffer();
}
