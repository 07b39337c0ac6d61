import type { Bid, Goods } from './bids.js';

/** Too few units of `good` are left, it never had one, or its group has no place. */
export interface Shortage {
  readonly reason: 'sold-out' | 'closed' | 'group-full';
  readonly good: number;
}

/** What settled a comparison that the figures alone did not. */
export const TIE_BREAKS = ['listed-order', 'lottery', 'priority', 'rounding'] as const;
export type TieBreak = (typeof TIE_BREAKS)[number];

export type Refusal =
  | Shortage
  /** `rival` has the last place: at the good itself, or in its group. */
  | { readonly reason: 'outranked'; readonly rival: number; readonly inGroup: boolean }
  /** She holds `good` already. */
  | { readonly reason: 'clash'; readonly good: number }
  | { readonly reason: 'too-dear'; readonly price: number }
  | { readonly reason: 'too-large'; readonly limit: number }
  /** With her there, some minimum could no longer be reached. */
  | { readonly reason: 'minimums' }
  /** The last place is reserved for a tag. */
  | { readonly reason: 'reserved' }
  | { readonly reason: 'unlucky' };

/** One decision of a mechanism, as data. Bidders and goods are indices. */
export type Step =
  | {
      readonly kind: 'accepted';
      readonly bidder: number;
      readonly bid: Bid;
      readonly price?: number;
    }
  | ({
      readonly kind: 'refused';
      readonly bidder: number;
      readonly bid: Bid;
      readonly decidedBy?: TieBreak;
    } & Refusal)
  /** She has the good until somebody of higher priority asks for it. */
  | { readonly kind: 'held'; readonly bidder: number; readonly bid: Bid }
  /** Bidders now ask for their choice of this rank, counted from 1. */
  | { readonly kind: 'round'; readonly rank: number }
  /** Each bidder has the top priority at her entry of `goods`, and wants the next one's. */
  | {
      readonly kind: 'cycle';
      readonly bidders: readonly number[];
      readonly goods: Goods;
      readonly decidedBy?: TieBreak;
    }
  | { readonly kind: 'drawn-order'; readonly bidders: readonly number[] }
  /** She eats the bid's good between these times, which gives her that chance of it. */
  | {
      readonly kind: 'eats';
      readonly bidder: number;
      readonly bid: Bid;
      readonly from: number;
      readonly to: number;
    }
  /** Another outcome, which treats these bidders differently, was as good or nearly so. */
  | {
      readonly kind: 'close-call';
      readonly bidders: readonly number[];
      readonly decidedBy: TieBreak;
    }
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
