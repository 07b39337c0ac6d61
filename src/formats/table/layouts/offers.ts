// The rows of a long table as bids. Two rows may be about one set.
import { bundleKey, valued, type Bundle } from '../../../market/model/bundles.js';
import { quoted } from '../../../market/validation/errors.js';
import { Tally } from '../../source.js';
import type { BidBook } from '../bid-book.js';
import type { Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';

export interface Offer {
  readonly set: Bundle;
  /** Undefined for a "no". */
  readonly number?: number;
  readonly isBarred: boolean;
  readonly line: number;
}

/** Enters each bidder's offers, given from the earliest. A later one on a set replaces it only on request. */
export function enterOffers(
  { source, options }: Sheet,
  book: BidBook,
  offers: readonly Offer[][],
  meaning: Meaning,
): void {
  const replaced = new Tally(source);
  offers.forEach((hers, bidder) => {
    const bySet = new Map<string, Offer>();
    let worstRank = -1;
    for (const offer of hers) {
      const { set, number, line } = offer;
      const earlier = bySet.get(bundleKey(set));
      // Further down her list, a good that comes again is a repeat, and not a second form.
      const isFurther = meaning === 'ranks' && number !== undefined && number > worstRank;
      if (isFurther) worstRank = number;
      if (earlier?.number !== undefined && isFurther) {
        book.noteRepeat(bidder, set.goods[0]!, line);
        continue;
      }
      if (earlier && (earlier.number ?? number) !== undefined) {
        const twice = `${quoted(book.nameOf(bidder))} bids on this set twice; see line ${earlier.line}`;
        if (!options.keepLast) source.fail(`${twice}. --keep-last keeps the later one`, line);
        replaced.add(`${twice}, which was dropped`, line);
      }
      bySet.set(bundleKey(set), offer);
    }
    for (const { set, isBarred } of hers) {
      const stands = isBarred && bySet.get(bundleKey(set))!.number === undefined;
      if (stands && set.goods.length === 1) book.bar(bidder, set.goods[0]!);
    }
    const made = [...bySet.values()].filter(({ number }) => number !== undefined);
    const bids = made.map(({ set, number }) => valued(set, number!));
    book.enter(
      bidder,
      bids,
      hers.at(-1)!.line,
      made.map(({ line }) => line),
    );
  });
  replaced.warn();
}
