// The cell of a long table that names what a bid is on: one title, or a set of goods with their units.
import { goodsFrom } from '../../../market/model/bids.js';
import type { Bundle } from '../../../market/model/bundles.js';
import { quoted } from '../../../market/validation/errors.js';
import type { BidBook } from '../bid-book.js';
import { nameIn, splitGoods, splitUnits, stemOf, unitsFrom } from '../cells.js';
import { cellOf, type Column } from '../columns.js';
import { folded } from '../names.js';
import type { Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';

/** Under "project" or "paper", a comma or a plus belongs to the title. */
const HEADER_OF_SETS = /^((good|bundle|set|item|lot|package)s?|courses|)$/;
const KEEP_WHOLE = 'if it is one name, give --good-names whole';

const namesIn = (cell: string): string[] =>
  splitGoods(cell).map((part) => folded(splitUnits(part).name));

export class GoodsCells {
  hasUnits = false;
  private readonly splits: boolean;
  private readonly counts: boolean;
  private readonly numbered = new Map<string, string>();
  /** In how many different cells each name stands. */
  private readonly seen = new Map<string, number>();
  private readonly cells: ReadonlySet<string>;

  constructor(
    private readonly sheet: Sheet,
    private readonly book: BidBook,
    column: Column,
    private readonly meaning: Meaning,
  ) {
    const { goodNames } = sheet.options;
    const takesSets = goodNames ? goodNames === 'split' : HEADER_OF_SETS.test(column.words);
    this.splits = takesSets && meaning !== 'ranks';
    this.counts = goodNames !== 'whole' && meaning === 'values';
    this.cells = new Set([...new Set(sheet.body.map((row) => cellOf(row, column)))].map(folded));
    for (const cell of this.cells)
      for (const name of namesIn(cell)) this.seen.set(name, (this.seen.get(name) ?? 0) + 1);
  }

  /** `counts` is the row's cell in a column of units, if the table has one. */
  read(cell: string, line: number, counts?: string): Bundle {
    const { source } = this.sheet;
    if (!cell) source.fail('the goods are missing', line);
    const parts = this.partsOf(cell, line);
    if (this.meaning === 'ranks') return { goods: [this.book.choice(cell, line)] };
    const written = parts.map(({ name }) => this.book.good(name, line));
    const goods = goodsFrom(written);
    if (goods.length < parts.length) source.fail(`a good is given twice in ${quoted(cell)}`, line);
    const inCell = parts.some(({ count }) => count !== undefined);
    if (!inCell && !counts) {
      for (const { name } of parts) this.doubtNumberIn(name, line);
      return { goods };
    }
    if (inCell && counts)
      source.fail(`${quoted(cell)} gives its units, and so does the column of units`, line);
    const texts = counts ? splitGoods(counts) : parts.map(({ count }) => count ?? '1');
    if (texts.length !== parts.length)
      source.fail(
        `the units ${quoted(counts!)} must be one number for each good of ${quoted(cell)}`,
        line,
      );
    this.hasUnits = true;
    return {
      goods,
      units: goods.map((good) => unitsFrom(texts[written.indexOf(good)]!, source, line)),
    };
  }

  /** Names that differ only in a number at their end may be amounts of one good. */
  private doubtNumberIn(name: string, line: number): void {
    const stem = stemOf(name);
    if (stem === undefined) return;
    const other = this.numbered.get(stem) ?? name;
    this.numbered.set(stem, other);
    if (folded(other) === folded(name)) return;
    this.doubt(
      `${quoted(other)} and ${quoted(name)} may be amounts of one good; if so write ${quoted(`${stem}*${/\d+$/.exec(name)![0]}`)}, and if not give --good-names ${this.splits ? 'split' : 'whole'}`,
      line,
    );
  }

  private partsOf(cell: string, line: number): { name: string; count?: string }[] {
    const { source } = this.sheet;
    const parts = splitGoods(cell);
    const either = (): void =>
      this.doubt(
        `${quoted(cell)} may be one good or a set; give --good-names whole or --good-names split`,
        line,
      );
    if (!this.splits) {
      if (parts.length > 1 && parts.every((part) => this.cells.has(folded(part)))) either();
      return [this.counts ? splitUnits(nameIn(cell)) : { name: nameIn(cell) }];
    }
    if (parts.includes(''))
      source.fail(`a good’s name is missing in ${quoted(cell)}; ${KEEP_WHOLE}`, line);
    // The parts of a title such as "Kilns, looms and maps" stand in no other cell.
    const own = /[^\\][,;] /.test(cell)
      ? namesIn(cell).filter((name) => this.seen.get(name) === 1)
      : [];
    if (own.length === parts.length || own.some((name) => name.includes(' '))) either();
    return parts.map(splitUnits);
  }

  private doubt(reason: string, line: number): void {
    if (this.sheet.options.goodNames === undefined) this.sheet.source.fail(reason, line);
  }
}
