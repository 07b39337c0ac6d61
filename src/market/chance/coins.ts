import { Random, type StreamKey } from './random.js';

/** Each label has one draw u in [0, 1), so the truth and a lie meet the same luck. */
export interface Coins {
  /** u < chance */
  flip(label: string, chance: number): boolean;
  /** floor(u * count) */
  pick(label: string, count: number): number;
  /** u itself. A rule that asks for it is sampled, not enumerated. */
  uniform(label: string): number;
}

/** Gives the bidders, first to last. `pick(turn, among)` is a draw on the coin `turn-<turn>`. */
export type Shuffle = (count: number, pick: (turn: number, among: number) => number) => number[];

/** What our own coins add, for the built-in rules. Plain coins give the same chances without it. */
export interface LotteryCoins extends Coins {
  /** A bidder's luck goes by her name, and not by her place in the list. */
  readonly byName?: boolean;
  order?(names: readonly string[], shuffle: Shuffle): readonly number[];
}

export type Draws = ReadonlyMap<string, number>;

export function orderByTurns(count: number, shuffle: Shuffle, coins: Coins): number[] {
  return shuffle(count, (turn, among) => coins.pick(`turn-${turn}`, among));
}

/** The indices of different names, in an order that does not depend on how they are listed. */
export function alphabetically(names: readonly string[]): number[] {
  return [...names.keys()].sort((a, b) => (names[a]! < names[b]! ? -1 : 1));
}

/** Each has the coin `ticket-<name>`, and the lowest draw is first. */
function orderByTickets(names: readonly string[], coins: Coins): number[] {
  const tickets = names.map((name) => coins.uniform(`ticket-${name}`));
  return alphabetically(names).sort((a, b) => tickets[a]! - tickets[b]!);
}

/** Coins that remember their draws, so that a witness can pin them. */
export class RecordedCoins implements LotteryCoins {
  readonly draws: Map<string, number>;
  /** An audit runs a rule many times on the same coins, and a long order is slow to draw. */
  private latest?: { names: readonly string[]; shuffle: Shuffle; order: readonly number[] };

  constructor(
    private readonly drawFor: (label: string) => number,
    pinned: Draws = new Map(),
    readonly byName = false,
  ) {
    this.draws = new Map(pinned);
  }

  uniform(label: string): number {
    let draw = this.draws.get(label);
    if (draw === undefined) this.draws.set(label, (draw = this.drawFor(label)));
    return draw;
  }

  flip(label: string, chance: number): boolean {
    return this.uniform(label) < chance;
  }

  pick(label: string, count: number): number {
    return Math.floor(this.uniform(label) * count);
  }

  order(names: readonly string[], shuffle: Shuffle): readonly number[] {
    const { latest, byName } = this;
    const isSame = byName ? latest?.names === names : latest?.names.length === names.length;
    if (isSame && latest?.shuffle === shuffle) return latest.order;
    const order = byName ? orderByTickets(names, this) : this.shuffled(names.length, shuffle);
    this.latest = { names, shuffle, order };
    return order;
  }

  protected shuffled(count: number, shuffle: Shuffle): number[] {
    return orderByTurns(count, shuffle, this);
  }
}

/** Nothing will pin these draws, so a lottery's thousands of them need no labels. */
class StreamedCoins extends RecordedCoins {
  private readonly turns: number[] = [];

  constructor(private readonly next: () => number) {
    super(next);
  }

  protected override shuffled(count: number, shuffle: Shuffle): number[] {
    const { turns, next } = this;
    return shuffle(count, (turn, among) => Math.floor((turns[turn - 1] ??= next()) * among));
  }
}

/** A label's draw depends on the key and the label alone, not on the order of asking. */
export function keyedCoins(key: StreamKey, pinned?: Draws, byName?: boolean): RecordedCoins {
  return new RecordedCoins((label) => new Random(...key, label).next(), pinned, byName);
}

/** Cheaper than `keyedCoins`, for samples that are never drawn a second time. */
export function streamedCoins(random: Random): Coins {
  return new StreamedCoins(random.next);
}

/** The same coins under other labels, so that one fall can serve many rounds. */
export function prefixedCoins(coins: Coins, prefix: string): Coins {
  return {
    flip: (label, chance) => coins.flip(prefix + label, chance),
    pick: (label, count) => coins.pick(prefix + label, count),
    uniform: (label) => coins.uniform(prefix + label),
  };
}

/** Draws exactly as pinned; any other label falls in the middle. */
export function pinnedCoins(draws: Draws): RecordedCoins {
  return new RecordedCoins((label) => draws.get(label) ?? 0.5);
}
