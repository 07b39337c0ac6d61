// `--clashes FILE`: a row for each list of goods that clash, or a timetable of goods and their slots.
import { goodsFrom, type Goods } from '../../../market/model/bids.js';
import { counted, quoted } from '../../../market/validation/errors.js';
import { refuseErrors } from '../answers.js';
import { cellOf, columnsOf, labelsOf } from '../columns.js';
import { Names, goodsIn } from '../names.js';
import { noteReading, skippedColumns } from '../summary.js';
import type { Row, Table, TableSigns } from '../table.js';
import { MENTIONS_GOOD, containing, plainWords } from '../vocabulary.js';

const SLOT = containing('(time ?)?slots?|times?|periods?|hours?|blocks?|sessions?|days?|when');
const CLASH = containing('clash(es)?|conflicts?|first|second|other');

function isTimetableHeader({ cells }: Row): boolean {
  const slots = cells.filter((cell) => SLOT.test(plainWords(cell)));
  return slots.length > 0 && slots.length < cells.length;
}

function isListHeader({ cells }: Row): boolean {
  return cells.map(plainWords).every((words) => MENTIONS_GOOD.test(words) || CLASH.test(words));
}

export const CLASH_SIGNS: TableSigns = {
  isHeader: (row) => isTimetableHeader(row) || isListHeader(row),
  sheetNames: [/clash|conflict/i, /timetable|schedule/i],
};

function readLists(table: Table, goods: Names, body: readonly Row[]): Goods[] {
  const lists = body.map(({ cells, line }) => {
    const list = goodsFrom(goodsIn(cells, goods, table.source, line));
    if (list.length > 1) return list;
    const only = quoted(cells.find(Boolean)!);
    return table.source.fail(
      `a clash needs two different goods, and this row has only ${only}`,
      line,
    );
  });
  noteReading(
    table,
    `${counted(lists.length, 'list')} of goods that clash`,
    body.length < table.rows.length && 'the first line is a header',
  );
  return lists;
}

function readTimetable(table: Table, goods: Names, header: Row, body: readonly Row[]): Goods[] {
  const columns = columnsOf(header.cells, body);
  const slots = columns.filter(({ words }) => SLOT.test(words));
  const others = columns.filter((column) => !slots.includes(column));
  const names = goods.columnIn(others) ?? others[0]!;
  refuseErrors(table, body, slots);
  const bySlot = new Map<string, number[]>();
  for (const row of body) {
    const name = cellOf(row, names) || table.source.fail('the good’s name is missing', row.line);
    const named = goodsIn([name], goods, table.source, row.line);
    const slot = slots.map((column) => plainWords(cellOf(row, column))).join('|');
    if (/[^|]/.test(slot) && !bySlot.get(slot)?.push(...named)) bySlot.set(slot, named);
  }
  const lists = [...bySlot.values()].map(goodsFrom).filter(({ length }) => length > 1);
  noteReading(
    table,
    `a timetable, in which goods clash if they are alike in ${labelsOf(slots)}`,
    `${counted(lists.length, 'slot')} with several`,
    skippedColumns(others.filter((column) => column !== names)),
  );
  return lists;
}

export function readClashTable(table: Table, goodNames: readonly string[]): Goods[] {
  const { rows } = table;
  if (rows.length === 0) table.source.fail('the file is empty');
  const goods = new Names(goodNames);
  const firstData = rows.findIndex(({ cells }) => goods.countIn(cells) > 0);
  const above = rows.slice(0, firstData < 0 ? 1 : firstData);
  const at = above.findIndex(isTimetableHeader);
  const lists =
    at >= 0
      ? readTimetable(table, goods, rows[at]!, rows.slice(at + 1))
      : readLists(table, goods, rows.slice(above[0] && isListHeader(above[0]) ? 1 : 0));
  if (lists.length === 0) table.source.warn('nothing in this file clashes');
  return lists;
}
