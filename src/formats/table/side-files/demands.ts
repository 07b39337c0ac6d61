// What a coordinator must keep, from flags and side files.
import { goodsFrom, range } from '../../../market/model/bids.js';
import { realBidders } from '../../../market/scenario/roster.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { InputError, counted } from '../../../market/validation/errors.js';
import type { SideOptions } from '../options.js';
import { noteReading } from '../summary.js';
import type { TableSigns, Table } from '../table.js';
import { ALLOCATION_SIGNS, goodsByBidder, holdingsIn } from './allocation.js';
import { RESERVE_SIGNS, readReserves } from './reserves.js';

export type OpenTable = (
  path: string,
  signs: TableSigns,
  names?: readonly string[],
) => Promise<Table>;

function withMinimums(market: Scenario, { minimum, mayClose }: SideOptions): Scenario {
  const stated =
    minimum === undefined
      ? market.minimums
      : market.supply.map((units) => (units > 0 ? minimum : 0));
  const minimums = stated?.some(Boolean) ? stated : undefined;
  if (mayClose && !stated)
    throw new InputError(
      '--may-close lets a good have nobody in place of its minimum, so give --minimum, or a "min" column in the file of --supply',
    );
  if (!stated) return market;
  return {
    ...market,
    minimums,
    mayClose: minimums && (mayClose ? minimums.map(() => true) : market.mayClose),
  };
}

/** Applies the numbers of `--wants`; its columns were read with the table. A load of 0 bars all goods. */
function withLoads(market: Scenario, { wants }: SideOptions): Scenario {
  const [least, most] = typeof wants === 'object' ? wants : [undefined, wants];
  const real = realBidders(market.bidders);
  let loaded = market;
  if (typeof most === 'number')
    loaded = { ...loaded, bidders: market.bidders.map((each) => ({ ...each, wants: most })) };
  if (typeof least === 'number')
    loaded = { ...loaded, wantsAtLeast: least > 0 ? real.map(() => least) : undefined };
  if (!loaded.bidders.some((each) => each.wants === 0)) return loaded;
  const all = range(market.supply.length);
  return {
    ...loaded,
    barred: real.map((each, at) => (each.wants === 0 ? all : (market.barred?.[at] ?? []))),
    wantsAtLeast: loaded.wantsAtLeast?.map((load, at) => (real[at]!.wants === 0 ? 0 : load)),
    bidders: loaded.bidders.map((each) => (each.wants === 0 ? { ...each, wants: 1 } : each)),
  };
}

export async function withDemands(
  original: Scenario,
  options: SideOptions,
  open: OpenTable,
): Promise<Scenario> {
  let market = withLoads(withMinimums(original, options), options);
  if (options.fill) market = { ...market, fill: true };
  for (const term of ['barred', 'fixed'] as const) {
    if (options[term] === undefined) continue;
    const bidderNames = realBidders(market.bidders).map(({ name }) => name);
    const table = await open(options[term], ALLOCATION_SIGNS);
    const holdings = holdingsIn(table, { goodNames: market.goodNames, bidderNames }, term);
    const pairs = goodsByBidder(holdings, bidderNames.length);
    noteReading(table, counted(pairs.flat().length, term === 'barred' ? 'bar' : 'fixed place'));
    const all = pairs.map((goods, bidder) =>
      goodsFrom([...goods, ...(market[term]?.[bidder] ?? [])]),
    );
    if (all.some(({ length }) => length > 0)) market = { ...market, [term]: all };
  }
  if (options.reserves === undefined) return market;
  const reserves = readReserves(await open(options.reserves, RESERVE_SIGNS), market, options.where);
  return { ...market, reserves: reserves.flat().length > 0 ? reserves : undefined };
}
