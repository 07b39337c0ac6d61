// A profile is one declaration for each bidder.
import { Lottery, type Outcome } from '../audit/outcome.js';
import { averageOverCoins } from '../market/chance/expectation.js';
import { awardsOf, statedLotteries, type Allocator } from '../market/model/allocator.js';
import { auctionWith, honestOf, type Market } from '../market/model/auction.js';
import { sameBids, type Bids } from '../market/model/bids.js';
import type { Misreport } from '../market/model/deviation.js';
import { honestUnder } from '../market/model/form.js';

export type Profile = readonly Bids[];

export function liesIn(profile: Profile, market: Market): Misreport[] {
  return profile.flatMap((lie, bidder) =>
    sameBids(honestUnder(market.form, lie), honestOf(market, bidder)) ? [] : { bidder, lie },
  );
}

/** What everybody wins. Empty if the coins have too many branches. */
export function outcomesOf(profile: Profile, market: Market, rule: Allocator): Outcome[] {
  const auction = auctionWith(market, profile);
  const stated = statedLotteries(rule, auction);
  if (stated) return profile.map((declared, bidder) => ({ declared, shares: stated(bidder) }));
  return averageOverCoins(
    (coins) => awardsOf(rule, auction, coins),
    () => new Lottery(),
    [],
  ).map((lottery, bidder) => lottery.outcomeOf(profile[bidder]!));
}
