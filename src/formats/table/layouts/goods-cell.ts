// The cell of a long table that names what a bid is on: one title, or a set of goods.
import { goodsFrom, type Goods } from '../../../market/model/bids.js';
import { quoted } from '../../../market/input/errors.js';
import { Tally } from '../../source.js';
import type { BidBook } from '../bid-book.js';
import { nameIn, splitGoods } from '../cells.js';
import type { Column } from '../columns.js';
import type { Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';

/** Under "project" or "paper", a comma or a plus belongs to the title. */
const HEADER_OF_SETS = /^((good|bundle|set|item|lot|package)s?|courses|)$/;
const KEEP_WHOLE = 'if it is one name, give --good-names whole';

export class GoodsCells {
  private readonly splits: boolean;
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
    this.doubts = new Tally(sheet.source);
    this.seen = new Set(column.sample);
  }

  read(cell: string, line: number): Goods {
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
      return [this.book.good(nameIn(cell), line)];
    }
    if (parts.includes(''))
      source.fail(`a good’s name is missing in ${quoted(cell)}; ${KEEP_WHOLE}`, line);
    const goods = goodsFrom(parts.map((name) => this.book.good(name, line)));
    if (goods.length < parts.length) source.fail(`a good is given twice in ${quoted(cell)}`, line);
    if (!looksLikeSet && /[^\\][,;] /.test(cell)) {
      this.doubts.add(
        `${quoted(cell)} was read as a set of ${parts.length} goods; ${KEEP_WHOLE}`,
        line,
      );
    }
    return goods;
  }

  warn(): void {
    if (this.sheet.options.goodNames === undefined) this.doubts.warn();
  }
}
