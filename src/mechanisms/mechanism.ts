import type { Domain, KindName } from '../kinds/generation/domain.js';
import type { Coins } from '../market/chance/coins.js';
import type { Auction, Awards, Chances, Selections } from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import type { Explain } from '../market/model/step.js';

/** What a mechanism says of itself. `list` and `compare` show it; the audit never reads it. */
export interface Claims {
  readonly source: string;
  readonly summary: string;
  /** For which k it is truthful under the default verifier. */
  readonly truthful: 'any k' | 'k = 1' | 'no';
  /** What a market must also meet for that to hold. */
  readonly truthfulOnly?: string;
  /** It is truthful even if nobody is checked. */
  readonly needsNoVerifier?: boolean;
  /** Whether it is still truthful where the unplaced are given spare places. Without this, it is not claimed to be. */
  truthfulWhenFilled?(market: Auction): boolean;
  /** What it takes one at a time, if it is a deterministic priority mechanism. */
  readonly priority?: 'bids' | 'bidders';
  /** The guarantee as a formula. */
  readonly guarantee: string;
  /** The guaranteed optimum / expected welfare on this market, if its conditions hold there. */
  ratio(market: Auction): number | undefined;
}

export interface Mechanism {
  readonly name: string;
  /** For each bidder i, an index into `auction.bids[i]`, or null. */
  allocate(auction: Auction, coins: Coins, explain?: Explain): Awards;
  /** In a market with `wants`: for each bidder i, the indices of all the bids that she wins. */
  allocateSeveral?(auction: Auction, coins: Coins, explain?: Explain): Selections;
  /** JSON data, which is the next round's `auction.memory`. `awards` is the answer that it gave. */
  remember?(auction: Auction, awards: Awards | Selections): unknown;
  /** The exact chances with which `allocate` awards each bid, if the rule can state them. */
  chances?(auction: Auction): Chances;
  /** Why it cannot run on this market of true types, if so, and which rule can. */
  refusal?(market: Auction): string | undefined;
  /** Of a built-in rule: can it keep this market's minimums and least loads? */
  keepsMinimums?(market: Auction): boolean;
  /** Of a built-in rule: what it settles by the listed order, the market's `order` and `ties` settle. */
  readonly followsOrder?: true;
  /** It has chance of its own, which the coins do not fix. It is then sampled, and judged on average. */
  readonly nondeterministic?: boolean;
  /** The kind of market that is generated for it, if not auctions. */
  readonly kind?: KindName;
  /** Narrows those markets to what it can take. */
  readonly sizes?: Partial<Pick<Domain, 'goods' | 'maxBids'>>;
  /** Does it read priorities? Should generated markets have groups? Does a built-in one take units? */
  readonly supports?: {
    readonly priorities?: boolean;
    readonly groups?: boolean;
    readonly quantities?: boolean;
    readonly reserves?: boolean;
  };
  readonly claims?: Claims;
  readonly requires?: {
    readonly knowledge?: 'known';
    /** It calls the exact solver, which has to be loaded and may be slow. */
    readonly solver?: boolean;
  };
}

export interface BuiltInMechanism extends Mechanism {
  readonly claims: Claims;
}

/** The bid that each bidder won. Rules work in bids, so that they can filter and reorder lists. */
export type Winners = (Bid | null)[];

export function awardsFor(auction: Auction, winners: Winners): Awards {
  return winners.map((bid, bidder) => (bid ? auction.bids[bidder]!.indexOf(bid) : null));
}

export function selectionsFor({ bids }: Auction, winners: Winners): Selections {
  return winners.map((set, bidder) =>
    (set?.goods ?? []).map((good) => bids[bidder]!.findIndex(({ goods }) => goods[0] === good)),
  );
}

export type Answers = Pick<Mechanism, 'allocate' | 'allocateSeveral'>;

/** For a rule that finds its winners in one way, with `wants` and without. */
export function answering(
  winnersOf: (auction: Auction, coins: Coins, explain?: Explain) => Winners,
): Answers {
  return {
    allocate: (auction, coins, explain) => awardsFor(auction, winnersOf(auction, coins, explain)),
    allocateSeveral: (auction, coins, explain) =>
      selectionsFor(auction, winnersOf(auction, coins, explain)),
  };
}

export function explainWinners(winners: Winners, explain: Explain): void {
  winners.forEach((bid, bidder) => bid && explain({ kind: 'accepted', bidder, bid }));
}

export function hasUnitSupply({ supply, groups }: Auction): boolean {
  return !groups && supply.every((units) => units === 1);
}
