// A market as a finite game: every bidder's choices, and what each profile of them leads to.
import { declarationsOf } from '../audit/searches/grid.js';
import { valuationOf } from '../kinds/registry.js';
import type { Allocator } from '../market/model/allocator.js';
import { honestOf, type Market } from '../market/model/auction.js';
import { range, sameBids, type Bids } from '../market/model/bids.js';
import { costOfBan } from '../verifier/ban.js';
import type { Verifier } from '../verifier/verifier.js';
import { OutcomeCache, type CheckedOutcome } from './checked-outcomes.js';
import { outcomesOf, type Profile } from './profile.js';

/** The truth comes first, then declaring nothing, then the grid. */
export function choicesOf(market: Market, bidder: number, values: readonly number[]): Bids[] {
  const type = honestOf(market, bidder);
  const grid = declarationsOf(market, bidder, values);
  const others = [[], ...range(grid.size).map((index) => grid.at(index))];
  return [type, ...others.filter((bids) => !sameBids(bids, type))];
}

/** How many profiles there are; once that is known to be above `limit`, at least how many. */
export function countProfiles(market: Market, values: readonly number[], limit: number): number {
  const product = (sizeOf: (bidder: number) => number): number =>
    market.bids.reduce((count, _, bidder) => count * sizeOf(bidder), 1);
  const least = product((bidder) => declarationsOf(market, bidder, values).size + 1);
  if (!(least <= limit)) return Number.isNaN(least) ? Infinity : least;
  return product((bidder) => choicesOf(market, bidder, values).length);
}

/** Finds a list of outcomes one bidder at a time, which is cheaper than making a key of it. */
interface Trie {
  readonly next: Map<CheckedOutcome, Trie>;
  outcome?: number;
}

/** Profiles are numbered with the first bidder's choice varying fastest, so number 0 is the truth. */
export class NormalForm {
  readonly choices: readonly (readonly Bids[])[];
  /** How far apart two profiles are that differ by one step in this bidder's choice. */
  readonly strides: readonly number[];
  readonly profiles: number;
  /** The distinct outcomes, each as every bidder meets it. */
  readonly outcomes: (readonly CheckedOutcome[])[] = [];
  /** By profile, an index into `outcomes`. */
  readonly table: Uint32Array;
  private readonly caches: readonly OutcomeCache[];
  private readonly trie: Trie = { next: new Map() };

  constructor(
    readonly market: Market,
    readonly verifier: Verifier,
    values: readonly number[],
  ) {
    this.choices = market.bids.map((_, bidder) => choicesOf(market, bidder, values));
    let profiles = 1;
    this.strides = this.choices.map(({ length }) => (profiles *= length) / length);
    this.profiles = profiles;
    this.table = new Uint32Array(profiles);
    this.caches = market.bids.map((_, at) => new OutcomeCache(valuationOf(market, at), verifier));
  }

  choiceIn(profile: number, bidder: number): number {
    return Math.floor(profile / this.strides[bidder]!) % this.choices[bidder]!.length;
  }

  profileAt(profile: number): Profile {
    return this.choices.map((hers, bidder) => hers[this.choiceIn(profile, bidder)]!);
  }

  /** Runs the rule on these profiles. False if one of them has coins that cannot be enumerated. */
  tabulate(rule: Allocator, from: number, to: number): boolean {
    for (let profile = from; profile < to; profile++) {
      const outcomes = outcomesOf(this.profileAt(profile), this.market, rule);
      if (outcomes.length === 0) return false;
      this.table[profile] = this.numberOf(
        outcomes.map((outcome, bidder) => this.caches[bidder]!.checkedOutcomeOf(outcome)),
      );
    }
    return true;
  }

  outcomeAt(profile: number, bidder: number): CheckedOutcome {
    return this.outcomes[this.table[profile]!]![bidder]!;
  }

  payoff(profile: number, bidder: number): number {
    const { utility, risk } = this.outcomeAt(profile, bidder);
    if (risk === 0) return utility;
    const honestly = profile - this.choiceIn(profile, bidder) * this.strides[bidder]!;
    return utility - risk * costOfBan(this.verifier, this.outcomeAt(honestly, bidder).utility);
  }

  private numberOf(checked: readonly CheckedOutcome[]): number {
    let node = this.trie;
    for (const hers of checked) {
      let next = node.next.get(hers);
      if (!next) node.next.set(hers, (next = { next: new Map() }));
      node = next;
    }
    return (node.outcome ??= this.outcomes.push(checked) - 1);
  }
}
