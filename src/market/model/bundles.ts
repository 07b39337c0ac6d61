// Sets of goods with quantities. A bundle without `units` holds one unit of each of its goods.

/** Good indices, ascending. */
export type Goods = readonly number[];

export interface Bundle {
  readonly goods: Goods;
  /** How many of each; only in a market with quantities. */
  readonly units?: readonly number[];
}

export interface Bid extends Bundle {
  readonly value: number;
}

/** The same limit as on a supply. */
export const MAX_UNITS = 1e9;

export function unitsOf({ goods, units }: Bundle): readonly number[] {
  return units ?? goods.map(() => 1);
}

/** Its total of units. */
export function bundleSize({ goods, units }: Bundle): number {
  return units ? units.reduce((total, count) => total + count, 0) : goods.length;
}

/** Has `outer`, which holds all its goods, enough units of each? */
export function isCovered(inner: Bundle, { goods, units }: Bundle): boolean {
  return unitsOf(inner).every(
    (count, at) => count <= (units?.[goods.indexOf(inner.goods[at]!)] ?? 1),
  );
}

/** Tells bundles apart, in a map. */
export function bundleKey({ goods, units }: Bundle): string {
  return units?.some((count) => count > 1) ? `${goods.join()}×${units.join()}` : goods.join();
}

export function distinctBundles<T extends Bundle>(bundles: readonly T[]): T[] {
  return [...new Map(bundles.map((bundle) => [bundleKey(bundle), bundle])).values()];
}

/** The same bids, each with `units`. */
export function withEveryUnit(bids: readonly Bid[]): Bid[] {
  return bids.map((bid) =>
    bid.units ? bid : { goods: bid.goods, units: unitsOf(bid), value: bid.value },
  );
}

/** A bid on the same bundle. */
export function valued({ goods, units }: Bundle, value: number): Bid {
  return units ? { goods, units, value } : { goods, value };
}

/** The bid on other goods. Those that stay keep their units. */
export function onGoods(bid: Bid, goods: Goods): Bid {
  const { units, value } = bid;
  if (!units) return { goods, value };
  return { goods, units: goods.map((good) => units[bid.goods.indexOf(good)] ?? 1), value };
}

/** All that these awards hold together, with units and declared values added up. */
export function unionOf(awards: readonly (Bid | null)[]): Bid | null {
  const held = awards.filter((award) => award !== null);
  if (held.length < 2) return held[0] ?? null;
  const counts = new Map<number, number>();
  for (const { goods, units } of held) {
    goods.forEach((good, at) => counts.set(good, (counts.get(good) ?? 0) + (units?.[at] ?? 1)));
  }
  const goods = [...counts.keys()].sort((a, b) => a - b);
  const units = goods.map((good) => counts.get(good)!);
  const hasUnits = held.some((award) => award.units) || units.some((count) => count > 1);
  const value = held.reduce((total, award) => total + award.value, 0);
  return hasUnits ? { goods, units, value } : { goods, value };
}
