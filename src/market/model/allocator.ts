// The only place where the core reads a rule's answer.
import type { Coins, LotteryCoins } from '../chance/coins.js';
import { orderByLevels } from '../chance/order.js';
import { setOf } from '../demand/query.js';
import {
  awardOn,
  filledIn,
  isWhollyOpen,
  maySatisfy,
  openPartOf,
  withFixedPlaces,
} from '../placing/open-part.js';
import {
  awardedBid,
  awardedBids,
  bidAt,
  type Auction,
  type Awards,
  type Chances,
  type Selections,
} from './auction.js';
import { range, sum, type Bid, type Bids } from './bids.js';
import { commonPriority } from './priorities.js';
import type { Explain } from './step.js';
import { hasMinimums } from './terms.js';

/** All that the core knows of a rule. */
export interface Allocator {
  allocate(auction: Auction, coins: Coins, explain?: Explain): Awards;
  allocateSeveral?(auction: Auction, coins: Coins, explain?: Explain): Selections;
  chances?(auction: Auction): Chances;
  /** The next round's `auction.memory`, given the very answer that it has just returned. */
  remember?(auction: Auction, awards: Awards | Selections): unknown;
  /** Lets a verifier mark each award with its chance of being inspected, which depends on them all. */
  readonly watch?: (awards: readonly (Bid | null)[]) => (Bid | null)[];
}

export interface Share {
  readonly award: Bid | null;
  chance: number;
}

// Less than this is what adding up doubles leaves, and no real chance of winning nothing.
const CRUMB = 1e-12;

/** Gives each bidder's lottery, if the rule states its chances and so needs no coins for them. */
export function statedLotteries(
  rule: Allocator,
  auction: Auction,
): ((bidder: number) => Share[]) | undefined {
  if (!statesChances(rule, auction)) return undefined;
  const open = isWhollyOpen(auction) ? auction : openPartOf(auction);
  const chances = rule.chances!(open);
  return (bidder) => {
    const own = chances[bidder]!;
    const shares = open.bids[bidder]!.map((award, at): Share => ({ award, chance: own[at]! }));
    const otherwise = auction.fixed ? awardOn(auction.fixed[bidder]!, auction.bids[bidder]!) : null;
    return [...shares, { award: otherwise, chance: 1 - sum(own) }].filter(
      ({ chance }) => chance > CRUMB,
    );
  };
}

/** What is filled in depends on the whole draw, of which stated chances say nothing. */
export function statesChances(rule: Allocator, { wants, fill }: Auction): boolean {
  return rule.chances !== undefined && !fill && !(wants && rule.allocateSeveral);
}

/** The bids at these indices, as one award. */
export function selectedSet(singles: Bids, indices: readonly number[]): Bid | null {
  return setOf(indices.map((index) => bidAt(singles, index)));
}

function answerOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): (Bid | null)[] {
  const selections = auction.wants && rule.allocateSeveral?.(auction, coins, explain);
  return selections
    ? auction.bids.map((singles, bidder) => selectedSet(singles, selections[bidder]!))
    : awardedBids(auction, rule.allocate(auction, coins, explain));
}

/** The same coins, which call `onDraw` whenever they are used. */
function watched(coins: LotteryCoins, onDraw: () => void): LotteryCoins {
  return {
    byName: coins.byName,
    flip: (label, chance) => (onDraw(), coins.flip(label, chance)),
    pick: (label, count) => (onDraw(), coins.pick(label, count)),
    uniform: (label) => (onDraw(), coins.uniform(label)),
    order: coins.order && ((names, shuffle) => (onDraw(), coins.order!(names, shuffle))),
  };
}

/** The rule shares out what bars and fixed places leave open, and filling comes last. */
function completedAnswerOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): (Bid | null)[] {
  const open = openPartOf(auction);
  const tell = (
    text: string,
    before: readonly (Bid | null)[],
    after: readonly (Bid | null)[],
  ): void => {
    const changed = explain ? range(after.length).filter((at) => after[at] !== before[at]) : [];
    if (changed.length > 0) explain!({ kind: 'note', text });
    for (const bidder of changed) explain!({ kind: 'accepted', bidder, bid: after[bidder]! });
  };
  const nobody = auction.bids.map(() => null);
  const fixed = withFixedPlaces(auction, nobody);
  tell('Some places are fixed beforehand.', nobody, fixed);
  // A true market like this is refused, so a lie that makes it so is given no allocation to gain from.
  if (!auction.fill && !maySatisfy(open)) {
    explain?.({
      kind: 'note',
      text: 'These declarations cannot make up the minimums, so nothing is allocated.',
    });
    return fixed;
  }
  // Where the rule draws lots, the order of the rows must not decide who is filled in either.
  let isByLot = auction.ties === 'lottery';
  const watchedCoins = watched(coins, () => (isByLot = true));
  const won = withFixedPlaces(auction, answerOf(rule, open, watchedCoins, explain));
  if (!auction.fill || (won.every(Boolean) && !hasMinimums(auction))) return won;
  const priority = commonPriority(auction.supply.length, auction);
  const order = orderByLevels(auction, priority, isByLot ? coins : undefined);
  const filled = filledIn(auction, won, order);
  tell('The rest is filled in.', won, filled);
  return filled;
}

/** What each bidder wins, at its declared value. */
export function awardsOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): (Bid | null)[] {
  const answer = isWhollyOpen(auction) ? answerOf : completedAnswerOf;
  const awards = answer(rule, auction, coins, explain);
  return rule.watch ? rule.watch(awards) : awards;
}

/** The awards, and what the rule remembers of its own part in them. */
export function roundOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): { awards: (Bid | null)[]; memory?: unknown } {
  if (!rule.remember) return { awards: awardsOf(rule, auction, coins, explain) };
  let { memory } = auction;
  function noted<T extends Awards | Selections>(seen: Auction, answer: T): T {
    memory = rule.remember!(seen, answer);
    return answer;
  }
  const noting: Allocator = {
    allocate: (seen, ...rest) => noted(seen, rule.allocate(seen, ...rest)),
    allocateSeveral:
      rule.allocateSeveral &&
      ((seen, ...rest) => noted(seen, rule.allocateSeveral!(seen, ...rest))),
    watch: rule.watch,
  };
  return { awards: awardsOf(noting, auction, coins, explain), memory };
}

export function awardTo(
  bidder: number,
  rule: Allocator,
  auction: Auction,
  coins: Coins,
): Bid | null {
  if (rule.watch || !isWhollyOpen(auction)) return awardsOf(rule, auction, coins)[bidder]!;
  if (auction.wants && rule.allocateSeveral)
    return selectedSet(auction.bids[bidder]!, rule.allocateSeveral(auction, coins)[bidder]!);
  return awardedBid(auction, rule.allocate(auction, coins), bidder);
}

/** The same rule, which calls `onRun` whenever it is run. It explains nothing. */
export function metered(rule: Allocator, onRun: () => void): Allocator {
  return {
    allocate(auction, coins) {
      onRun();
      return rule.allocate(auction, coins);
    },
    allocateSeveral:
      rule.allocateSeveral &&
      ((auction, coins) => (onRun(), rule.allocateSeveral!(auction, coins))),
    chances: rule.chances && ((auction) => (onRun(), rule.chances!(auction))),
    remember: rule.remember?.bind(rule),
    watch: rule.watch,
  };
}
