// Bidders take turns, from the truth, and each moves to her best response if it gains.
import type { Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { Profile } from './profile.js';

export interface Reply {
  /** Undefined if she found no gain. */
  readonly declared?: Bids;
  readonly liesTried: number;
  /** No choice of hers is better than what she now declares: that is known, and not just searched. */
  readonly isCertain: boolean;
}

/** Her reply to the profile, from at most this many lies. */
export type Respond = (profile: Profile, bidder: number, lies: number) => Reply;

export interface Move {
  readonly bidder: number;
  readonly declared: Bids;
}

// The first turns try only this many lies: early moves are mostly obvious, and are soon undone.
const OPENING_LIES = 64;

export class Dynamics {
  profile: Profile;
  readonly moves: Move[] = [];
  turns = 0;
  liesTried = 0;
  end?: 'equilibrium' | 'cycle';
  /** So many of the last moves form the cycle. */
  cycleLength?: number;
  private lies: number;
  /** How many bidders in a row are content with the profile, and how many of them only searched. */
  private content = { all: 0, uncertain: 0 };
  /** For each profile and its last mover, the moves made by then. Meeting one again is a cycle. */
  private readonly visited = new Map<string, number>();
  /** Each bidder's declarations are numbered, so that a position has a short, exact key. */
  private readonly numbers = new Map<string, number>();
  private readonly position: number[];

  constructor(
    market: Market,
    private readonly respond: Respond,
    private readonly liesPerTurn: number,
  ) {
    this.profile = market.bids;
    this.position = market.bids.map((type) => this.numberOf(type));
    this.lies = Math.min(OPENING_LIES, liesPerTurn);
  }

  /** An equilibrium of the whole finite game, and not only as far as the search can tell. */
  get isCertain(): boolean {
    return this.end === 'equilibrium' && this.content.uncertain === 0;
  }

  takeTurn(): void {
    const bidder = this.turns % this.profile.length;
    const { declared, liesTried, isCertain } = this.respond(this.profile, bidder, this.lies);
    this.turns++;
    this.liesTried += liesTried;
    if (declared) this.move({ bidder, declared });
    if (this.end) return;
    this.content.all++;
    if (!isCertain) this.content.uncertain++;
    if (this.content.all >= this.profile.length) this.reach('equilibrium');
  }

  private move(move: Move): void {
    const { bidder, declared } = move;
    this.profile = this.profile.with(bidder, declared);
    this.position[bidder] = this.numberOf(declared);
    this.moves.push(move);
    this.content = { all: 0, uncertain: 0 };
    const key = `${bidder} ${this.position.join()}`;
    const earlier = this.visited.get(key);
    this.visited.set(key, this.moves.length);
    if (earlier !== undefined && this.reach('cycle'))
      this.cycleLength = this.moves.length - earlier;
  }

  /** Ends the dynamics, unless turns are still short: then they go on, at full length. */
  private reach(end: Dynamics['end']): boolean {
    const isProven = end === 'equilibrium' && this.content.uncertain === 0;
    if (isProven || this.lies === this.liesPerTurn) return Boolean((this.end = end));
    this.lies = this.liesPerTurn;
    this.content = { all: 0, uncertain: 0 };
    this.visited.clear();
    return false;
  }

  private numberOf(declared: Bids): number {
    const key = JSON.stringify(declared.map(({ goods, units, value }) => [goods, units, value]));
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key)!;
  }
}
