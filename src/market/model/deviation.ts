import { withAliases } from './aliases.js';
import { auctionWith, honestOf, type Auction, type Market } from './auction.js';
import { sameBids, type Bid, type Bids } from './bids.js';
import { honestUnder } from './form.js';

export interface Misreport {
  readonly bidder: number;
  readonly lie: Bids;
}

/** Some bidders lie, and the rest do not. Plain data, so that it can rest in a checkpoint. */
export interface Deviation {
  readonly market: Market;
  /**
   * One liar or a coalition, in which some may tell the truth or declare nothing. A bidder who is
   * listed again makes that declaration under a false name.
   */
  readonly members: readonly Misreport[];
  /** The coins, under the notion `universal`. */
  readonly draws: readonly (readonly [string, number])[];
  /** Set if she lies over several rounds. The market and her lie are then those of one of them. */
  readonly plan?: Plan;
}

/** One bidder's declaration in each round, against truthful rivals. */
export interface Plan {
  readonly declared: readonly Bids[];
  /** Everybody's, round by round, repeating. A suspect in the user's own market leaves them out. */
  readonly types?: readonly (readonly Bids[])[];
  /** Of the rule's coins, where `draws` does not pin them. */
  readonly seed: number;
  /** Once it is judged: what she wins on those coins, in an honest run and by the plan, if she is never caught. */
  readonly awards?: readonly { readonly honest: Bid | null; readonly lying: Bid | null }[];
}

type Declared = Pick<Deviation, 'market' | 'members'>;

export function isAlias(members: readonly Misreport[], at: number): boolean {
  return at > 0 && members.findIndex(({ bidder }) => bidder === members[at]!.bidder) < at;
}

/** Whose each false name is. */
export function ownersIn(members: readonly Misreport[]): number[] {
  return members.filter((_, at) => isAlias(members, at)).map(({ bidder }) => bidder);
}

/** Each member's index in `auctionOf`. */
export function seatsOf({ market, members }: Declared): number[] {
  let next = market.bids.length;
  return members.map(({ bidder }, at) => (isAlias(members, at) ? next++ : bidder));
}

export function isTruthful({ market, members }: Declared): boolean {
  return members.every(
    ({ bidder, lie }, at) =>
      !isAlias(members, at) && sameBids(honestUnder(market.form, lie), honestOf(market, bidder)),
  );
}

/** The market, with a seat for each false name. */
export function seatedMarketOf({ market, members }: Declared): Market {
  const owners = ownersIn(members);
  return owners.length > 0 ? withAliases(market, owners) : market;
}

/** What the rule sees when the members lie. */
export function auctionOf(deviation: Declared): Auction {
  const seated = seatedMarketOf(deviation);
  const bids = seated.bids.slice();
  seatsOf(deviation).forEach((seat, at) => (bids[seat] = deviation.members[at]!.lie));
  return auctionWith(seated, bids);
}
