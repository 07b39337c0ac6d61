// How much of a market a search has covered, and so what it may say.
import type { Findings } from './findings.js';
import type { OpenBidder } from './searches/search.js';

/** With no gainer among so many, fewer than about 1 in 100 of the rest can gain. */
export const ENOUGH_BIDDERS = 300;
/** The fewest lies for a verdict on generated markets. */
export const ENOUGH_LIES = 2000;
const TAIL = 0.025;

export interface Coverage {
  readonly open: number;
  /** Of those, the ones whose likeliest lies were all tried. */
  readonly tried: number;
}

export interface EstimatedCount {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export function triedAmong(open: readonly OpenBidder[], { liesByBidder }: Findings): number[] {
  return open
    .filter(({ bidder, likeliest }) => (liesByBidder[bidder] ?? 0) >= likeliest)
    .map(({ bidder }) => bidder);
}

export function isEnough({ open, tried }: Coverage): boolean {
  return tried >= Math.min(open, ENOUGH_BIDDERS);
}

/** If `gainers` of the open can gain: the chances that a sample holds at most, and at least, `found`. */
function tails({ open, tried }: Coverage, gainers: number, found: number): [number, number] {
  const [least, most] = [Math.max(0, tried - (open - gainers)), Math.min(tried, gainers)];
  // Hypergeometric weights, outwards from the mode so that none overflows.
  const ratio = (hits: number): number =>
    ((gainers - hits) * (tried - hits)) / ((hits + 1) * (open - gainers - tried + hits + 1));
  const mode = Math.floor(((tried + 1) * (gainers + 1)) / (open + 2));
  let [total, atMost, atLeast] = [0, 0, 0];
  function add(hits: number, weight: number): void {
    total += weight;
    if (hits <= found) atMost += weight;
    if (hits >= found) atLeast += weight;
  }
  for (let hits = mode, weight = 1; hits <= most; weight *= ratio(hits++)) add(hits, weight);
  for (let hits = mode - 1, weight = 1; hits >= least; hits--) add(hits, (weight /= ratio(hits)));
  return [atMost / total, atLeast / total];
}

/** The first number from `low` to `high` that passes a test which all higher ones pass too. */
function firstPassing(low: number, high: number, passes: (number: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many of the open gain, if `found` of a uniform sample did: with an exact 95% interval. */
export function estimateGainers(coverage: Coverage, found: number): EstimatedCount {
  const { open, tried } = coverage;
  const most = found + open - tried;
  return {
    value: tried > 0 ? Math.round((found * open) / tried) : 0,
    low: firstPassing(found, most, (gainers) => tails(coverage, gainers, found)[1] > TAIL),
    high:
      firstPassing(found, most + 1, (gainers) => tails(coverage, gainers, found)[0] <= TAIL) - 1,
  };
}
