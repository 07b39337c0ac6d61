// A cap on lists breaks the theorems that need people to list all that they want (Haeringer and Klijn).
import type { Market } from './auction.js';
import type { Bid } from './bids.js';
import { Stock } from './stock.js';

/** The form's own cap, where it leaves out some good. */
export function statedCap({ form, supply }: Market): number | undefined {
  const most = form?.length?.[1];
  return most !== undefined && most < supply.filter((units) => units > 0).length ? most : undefined;
}

/** Where people's true lists may be longer than those that we have: most stop at one length, short of all goods. */
export function apparentCap(market: Market): number | undefined {
  const { usualForm, scores, bids } = market;
  const most = scores && statedCap({ ...market, form: usualForm });
  if (!most || bids.some(({ length }) => length > most)) return undefined;
  const [full, any] = [most, 1].map((least) => bids.filter(({ length }) => length >= least).length);
  return market.form?.length || 2 * full! > any! ? most : undefined;
}

/** How many filled their list and got nothing, if a place is spare. */
export function strandedBy(cap: number, market: Market, awards: readonly (Bid | null)[]): number {
  const stock = Stock.after(market, awards);
  if (!market.supply.some((_, good) => stock.left(good) > 0)) return 0;
  return market.bids.filter(({ length }, bidder) => length >= cap && !awards[bidder]).length;
}
