// The cell of a long table that names what a bid is on: one title, or a set of goods with their units.
import { quoted } from '../../../market/input/errors.js';
import { goodsFrom } from '../../../market/model/bids.js';
import type { Bundle } from '../../../market/model/bundles.js';
import { Tally } from '../../source.js';
import type { BidBook } from '../bid-book.js';
import { nameIn, splitGoods } from '../cells.js';
import type { Column } from '../columns.js';
import type { Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { splitUnits, stemOf, unitsFrom } from '../units.js';

/** Under "project" or "paper", a comma or a plus belongs to the title. */
const HEADER_OF_SETS = /^((good|bundle|set|item|lot|package)s?|courses|)$/;
const KEEP_WHOLE = 'if it is one name, give --good-names whole';

export class GoodsCells {
  hasUnits = false;
  private readonly splits: boolean;
  private readonly counts: boolean;
  private readonly numbered = new Map<string, string>();
  private readonly doubts: Tally;
  private readonly seen: ReadonlySet<string>;

  constructor(
    private readonly sheet: Sheet,
    private readonly book: BidBook,
    column: Column,
    meaning: Meaning,
  ) {
    const { goodNames } = sheet.options;
    const takesSets = goodNames ? goodNames === 'split' : HEADER_OF_SETS.test(column.words);
    this.splits = takesSets && meaning !== 'ranks';
    this.counts = goodNames !== 'whole' && meaning === 'values';
    this.doubts = new Tally(sheet.source);
    this.seen = new Set(column.sample);
  }

  /** `counts` is the row's cell in a column of units, if the table has one. */
  read(cell: string, line: number, counts?: string): Bundle {
    const { source } = this.sheet;
    const parts = this.partsOf(cell, line);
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
    if (other === name) return;
    this.doubts.add(
      `${quoted(other)} and ${quoted(name)} were read as two goods; for units of one good write ${quoted(`${stem}*${/\d+$/.exec(name)![0]}`)}`,
      line,
    );
  }

  private partsOf(cell: string, line: number): { name: string; count?: string }[] {
    const { source } = this.sheet;
    if (!cell) source.fail('the goods are missing', line);
    const parts = splitGoods(cell);
    const looksLikeSet = parts.every((part) => this.seen.has(part));
    if (!this.splits) {
      if (parts.length > 1 && looksLikeSet) {
        this.doubts.add(
          `${quoted(cell)} was read as one good; if it is a set, give --good-names split`,
          line,
        );
      }
      return [this.counts ? splitUnits(nameIn(cell)) : { name: nameIn(cell) }];
    }
    if (parts.includes(''))
      source.fail(`a good’s name is missing in ${quoted(cell)}; ${KEEP_WHOLE}`, line);
    if (!looksLikeSet && /[^\\][,;] /.test(cell)) {
      this.doubts.add(
        `${quoted(cell)} was read as a set of ${parts.length} goods; ${KEEP_WHOLE}`,
        line,
      );
    }
    return parts.map(splitUnits);
  }

  warn(): void {
    if (this.sheet.options.goodNames === undefined) this.doubts.warn();
  }
}
