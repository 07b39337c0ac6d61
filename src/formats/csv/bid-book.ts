import type { Bid } from '../../market/model/bids.js';
import { quoted } from '../../market/input/errors.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../../market/scenario/scenario.js';
import { checkLimit } from '../limits.js';
import { nameFromFile } from '../scenario/read.js';
import { andMore, type Source } from '../source.js';
import { TrueTypes } from '../true-types.js';

const SUMMARY = /^((grand |sub)?totals?|sum|average|mean):?$/i;

/** Collects bids by bidder, and goods in order of first appearance. */
export class BidBook {
  private readonly goods = new Map<string, number>();
  private readonly bidders = new Map<string, Map<string, { bid: Bid; line: number }>>();
  private bidCount = 0;
  private entries = 0;

  constructor(private readonly source: Source) {}

  good(name: string, line: number): number {
    if (!this.goods.has(name)) {
      checkLimit('goods', this.goods.set(name, this.goods.size).size, this.source.at(line));
    }
    return this.goods.get(name)!;
  }

  /** Returns false if she was there already. */
  enrol(bidder: string, line: number): boolean {
    if (!bidder) this.source.fail('the bidder’s name is missing', line);
    if (this.bidders.has(bidder)) return false;
    checkLimit('bidders', this.bidders.set(bidder, new Map()).size, this.source.at(line));
    return true;
  }

  add(bidder: string, bid: Bid, line: number): void {
    const bids = this.bidders.get(bidder)!;
    const earlier = bids.get(bid.goods.join());
    if (earlier) {
      this.source.fail(`${quoted(bidder)} bids on this set twice; see line ${earlier.line}`, line);
    }
    const place = this.source.at(line);
    checkLimit('bids of one bidder', bids.set(bid.goods.join(), { bid, line }).size, place);
    checkLimit('bids', ++this.bidCount, place);
    checkLimit('goods in all bids together', (this.entries += bid.goods.length), place);
  }

  /** A note under the table reads as a bidder with no bids, and a sum as one with large ones. */
  private warnOfFootnotes(): void {
    const idle = [...this.bidders].filter(([, bids]) => bids.size === 0).map(([name]) => name);
    if (idle.length > 0) {
      this.source.warn(
        `${quoted(idle[0]!)} was read as a bidder with no bids${andMore(idle.length)}`,
      );
    }
    for (const [kind, names] of [
      ['bidder', this.bidders],
      ['good', this.goods],
    ] as const) {
      const total = [...names.keys()].find((name) => SUMMARY.test(name));
      if (total)
        this.source.warn(`${quoted(total)} was read as a ${kind}; delete it if it is a sum`);
    }
  }

  scenario(): Scenario {
    if (this.bidders.size === 0 || this.goods.size === 0) this.source.fail('the table has no bids');
    const goodNames = [...this.goods.keys()];
    const trueTypes = new TrueTypes(goodNames);
    const bidders = [...this.bidders].map(([name, bySet]) => {
      const rows = [...bySet.values()];
      const bids = rows.map(({ bid }) => bid);
      return truthfulBidder(
        name,
        trueTypes.read(name, bids, (at) => rows[at]!.line),
      );
    });
    trueTypes.warn(this.source);
    this.warnOfFootnotes();
    return scenarioOf({ name: nameFromFile(this.source.file), goodNames, bidders });
  }
}
