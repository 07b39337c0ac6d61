import type { Market } from './auction.js';
import {
  MAX_VALUE,
  compareBestFirst,
  sameBundle,
  type Bid,
  type Bids,
  type Bundle,
  type Goods,
} from './bids.js';
import { unitsOf, valued } from './bundles.js';
import type { Form } from './form.js';

/** What one bidder is allowed to declare. */
export interface DeclarationSpace {
  readonly goodCount: number;
  readonly maxBids: number;
  /** Her public sets, when only values may change. */
  readonly knownSets?: readonly Goods[];
  /** The value of each position, when declarations are rankings. */
  readonly scores?: readonly number[];
  /** The supply, when bids have `units`. */
  readonly quantities?: readonly number[];
  /** The units of each public set. */
  readonly knownUnits?: readonly (readonly number[])[];
  /** How many goods she may win, when her values add up. */
  readonly wants?: number;
  readonly clashes?: readonly Goods[];
  readonly form?: Form;
  /** Where the form asks for more bids than she wants to make: goods that she would hardly get, in that order. */
  readonly contested?: Goods;
}

const byDemand = new WeakMap<Market['bids'], number[]>();

/** The goods, with the most wanted for their supply first. A higher place in a list counts for more. */
function mostContested({ bids, supply }: Market): number[] {
  const demand = supply.map(() => 0);
  for (const list of bids)
    list.forEach(({ goods }, place) => goods.forEach((good) => (demand[good]! += 1 / (place + 1))));
  const pressure = (good: number): number => (demand[good]! + 1) / Math.max(1e-9, supply[good]!);
  return [...supply.keys()].sort((a, b) => pressure(b) - pressure(a));
}

/** Her own goods come last, since she may well get those. */
function contestedFor(market: Market, bidder: number, count: number): Goods {
  const { bids } = market;
  if (!byDemand.has(bids)) byDemand.set(bids, mostContested(market));
  const own = new Set(bids[bidder]!.flatMap(({ goods }) => goods));
  const others = byDemand
    .get(bids)!
    .slice(0, count + own.size)
    .filter((good) => !own.has(good));
  return [...others, ...own].slice(0, count);
}

export function declarationSpaceOf(
  market: Market,
  bidder: number,
  form: Form | undefined = market.form,
): DeclarationSpace {
  const space = typeSpaceOf(market, bidder);
  if (!form) return space;
  const [fewest, most] = form.length ?? [0, space.maxBids];
  const maxBids = Math.min(most, market.scores?.length ?? Infinity);
  return {
    ...space,
    maxBids,
    form,
    ...(fewest > 1 && { contested: contestedFor(market, bidder, fewest) }),
  };
}

/** What could be true, which no form limits. */
export function typeSpaceOf(market: Market, bidder: number): DeclarationSpace {
  return {
    goodCount: market.supply.length,
    maxBids: Math.min(market.maxBids, market.scores?.length ?? Infinity),
    knownSets: market.knownSets?.[bidder],
    scores: market.scores,
    quantities: market.quantities && market.supply,
    knownUnits: market.knownUnits?.[bidder],
    wants: market.wants?.[bidder],
    clashes: market.clashes,
  };
}

/** Her public sets with their units, if sets are public. */
export function knownBundles({
  knownSets,
  knownUnits,
}: Pick<DeclarationSpace, 'knownSets' | 'knownUnits'>): Bundle[] | undefined {
  return knownSets?.map((goods, at) => (knownUnits ? { goods, units: knownUnits[at] } : { goods }));
}

/** `knownBundles` for every bidder. */
export function knownBundlesOf({ knownSets, knownUnits }: Market): Bundle[][] | undefined {
  return knownSets?.map((sets, at) =>
    knownBundles({ knownSets: sets, knownUnits: knownUnits?.[at] })!,
  );
}

/** The fields in which a market holds these public sets. */
export function publicSets(
  lists: readonly (readonly Bundle[])[] | undefined,
  quantities: boolean | undefined,
): Pick<Market, 'knownSets' | 'knownUnits'> {
  return {
    knownSets: lists?.map((sets) => sets.map(({ goods }) => goods)),
    ...(quantities && { knownUnits: lists?.map((sets) => sets.map(unitsOf)) }),
  };
}

/** Empty, worthless and repeated sets go, and the rest are put best first and cut to k. */
export function wellFormed(draft: Bids, { maxBids }: DeclarationSpace): Bids {
  const bids: Bid[] = [];
  for (const bid of draft) {
    if (!(bid.value > 0) || bid.goods.length === 0) continue;
    if (bids.some((other) => sameBundle(other, bid))) continue;
    const bounded = bid.value > MAX_VALUE ? valued(bid, MAX_VALUE) : bid;
    // On lists this short, inserting is quicker than `sort`.
    let at = bids.length;
    for (; at > 0 && compareBestFirst(bids[at - 1]!, bounded) > 0; at--) bids[at] = bids[at - 1]!;
    bids[at] = bounded;
  }
  if (bids.length > maxBids) bids.length = maxBids;
  return bids;
}
