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

export type Draws = ReadonlyMap<string, number>;

/** Coins that remember their draws, so that a witness can pin them. */
export class RecordedCoins implements Coins {
  readonly draws: Map<string, number>;

  constructor(
    private readonly drawFor: (label: string) => number,
    pinned: Draws = new Map(),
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
}

/** A label's draw depends on the key and the label alone, not on the order of asking. */
export function keyedCoins(key: StreamKey, pinned?: Draws): RecordedCoins {
  return new RecordedCoins((label) => new Random(...key, label).next(), pinned);
}

/** Cheaper than `keyedCoins`, for samples that are never drawn a second time. */
export function streamedCoins(random: Random): RecordedCoins {
  return new RecordedCoins(random.next);
}

/** Draws exactly as pinned; any other label falls in the middle. */
export function pinnedCoins(draws: Draws): RecordedCoins {
  return new RecordedCoins((label) => draws.get(label) ?? 0.5);
}
