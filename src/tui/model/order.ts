import { NO_TOTAL, gainUnder, type BidderTotal, type Totals } from '../../arena/totals.js';
import { range } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';

export const SORTS = ['listed', 'gain', 'loss', 'utility', 'catches'] as const;
export type SortKey = (typeof SORTS)[number];

/** Bidders' indices, the highest score first. Ties stay as listed. */
export function sortedBidders(
  { bidders, notion }: Scenario,
  totals: Totals,
  sort: SortKey,
): number[] {
  const scoreOf = {
    listed: () => 0,
    gain: (total: BidderTotal) => gainUnder(notion, total),
    loss: (total: BidderTotal) => -gainUnder(notion, total),
    utility: (total: BidderTotal) => total.utility,
    catches: (total: BidderTotal) => total.timesCaught,
  }[sort];
  const scores = bidders.map((_, at) => scoreOf(totals.bidders[at] ?? NO_TOTAL));
  return range(bidders.length).sort((a, b) => scores[b]! - scores[a]!);
}

export function mentions(text: string, part: string): boolean {
  return text.toLowerCase().includes(part.trim().normalize().toLowerCase());
}
