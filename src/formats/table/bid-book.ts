import { quoted } from '../../market/input/errors.js';
import type { Bid } from '../../market/model/bids.js';
import { bundleKey, valued, type Bundle } from '../../market/model/bundles.js';
import {
  DEFAULT_VERIFIER,
  scenarioOf,
  truthfulBidder,
  type Scenario,
} from '../../market/scenario/scenario.js';
import { checkLimit } from '../limits.js';
import { nameFromFile } from '../scenario/read.js';
import { Tally, type Source } from '../source.js';
import { TrueTypes } from '../true-types.js';
import type { TableOptions } from './options.js';
import { scoreRanks } from './rankings.js';
import type { Scale } from './scale.js';

/** One spelling for names that differ in letter case or spacing alone. */
export function folded(name: string): string {
  return name.normalize().toLowerCase().replace(/\s+/g, ' ');
}

/** Collects bids by bidder, and goods in order of first appearance. A bid's value may be a rank. */
export class BidBook {
  readonly supply = new Map<number, number>();
  private readonly goods = new Map<string, number>();
  private readonly bidders = new Map<string, Map<string, { bid: Bid; line: number }>>();
  private readonly repeats: Tally;
  private readonly replaced: Tally;
  private bidCount = 0;
  private entries = 0;

  constructor(
    private readonly source: Source,
    private readonly options: TableOptions,
  ) {
    [this.repeats, this.replaced] = [new Tally(source), new Tally(source)];
  }

  good(name: string, line: number): number {
    if (!this.goods.has(name)) {
      checkLimit('goods', this.goods.set(name, this.goods.size).size, this.source.at(line));
    }
    return this.goods.get(name)!;
  }

  /** Returns false if she was there already. */
  enrol(bidder: string, line: number): boolean {
    if (this.bidders.has(bidder)) return false;
    checkLimit('bidders', this.bidders.set(bidder, new Map()).size, this.source.at(line));
    return true;
  }

  add(bidder: string, bid: Bid, line: number): void {
    const bids = this.bidders.get(bidder)!;
    const earlier = bids.get(bundleKey(bid));
    if (earlier) {
      const twice = `${quoted(bidder)} bids on this set twice; see line ${earlier.line}`;
      if (!this.options.keepLast)
        this.source.fail(`${twice}. --keep-last keeps the later row`, line);
      this.replaced.add(`${twice}, which was dropped`, line);
    }
    const place = this.source.at(line);
    checkLimit('bids of one bidder', bids.set(bundleKey(bid), { bid, line }).size, place);
    checkLimit('bids', ++this.bidCount, place);
    checkLimit('goods in all bids together', (this.entries += bid.goods.length), place);
  }

  /** A later "no" takes back an earlier bid, as a later value would replace it. */
  withdraw(bidder: string, set: Bundle, line: number): void {
    const bids = this.bidders.get(bidder)!;
    if (!bids.has(bundleKey(set))) return;
    this.add(bidder, valued(set, 0), line);
    bids.delete(bundleKey(set));
  }

  /** Her next choice. If she has made it before, it is dropped. */
  choose(bidder: string, name: string, rank: number, line: number): void {
    const good = this.good(name, line);
    if (this.bidders.get(bidder)!.has(String(good))) {
      this.repeats.add(
        `${quoted(bidder)} chose ${quoted(name)} again, and the repeat was dropped`,
        line,
      );
    } else this.add(bidder, { goods: [good], value: rank }, line);
  }

  private warnOfNames(): void {
    // A note under the table reads as a bidder with no bids.
    const idle = new Tally(this.source);
    for (const [name, bids] of this.bidders) {
      if (bids.size === 0) idle.add(`${quoted(name)} was read as a bidder with no bids`);
    }
    idle.warn();
    for (const [kind, names] of [
      ['bidders', this.bidders],
      ['goods', this.goods],
    ] as const) {
      const twins = new Tally(this.source);
      const spellings = new Map<string, string>();
      for (const name of names.keys()) {
        const twin = spellings.get(folded(name));
        if (twin)
          twins.add(
            `${quoted(twin)} and ${quoted(name)} were read as two ${kind}; if they are one, spell them alike`,
          );
        spellings.set(folded(name), name);
      }
      twins.warn();
    }
  }

  scenario({ meaning, scores: wordScores }: Pick<Scale, 'meaning' | 'scores'>): Scenario {
    const { source } = this;
    if (this.bidders.size === 0 || this.goods.size === 0) source.fail('the table has no bids');
    const goodNames = [...this.goods.keys()];
    const entries = [...this.bidders.values()].map((bySet) => [...bySet.values()]);
    const written = entries.map((each) => each.map(({ bid }) => bid));
    const { types, scores } =
      meaning === 'ranks'
        ? scoreRanks(written, source, this.options.scores)
        : { types: written, scores: wordScores };
    const trueTypes = new TrueTypes(goodNames);
    const bidders = [...this.bidders.keys()].map((name, bidder) =>
      truthfulBidder(
        name,
        trueTypes.read(name, types[bidder]!, (at) => entries[bidder]![at]!.line),
      ),
    );
    trueTypes.warn(source);
    this.repeats.warn();
    this.replaced.warn();
    this.warnOfNames();
    const supply = goodNames.map((_, good) => this.supply.get(good) ?? 1);
    const market = scenarioOf({ name: nameFromFile(source.file), goodNames, supply, bidders });
    if (meaning === 'values') return market;
    // Nobody can inspect a preference, and a verifier would make a gameable rule look safe.
    const verifier = { ...DEFAULT_VERIFIER, mode: 'none' } as const;
    return { ...market, scores, verifier, declarations: meaning === 'ranks' ? 'rankings' : 'bids' };
  }
}
