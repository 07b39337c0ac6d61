// What a layout left unread, or read from a single cell, must not be able to change the result.
import { quoted, unknownName } from '../../market/input/errors.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { isBlank } from './answers.js';
import type { BidBook } from './bid-book.js';
import { refuseMinimum } from './capacity.js';
import { splitList } from './cells.js';
import { cellOf, labelOf, type Column } from './columns.js';
import type { Reading } from './layouts/layout.js';
import { bare, isSlip, type Names } from './names.js';
import type { Sheet } from './sheet.js';
import { CHOICE, LOAD, MINIMUM, containing, positionOf } from './vocabulary.js';

const FALLBACK = containing(
  'neither|otherwise|else|failing|instead|fall ?back|back ?up|plan b|^if (not?|none|all|both|full)',
);
const MOST_GOODS_COMPARED = 3000;

/** It names goods, or is headed like a further choice or a second list. */
function mayHoldChoices(
  { words, kind, role, sample }: Column,
  goods: Names,
  choiceKind?: Column['kind'],
): boolean {
  if (sample.length === 0 || (role && (role !== 'detail' || kind !== 'text'))) return false;
  const naming = sample.filter((cell) => goods.countIn([cell, ...splitList(cell)]) > 0);
  if (kind === 'text' && naming.length * 4 >= sample.length) return true;
  const isNumbered = CHOICE.test(words)
    ? words.split(' ').some(positionOf)
    : /\p{L}{2} 1$/u.test(words);
  return kind === choiceKind && (!words || isNumbered || FALLBACK.test(words));
}

/** Everybody wins as many goods as `--wants` says, so a column that says otherwise cannot be kept. */
function checkLoad({ source, options }: Sheet, column: Column, { entries }: Reading): void {
  const remedy = `--skip ${labelOf(column)}`;
  for (const { row } of entries) {
    const cell = cellOf(row, column);
    if (MINIMUM.test(column.words)) refuseMinimum(cell, source, row.line, remedy);
    else if (!isBlank(cell) && Number(cell) !== (options.wants ?? 1)) {
      source.fail(
        `${labelOf(column)} is ${quoted(cell)} here, but every bidder may win ${options.wants ?? 1}; ` +
          `give --wants for all alike, ${remedy} to do without it, or --keep ${labelOf(column)} if it is a good. The capacities of goods go in --supply`,
        row.line,
      );
    }
  }
}

/** With no file that lists the goods, two names may be one: if only their accents or punctuation
 * differ, or one letter of a name that is chosen once. */
function checkSlips(sheet: Sheet, book: BidBook, { bidders, goodNames }: Scenario): void {
  if (typeof sheet.options.supply === 'string' || goodNames.length > MOST_GOODS_COMPARED) return;
  const refuse = (good: number, meant: string): never => {
    const name = quoted(goodNames[good]!);
    const advice = `if it is a good of its own, give --keep ${name}, or list the goods with --supply`;
    return sheet.source.fail(
      `${name} may be a slip for ${quoted(meant)}; ${advice}`,
      book.goodLines[good],
    );
  };
  const counts = goodNames.map(() => 0);
  const chooser = new Map<number, number>();
  bidders.forEach(({ types }, bidder) => {
    for (const { goods } of types[0]!)
      if (counts[goods[0]!]!++ === 0) chooser.set(goods[0]!, bidder);
  });
  const spellings = new Map<string, string>();
  goodNames.forEach((name, good) => {
    const twin = spellings.get(bare(name)) ?? spellings.set(bare(name), name).get(bare(name))!;
    if (twin !== name && !sheet.isKept(name) && !sheet.isKept(twin)) refuse(good, twin);

    if (counts[good] !== 1 || sheet.isKept(name)) return;
    const hers = new Set(bidders[chooser.get(good)!]!.types[0]!.map(({ goods }) => goods[0]));
    const meant = goodNames.find(
      (other, at) => counts[at]! > 1 && !hers.has(at) && isSlip(name, other),
    );
    if (meant !== undefined) refuse(good, meant);
  });
}

/** "Zoë" and "Zoe" may be one bidder, unless IDs tell them apart. */
function checkBidders(sheet: Sheet, { entries }: Reading, { bidders }: Scenario): void {
  const marked = bidders.filter(
    ({ name }) => /[^\w -]/.test(name) && !name.includes('@') && !sheet.isKept(name),
  );
  if (marked.length === 0 || sheet.columns.some(({ role }) => role === 'ID')) return;
  const spellings = new Map(marked.map(({ name }) => [bare(name), name]));
  const at = bidders.findIndex(
    ({ name }) => (spellings.get(bare(name)) ?? name) !== name && !sheet.isKept(name),
  );
  if (at < 0) return;
  const { name } = bidders[at]!;
  sheet.source.fail(
    `${quoted(name)} and ${quoted(spellings.get(bare(name))!)} may be one bidder; spell them alike, or give --keep ${quoted(name)} if they are two`,
    entries.find(({ bidder }) => bidder === at)?.row.line,
  );
}

export function accountFor(
  sheet: Sheet,
  reading: Reading,
  book: BidBook,
  scenario: Scenario,
): void {
  const { source, header, unmet, capacityRows } = sheet;
  for (const name of unmet) {
    const known = [...header.cells.filter(Boolean), ...scenario.bidders.map((each) => each.name)];
    source.fail(`--skip: ${unknownName('column or row', name, known)}`);
  }
  const used = new Set(reading.used);
  const [first] = reading.choices ?? [];
  for (const column of sheet.columns) {
    if (used.has(column) || sheet.settled.has(column)) continue;
    if (LOAD.test(column.words) && column.kind === 'numbers') checkLoad(sheet, column, reading);
    else if (
      mayHoldChoices(column, book.goods, first && column.at > first.at ? first.kind : undefined)
    ) {
      const name = column.header ? labelOf(column) : column.at + 1;
      source.fail(
        `${labelOf(column)} seems to name goods too; give --skip ${name} to leave it out` +
          (first
            ? `, or --keep ${name} if it is the next choice. Of two lists, skip one at a time`
            : ''),
        header.line,
      );
    }
  }
  for (const { line } of capacityRows)
    source.fail(
      'this row gives capacities, but the columns are not goods; move them to a file for --supply',
      line,
    );
  checkBidders(sheet, reading, scenario);
  if (reading.choices) checkSlips(sheet, book, scenario);
}
