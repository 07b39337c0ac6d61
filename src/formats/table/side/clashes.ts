// `--clashes FILE`: a row for each list of goods that clash, or a timetable of goods and their slots.
import { quoted, unknownName } from '../../../market/input/errors.js';
import { goodsFrom, type Goods } from '../../../market/model/bids.js';
import { splitGoods } from '../cells.js';
import type { Signs } from '../open.js';
import { counted, noteReading } from '../summary.js';
import type { Row, Table } from '../table.js';
import { MENTIONS_GOOD, containing, plainWords } from '../vocabulary.js';
import { Names } from './side-table.js';

const SLOT = containing('(time ?)?slots?|times?|periods?|hours?|blocks?|sessions?|days?|when');
const CLASH = containing('clash(es)?|conflicts?|first|second|other');
const HEADING = /^(\S+ ){0,2}\S*$/;

function isHeader({ cells }: Row): boolean {
  return cells
    .map(plainWords)
    .every(
      (words) =>
        HEADING.test(words) && [MENTIONS_GOOD, SLOT, CLASH].some((pattern) => pattern.test(words)),
    );
}

export const CLASH_SIGNS: Signs = {
  isHeader,
  sheetNames: [/clash|conflict/i, /timetable|schedule/i],
};

export function readClashTable(table: Table, goodNames: readonly string[]): Goods[] {
  const { source, rows } = table;
  const goods = new Names(goodNames);
  const [first] = rows;
  const header = first && goods.countIn(first.cells) === 0 && isHeader(first) ? first : undefined;
  const body = header ? rows.slice(1) : rows;
  const goodsIn = (cells: readonly string[], line: number): number[] =>
    cells
      .filter(Boolean)
      .flatMap((cell) => (goods.find(cell) === undefined ? splitGoods(cell) : cell))
      .map((each) => goods.find(each) ?? source.fail(unknownName('good', each, goodNames), line));
  const slotColumns = (header?.cells ?? []).flatMap((cell, at) =>
    SLOT.test(plainWords(cell)) ? at : [],
  );
  const isTimetable = slotColumns.length > 0 && slotColumns.length < header!.cells.length;

  const lists = new Map<string | number, number[]>();
  for (const { cells, line } of body) {
    const named = goodsIn(
      isTimetable ? cells.filter((_, at) => !slotColumns.includes(at)) : cells,
      line,
    );
    if (!isTimetable && new Set(named).size < 2) {
      source.fail(
        `a clash needs two different goods, and this row has only ${quoted(cells.find(Boolean)!)}`,
        line,
      );
    }
    const slot = slotColumns.map((at) => plainWords(cells[at] ?? '')).join('|');
    const key = isTimetable && /[^|]/.test(slot) ? slot : line;
    if (!lists.get(key)?.push(...named)) lists.set(key, named);
  }
  const clashes = [...lists.values()].map(goodsFrom).filter(({ length }) => length > 1);
  noteReading(
    table,
    isTimetable
      ? `a timetable, in which goods clash if their slots read the same: ${counted(clashes.length, 'slot')} with several`
      : `${counted(clashes.length, 'list')} of goods that clash`,
    header && !isTimetable && `line ${header.line} is a header`,
  );
  return clashes;
}
