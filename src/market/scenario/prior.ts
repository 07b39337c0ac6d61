// What a liar believes about rivals whom she cannot see. They are drawn on the same coins that a
// rule flips, so whatever averages over coins averages over rivals too.
import type { Coins } from '../chance/coins.js';
import type { GeneratorSettings } from '../generators/generator.js';
import { generateMarket } from '../generators/registry.js';
import { factsOf, type Market } from '../model/auction.js';
import { bestFirst, type Bids } from '../model/bids.js';

export const RIVALS = ['types', 'resampled'] as const;

export type Prior =
  | { readonly from: 'types'; readonly domains: readonly (readonly Bids[])[] }
  | { readonly from: 'generator'; readonly generator: GeneratorSettings }
  | { readonly from: 'resampled' };

const labels: string[] = [];

/** No rule is likely to name a coin of its own like this. */
function labelOf(rival: number): string {
  return (labels[rival] ??= `(rival ${rival + 1})`);
}

/** The types that the liar herself may have. */
export function typesOf(prior: Prior, market: Market, liar: number): readonly Bids[] {
  return prior.from === 'types' ? prior.domains[liar]! : [market.bids[liar]!];
}

/** The equally likely lists of one rival, unless a generator makes them. */
export function listsOf(
  prior: Prior,
  market: Market,
  liar: number,
  rival: number,
): readonly Bids[] | undefined {
  if (prior.from === 'resampled') return market.bids.toSpliced(liar, 1);
  return prior.from === 'types' ? prior.domains[rival] : undefined;
}

/** The market with new lists for everybody but `liar`. */
export function drawRivals(prior: Prior, market: Market, liar: number, coins: Coins): Market {
  const { bids: lists } = market;
  function drawn(listOf: (rival: number) => Bids): Market {
    return { ...market, bids: lists.map((list, at) => (at === liar ? list : listOf(at))) };
  }
  if (prior.from === 'types') {
    const { domains } = prior;
    return drawn((rival) => domains[rival]![coins.pick(labelOf(rival), domains[rival]!.length)]!);
  }
  if (prior.from === 'resampled') {
    return drawn((rival) => {
      const other = coins.pick(labelOf(rival), lists.length - 1);
      return lists[other < liar ? other : other + 1]!;
    });
  }
  const { bidders } = generateMarket(prior.generator, coins.uniform(labelOf(liar)));
  const fresh = drawn((rival) => bestFirst(bidders[rival]!.types[0]!));
  // A generator states no bound on values, and true values must stay below it.
  return { ...fresh, valueBound: Math.max(market.valueBound, factsOf(fresh.bids).valueBound) };
}
