// What a rule has already answered. A real allocator takes seconds a call, so no input is sent twice.
import type { Coins } from '../market/chance/coins.js';
import type { Auction } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';

// Characters of keys, and coins, after which it starts afresh.
const MOST_SIZE = 20_000_000;
// Falls of the coins for one auction. Beyond these, samples would only be searched in vain.
const MOST_FALLS = 64;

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
  private answers = new Map<string, { tosses: Toss[]; answer: Answer }[]>();
  private numbers = new Map<string, number>();
  private lists = new WeakMap<Bids, number>();
  private latest: { readonly auction: Auction; readonly number: number } | undefined;
  private size = 0;

  /** While coins fall as before, the rule would ask for the same ones. So no other coin is touched. */
  answerTo(auction: Auction, coins: Coins, ask: (coins: Coins) => Answer): Answer {
    if (this.size > MOST_SIZE) this.forget();
    const key = `${this.numberOfRest(auction)}:${auction.bids.map((bids) => this.numberOfList(bids)).join()}`;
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

  private numberOf(value: unknown): number {
    const text = JSON.stringify(value);
    if (!this.numbers.has(text)) this.size += text.length;
    return this.numbers.get(text) ?? this.numbers.set(text, this.numbers.size).get(text)!;
  }

  private numberOfList(bids: Bids): number {
    if (!this.lists.has(bids)) this.lists.set(bids, this.numberOf(bids));
    return this.lists.get(bids)!;
  }

  private numberOfRest(auction: Auction): number {
    const { latest } = this;
    const isSame = (field: keyof Auction): boolean =>
      field === 'bids' || auction[field] === latest!.auction[field];
    if (
      latest &&
      (Object.keys({ ...latest.auction, ...auction }) as (keyof Auction)[]).every(isSame)
    )
      return latest.number;
    return (this.latest = { auction, number: this.numberOf({ ...auction, bids: undefined }) })
      .number;
  }

  private forget(): void {
    [this.answers, this.numbers, this.lists] = [new Map(), new Map(), new WeakMap()];
    [this.latest, this.size] = [undefined, 0];
  }
}
