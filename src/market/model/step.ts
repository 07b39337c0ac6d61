import type { Bid, Goods } from './bids.js';

export type Refusal =
  | { readonly reason: 'sold-out'; readonly good: number }
  | { readonly reason: 'too-dear'; readonly price: number }
  | { readonly reason: 'too-large'; readonly limit: number }
  | { readonly reason: 'unlucky' };

/** One decision of a mechanism, as data. Bidders and goods are indices. */
export type Step =
  | {
      readonly kind: 'accepted';
      readonly bidder: number;
      readonly bid: Bid;
      readonly price?: number;
    }
  | ({ readonly kind: 'refused'; readonly bidder: number; readonly bid: Bid } & Refusal)
  | {
      readonly kind: 'prices';
      readonly goods: Goods;
      readonly before: readonly number[];
      readonly after: readonly number[];
    }
  | { readonly kind: 'opening-price'; readonly price: number }
  | { readonly kind: 'goes-first'; readonly bidder: number }
  | {
      readonly kind: 'coin';
      readonly label: string;
      readonly outcome: string;
      readonly chance: number;
    }
  | { readonly kind: 'note'; readonly text: string };

export type Explain = (step: Step) => void;
