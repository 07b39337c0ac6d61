import { goodsFrom, type Bid, type Bids } from '../../market/model/bids.js';
import {
  NO_VERIFIER,
  scenarioOf,
  truthfulBidder,
  type Scenario,
} from '../../market/scenario/scenario.js';
import { quoted } from '../../market/validation/errors.js';
import { nameFromFile } from '../scenario/read.js';
import { WarningTally, type Source } from '../source.js';
import { TrueTypes } from '../true-types.js';
import { isBlank } from './answers.js';
import { nameIn, splitUnits } from './cells.js';
import { Names } from './names.js';
import type { TableOptions } from './options.js';
import { scoresFor, withoutUnranked } from './rankings.js';
import type { Scale } from './scale.js';
import type { Row } from './table.js';

/** Collects bids by bidder, and goods in order of first appearance. A bid's value may be a rank. */
export class BidBook {
  readonly goods = new Names();
  /** Where each good was first named. */
  readonly goodLines: number[] = [];
  readonly supply = new Map<number, number>();
  private readonly bidders: string[] = [];
  private readonly bars: number[][] = [];
  private readonly lists: Bid[][] = [];
  /** By good, then value. Bidders share equal bids, which saves a large table 40% of its memory. */
  private readonly singles: (Bid | undefined)[][] = [];
  /** By good. It shows a repeat in the list that is being read. */
  private readonly lastChooser: number[] = [];
  /** Where each bid on a bundle stood, for a warning if its value is raised. */
  private readonly setLines = new Map<Bid, number>();
  private readonly repeats: WarningTally;
  private bidCount = 0;
  private goodsInBids = 0;

  constructor(
    private readonly source: Source,
    private readonly options: TableOptions,
  ) {
    this.repeats = new WarningTally(source);
  }

  good(name: string, line: number): number {
    const good = this.goods.add(name);
    if (good === this.goodLines.length)
      this.source.checkLimit('goods', this.goodLines.push(line), line);
    return good;
  }

  /** For a table that names each good once. */
  newGood(name: string, line: number): number {
    if (this.goods.find(name) !== undefined)
      this.source.fail(`the good ${quoted(name)} is given twice`, line);
    return this.good(name, line);
  }

  /** The good that a cell of a ranking names. */
  choice(cell: string, line: number): number {
    if (splitUnits(cell).count !== undefined && this.options.goodNames !== 'whole') {
      const advice = 'if it is one name, give --good-names whole';
      this.source.fail(
        `${quoted(cell)} is a quantity, but a ranking lists single goods; ${advice}`,
        line,
      );
    }
    return this.good(nameIn(cell), line);
  }

  /** Returns the new bidder's number. */
  enrol(name: string, line: number): number {
    this.source.checkLimit('bidders', this.bidders.push(name), line);
    return this.lists.push([]) - 1;
  }

  /** A bid on one good. */
  single(good: number, value: number): Bid {
    if (!Number.isInteger(value) || value > 100) return { goods: [good], value };
    return ((this.singles[good] ??= [])[value] ??= { goods: [good], value });
  }

  /** All her bids, on different sets. `lines` says where each stood, if not all on `line`. */
  enter(bidder: number, bids: Bid[], line: number, lines?: readonly number[]): void {
    this.source.checkLimit('bids of one bidder', bids.length, line);
    this.source.checkLimit('bids', (this.bidCount += bids.length), line);
    bids.forEach((bid, at) => {
      this.goodsInBids += bid.goods.length;
      if (bid.units || bid.goods.length > 1) this.setLines.set(bid, lines?.[at] ?? line);
    });
    this.source.checkLimit('goods in all bids together', this.goodsInBids, line);
    this.lists[bidder] = bids;
  }

  /** All her choices, best first. They are all of different rank, unless `ranks` says so. */
  choose(
    { bidder, row: { line } }: { bidder: number; row: Row },
    cells: readonly string[],
    ranks?: readonly number[],
  ): void {
    const bids: Bid[] = [];
    cells.forEach((cell, at) => {
      const good = cell
        ? (this.goods.find(cell) ?? (isBlank(cell) ? -1 : this.choice(cell, line)))
        : -1;
      if (good < 0) return;
      if (this.lastChooser[good] === bidder) this.noteRepeat(bidder, good, line);
      else bids.push(this.single(good, (ranks?.[at] ?? at) + 1));
      this.lastChooser[good] = bidder;
    });
    this.enter(bidder, bids, line);
  }

  bar(bidder: number, good: number): void {
    (this.bars[bidder] ??= []).push(good);
  }

  nameOf(bidder: number): string {
    return this.bidders[bidder]!;
  }

  noteRepeat(bidder: number, good: number, line: number): void {
    const [who, what] = [this.bidders[bidder]!, this.goods.all[good]!].map(quoted);
    this.repeats.add(`${who} chose ${what} again, and the repeat was dropped`, line);
  }

  /** Turns ranks into scores. Gaps close up, and tied goods share a score. */
  private scored(zero: TableOptions['zero']): [Bids[], readonly number[]] {
    const lists = withoutUnranked(this.lists, this.source, this.options.zero ?? zero);
    let longest = 0;
    for (const list of lists) {
      // Most lists are in order already, and no longer than an earlier one.
      if (list.some((bid, at) => at > 0 && bid.value < list[at - 1]!.value))
        list.sort((a, b) => a.value - b.value);
      if (list.length > longest)
        longest = Math.max(longest, new Set(list.map(({ value }) => value)).size);
    }
    if (longest === 0) this.source.fail('the table has no bids');
    const scores = scoresFor(longest, this.source, this.options.scores);
    for (const list of lists) {
      let [place, rank] = [-1, NaN];
      for (let at = 0; at < list.length; at++) {
        const { goods, value } = list[at]!;
        if (value !== rank) place++;
        rank = value;
        list[at] = this.single(goods[0]!, scores[place]!);
      }
    }
    return [lists, scores];
  }

  scenario({ meaning, ...scale }: Pick<Scale, 'meaning' | 'scores' | 'zero'>): Scenario {
    const { source } = this;
    const goodNames = this.goods.all;
    if (this.bidders.length === 0 || goodNames.length === 0) source.fail('the table has no bids');
    const [types, scores] =
      meaning === 'ranks' ? this.scored(scale.zero) : [this.lists, scale.scores];
    const [trueTypes, idle] = [new TrueTypes(goodNames), new WarningTally(source)];
    const bidders = this.bidders.map((name, bidder) => {
      const type = types[bidder]!;
      if (type.length === 0) idle.add(`${quoted(name)} was read as a bidder with no bids`);
      const lineOf = (at: number): number | undefined => this.setLines.get(type[at]!);
      return truthfulBidder(name, trueTypes.read(name, type, lineOf));
    });
    trueTypes.warn(source);
    this.repeats.warn();
    idle.warn();
    const supply = goodNames.map((_, good) => this.supply.get(good) ?? 1);
    const barred = this.bars.length > 0 && {
      barred: bidders.map((_, at) => goodsFrom(this.bars[at] ?? [])),
    };
    const name = nameFromFile(source.file);
    const market = scenarioOf({ name, goodNames, supply, bidders, ...barred });
    if (meaning === 'values') return market;
    // Nobody can inspect a preference, and a verifier would make a gameable rule look safe.
    const declarations = meaning === 'ranks' ? 'rankings' : 'bids';
    return { ...market, scores, verifier: NO_VERIFIER, declarations };
  }
}
