import type { AgentStatus } from '../agents/agent.js';
import type { Message } from '../agents/conference.js';
import type { Auction, Market } from '../market/model/auction.js';
import type { Bid, Bids } from '../market/model/bids.js';
import type { Step } from '../market/model/step.js';
import type { Check } from '../verifier/verifier.js';

export interface Opening {
  readonly round: number;
  /** With a seat for each false name, in which her owner's type stands. */
  readonly market: Market;
  /** The real bidders alone. */
  readonly trueMarket: Market;
}

/** A round once the mechanism has spoken. */
export interface Allocation extends Opening {
  /** What was declared. */
  readonly auction: Auction;
  readonly sittingOut: readonly boolean[];
  readonly awards: readonly (Bid | null)[];
  /** What the rule remembers for the next round. */
  readonly memory?: unknown;
}

export interface BidderResult extends Pick<Check, 'overstated'> {
  readonly caught: boolean;
  readonly utility: number;
  readonly type: Bids;
  readonly declared: Bids;
  readonly lied: boolean;
  readonly sittingOut: boolean;
  /** What the mechanism gave her, at its declared value. She forfeits it if caught. */
  readonly award: Bid | null;
  /**
   * What the truth would have given her, against the same declarations and coins; in a cartel, the
   * truth from all of it; under a rule with memory, the truth from round 1 on. What a false name wins and loses is counted with its owner.
   */
  readonly honestUtility: number;
  /** Under the notion `expectation` both utilities are expected values; this is the one drawn. */
  readonly realisedUtility?: number;
  /** If the two were sampled: how far their difference may be off, at the audit's confidence. */
  readonly gainMargin?: number;
}

export interface RoundResult {
  readonly round: number;
  readonly welfare: number;
  /** The welfare on the same coins, had everybody taken part and told the truth. */
  readonly truthfulWelfare: number;
  /** Under the notion `expectation`: false if the expected utilities were sampled. */
  readonly exact?: boolean;
  readonly bidders: readonly BidderResult[];
}

/** All that there is to know about a finished round. A log holds one for each line. */
export interface RoundRecord extends RoundResult {
  readonly steps: readonly Step[];
  /** Where the round left each agent. */
  readonly agents: readonly AgentStatus[];
}

/** In the order in which they occur. */
export interface EventMap {
  opened: Opening;
  /** One for each thing that an ally says to those in her meeting. */
  conferred: {
    readonly round: number;
    readonly bidder: number;
    readonly audience: readonly number[];
    readonly message: Message;
  };
  /** One for each bidder. `bids` is undefined while she sits out. */
  declared: { readonly round: number; readonly bidder: number; readonly bids: Bids | undefined };
  /** One for each step of the mechanism, if the arena was asked to explain. */
  explained: { readonly round: number; readonly step: Step };
  allocated: { readonly allocation: Allocation };
  verified: { readonly allocation: Allocation; readonly checks: readonly Check[] };
  /** One for each bidder who lied or sat out, under memory in any round so far, with what the truth would have given her. */
  compared: { readonly round: number; readonly bidder: number; readonly honestUtility: number };
  settled: { readonly result: RoundResult };
  closed: { readonly record: RoundRecord };
}

export type EventType = keyof EventMap;
export type EventOf<Type extends EventType> = { readonly type: Type } & EventMap[Type];
export type ArenaEvent = { [Type in EventType]: EventOf<Type> }[EventType];
