// What a rule has already answered. A real allocator takes seconds a call, so no input is sent twice.
import type { Coins } from '../market/chance/coins.js';
import type { Auction } from '../market/model/auction.js';
import { digestOf } from './fingerprint.js';

// Characters of keys, and coins, after which it starts afresh.
const MOST_SIZE = 20_000_000;
// Falls of the coins for one auction. Beyond these, samples would only be searched in vain.
const MOST_FALLS = 64;
const LONGEST_TEXT = 1000;

/** Asks one coin, and says whether it falls as it did. */
type Toss = (coins: Coins) => boolean;

function noting(coins: Coins, tosses: Toss[]): Coins {
  function noted<T>(toss: (from: Coins) => T): T {
    const result = toss(coins);
    tosses.push((others) => toss(others) === result);
    return result;
  }
  return {
    flip: (label, chance) => noted((from) => from.flip(label, chance)),
    pick: (label, count) => noted((from) => from.pick(label, count)),
    uniform: (label) => noted((from) => from.uniform(label)),
  };
}

export class KnownAnswers<Answer> {
  usesCoins = false;
  private readonly answers = new Map<string, { tosses: Toss[]; answer: Answer }[]>();
  private readonly numbers = new Map<string, number>();
  private parts = new WeakMap<object, number>();
  private size = 0;

  /** While coins fall as before, the rule would ask for the same ones. So no other coin is touched. */
  answerTo(auction: Auction, coins: Coins, ask: (coins: Coins) => Answer): Answer {
    if (this.size > MOST_SIZE) this.forget();
    const key = this.keyOf(auction);
    const earlier = this.answers.get(key) ?? [];
    const known = earlier.find(({ tosses }) => tosses.every((fallsAlike) => fallsAlike(coins)));
    if (known) return known.answer;
    const tosses: Toss[] = [];
    const answer = ask(noting(coins, tosses));
    this.usesCoins ||= tosses.length > 0;
    if (earlier.length < MOST_FALLS) {
      this.answers.set(key, [...earlier, { tosses, answer }]);
      this.size += 100 + key.length + 20 * tosses.length;
    }
    return answer;
  }

  /** Equal parts of a market get one number. Each is read once, as a row of priorities that all goods share. */
  private numberOf(part: object): number {
    if (this.parts.has(part)) return this.parts.get(part)!;
    const isRows = Array.isArray(part) && part.every(Array.isArray);
    const whole = isRows
      ? `rows ${part.map((row) => this.numberOf(row)).join()}`
      : JSON.stringify(part);
    const text = whole.length > LONGEST_TEXT ? digestOf(whole) : whole;
    if (!this.numbers.has(text)) {
      this.numbers.set(text, this.numbers.size);
      this.size += text.length;
    }
    this.parts.set(part, this.numbers.get(text)!);
    return this.numbers.get(text)!;
  }

  private keyOf({ bids, ...rest }: Auction): string {
    const fields = Object.entries(rest).flatMap(([name, value]: [string, unknown]) =>
      value === undefined
        ? []
        : [name, value && typeof value === 'object' ? [this.numberOf(value)] : value],
    );
    return JSON.stringify([fields, bids.map((list) => this.numberOf(list))]);
  }

  private forget(): void {
    this.answers.clear();
    this.numbers.clear();
    [this.parts, this.size] = [new WeakMap<object, number>(), 0];
  }
}
