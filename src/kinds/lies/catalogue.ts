import { Random } from '../../market/chance/random.js';
import type { Bid, Bids, Goods } from '../../market/model/bids.js';
import type { DeclarationSpace } from '../../market/model/declarations.js';

export const LIE_KINDS = [
  'hide',
  'single-minded',
  'underbid',
  'overbid',
  'reorder',
  'pad',
  'shrink',
  'decoy',
  'boundary',
  'combination',
  'split',
  'grid',
] as const;

export type LieKind = (typeof LIE_KINDS)[number];

export interface Lie {
  readonly kind: LieKind;
  readonly bids: Bids;
}

/** What a liar knows, and can aim at. */
export interface LiarView {
  readonly space: DeclarationSpace;
  readonly lies: LieCatalogue;
  readonly rivalBids: readonly Bid[];
  readonly valueBound: number;
  /** Draws a value as the market's own were drawn. */
  readonly drawValue?: () => number;
}

/** Changes `bids` around the bid at `index`. */
export type Edit = (bids: Bids, index: number, view: LiarView, random: Random) => Lie;

/** A kind of market's lies, for strategies and searches alike. Each has yet to be legalised. */
export interface LieCatalogue {
  overbid(type: Bids, factor: number): Bids;
  underbid(type: Bids, factor: number): Bids;
  pad(type: Bids, extra: number, space: DeclarationSpace): Bids;
  /** Those that anybody would think of, likeliest first, since a large market allows only a few. */
  likely(type: Bids, view: LiarView): Iterable<Lie>;
  /** The steps of a random walk. One that is listed twice is taken twice as often. */
  readonly edits: readonly Edit[];
  decoySet(near: Goods, view: LiarView, random: Random): Goods;
  /** Goes for a bid that she missed, without overstating it. */
  pursue(missed: Bid, view: LiarView, random: Random): Lie;
  /** A type that wants what `bids` won at least as much, and might not get it. */
  typeWanting(award: Bid, bids: Bids, view: LiarView, random: Random): Lie;
}
