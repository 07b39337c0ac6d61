import { isDeepStrictEqual } from 'node:util';
import { pinnedCoins, type Coins } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import {
  auctionWith,
  type Auction,
  type Awards,
  type Selections,
} from '../market/model/auction.js';
import { countBids } from '../market/model/bids.js';
import type { Explain } from '../market/model/step.js';
import { quoted } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { checkedAwards, checkedMemory, checkedSelections, lenient } from './answers.js';
import { described, messageWithPlace } from './blame.js';
import { checkedCoins, tapedCoins, type Tape } from './coins.js';
import { ContractBreach, CHANGED_ANSWER, RuleFault, type InputFile } from './fault.js';
import { checkUnchanged, copyOf } from './input-copy.js';
import { KnownAnswers } from './known-answers.js';
import { CallTimer, Overrun, Stopwatch, type Timer } from './timer.js';
import { Interrupted, TimedOut } from './watchdog.js';

export const DEFAULT_TIMEOUT_SECONDS = 10;

// Asking twice doubles the cost, so after the first calls only a sample is repeated.
const ALWAYS_REPEATED_CALLS = 64;
const SAMPLE_EVERY = 31;
const THOROUGH_REPEATS = 16;
const THOROUGH_MILLISECONDS = 250;
// A rule that keeps state agrees with its last answer, but not with old ones. So a few calls are
// kept, ever further apart, and made again later.
const KEPT_CALLS_GROWTH = 1.2;

// Where each call is slow, only the first is repeated and then ever fewer.
const THRIFTY_GROWTH = 8;

/** The rule has been called as often as is allowed. Work stops as it does for Ctrl-C. */
export class OutOfCalls extends Interrupted {}

// A coin that is asked for its very draw has no branches to count, so whoever averages must sample.
const OWN_CHANCE = 'its own chance';

export interface UserRule extends Mechanism {
  /** The text of its files, if it came from any. */
  code?(): string;
  /** Set for a process, until its first answer has shown whether it has `remember`. */
  readonly isYetToAnswer?: boolean;
  /** Only a program has this: the file that it gets for an auction. */
  inputFor?(auction: Auction): InputFile;
}

type Answer = Awards | Selections;

interface Call {
  readonly method: 'allocate' | 'allocateSeveral';
  readonly auction: Auction;
  readonly coins: Coins;
  /** The labels of the coins that the rule has used. */
  readonly asked: string[];
}

interface KeptCall {
  readonly call: Call;
  readonly answer: Answer;
}

/** Holds a user's rule to the contract. Every breach becomes a `RuleFault`. */
export class GuardedRule implements Mechanism {
  readonly name: string;
  readonly claims: Mechanism['claims'];
  readonly requires: Mechanism['requires'];
  readonly supports: Mechanism['supports'];
  readonly allocateSeveral: Mechanism['allocateSeveral'];
  readonly refusal: Mechanism['refusal'];
  readonly kind: Mechanism['kind'];
  readonly nondeterministic: boolean;
  /** All that it has been asked, checks included. */
  calls = 0;
  mostCalls = Infinity;
  wasRefusedACall = false;
  private known: KnownAnswers<Answer> | undefined;
  /** The calls that were not made as checks. */
  private questions = 0;
  private current: Call | undefined;
  private leastRepeats = 0;
  private kept: KeptCall[] = [];
  private keptSince = 0;
  private nextKept = 0;
  private rechecks = 0;
  private nextCheck = 1;
  /** By answer. It is asked for with each, so that whatever checks an answer checks this too. */
  private readonly memories = new WeakMap<Answer, unknown>();

  constructor(
    private readonly rule: UserRule,
    private readonly timeoutSeconds: number = DEFAULT_TIMEOUT_SECONDS,
    private readonly timer: Timer = new CallTimer(timeoutSeconds, `the rule ${quoted(rule.name)}`),
  ) {
    this.name = rule.name;
    this.claims = typeof rule.claims?.ratio === 'function' ? rule.claims : undefined;
    this.requires = rule.requires;
    this.supports = rule.supports;
    this.nondeterministic = rule.nondeterministic === true;
    this.setThrifty(false);
    if (typeof rule.allocateSeveral !== 'function') return;
    this.allocateSeveral = (auction, coins, explain) =>
      this.answer({ method: 'allocateSeveral', auction, coins, asked: [] }, explain) as Selections;
    if (typeof rule.allocate === 'function') return;
    this.kind = 'courses';
    this.refusal = ({ wants }) =>
      wants
        ? undefined
        : 'it has only allocateSeveral, and no bidder here has "wants"; add --wants N, or give it allocate';
  }

  /** Only a process keeps its own time. */
  get isProcess(): boolean {
    return this.timer instanceof Stopwatch;
  }

  get isProgram(): boolean {
    return this.rule.inputFor !== undefined;
  }

  /** A rule that was handed over as an object shows only the text of its methods. */
  code(): string {
    const methods = ['allocate', 'allocateSeveral'] as const;
    return this.rule.code?.() ?? methods.map((name) => this.rule[name]?.toString()).join('\n');
  }

  inputFor(auction: Auction): InputFile | undefined {
    return this.rule.inputFor?.(auction);
  }

  get isYetToAnswer(): boolean {
    return this.rule.isYetToAnswer === true;
  }

  get remember(): Mechanism['remember'] {
    const { rule, memories } = this;
    return (
      rule.remember &&
      ((auction, answer) =>
        memories.has(answer) ? memories.get(answer) : rule.remember!(auction, answer))
    );
  }

  /** What the rule itself took over its latest answer, without the checks. */
  get latestSeconds(): number {
    return this.timer.latestMilliseconds / 1000;
  }

  allocate(auction: Auction, coins: Coins, explain?: Explain): Awards {
    return this.answer({ method: 'allocate', auction, coins, asked: [] }, explain) as Awards;
  }

  /** A thrifty rule is asked nothing twice, but for a few checks. A program always is. */
  setThrifty(isThrifty: boolean): void {
    this.known = isThrifty || this.isProgram ? new KnownAnswers() : undefined;
    [this.wasRefusedACall, this.questions, this.nextCheck] = [false, 0, 1];
    [this.kept, this.nextKept, this.keptSince] = [[], 0, 0];
  }

  /** Only a thrifty rule's coins are watched, so for any other this may be false in error. */
  get usesCoins(): boolean {
    return this.nondeterministic || (this.known?.usesCoins ?? false);
  }

  private answer(call: Call, explain?: Explain): Answer {
    if (this.nondeterministic) {
      call.coins.uniform(OWN_CHANCE);
      return this.ask(call, explain);
    }
    if (!this.known || (explain && !this.isProgram)) return this.askAndRepeatSome(call, explain);
    const answer = this.known.answerTo(call.auction, call.coins, (coins) => {
      const fresh = this.askAndKeepSome({ ...call, coins });
      if (this.questions < this.nextCheck) return fresh;
      this.nextCheck *= THRIFTY_GROWTH;
      this.recheck('one');
      return fresh;
    });
    const mostRepeats = this.mostCalls < Infinity ? 1 : Infinity;
    this.repeat(call, answer, Math.min(mostRepeats, this.leastRepeats));
    return answer;
  }

  private askAndRepeatSome(call: Call, explain?: Explain): Answer {
    const awards = this.askAndKeepSome(call, explain);
    const number = this.questions;
    const isSampled = number % SAMPLE_EVERY === 0;
    const usual =
      number === 1 ? THOROUGH_REPEATS : Number(number <= ALWAYS_REPEATED_CALLS || isSampled);
    if (usual + this.leastRepeats > 0)
      this.repeat(call, awards, Math.max(usual, this.leastRepeats));
    if (isSampled && number > ALWAYS_REPEATED_CALLS) this.recheck('one');
    return awards;
  }

  /** Asks, and now and then keeps the call for `recheck`. */
  private askAndKeepSome(call: Call, explain?: Explain): Answer {
    if (++this.questions < this.nextKept) return this.ask(call, explain);
    const tape: Tape = {};
    const answer = this.ask({ ...call, coins: tapedCoins(tape, call.coins) }, explain);
    const auction = auctionWith(call.auction, call.auction.bids.slice());
    const coins = tapedCoins(tape, pinnedCoins(new Map()));
    const copy = structuredClone(answer);
    this.memories.set(copy, this.memories.get(answer));
    this.kept.push({ call: { method: call.method, auction, coins, asked: [] }, answer: copy });
    this.nextKept = this.keptSince + (this.questions - this.keptSince) * KEPT_CALLS_GROWTH;
    return answer;
  }

  /** Makes earlier calls again: the next in turn, or at the end of a job, all of them for the last time. */
  recheck(which: 'one' | 'all'): void {
    const { kept } = this;
    if (kept.length === 0) return;
    if (which === 'all') [this.kept, this.nextKept, this.keptSince] = [[], 0, this.questions];
    for (const { call, answer } of which === 'all' ? kept : [kept[this.rechecks++ % kept.length]!])
      this.repeat({ ...call, asked: [] }, answer, 1);
  }

  /** Makes many calls cheaply. `work` must have no side effects, since it may be started again. */
  batch<T>(work: () => T): T {
    try {
      return this.timer.batch(work);
    } catch (error) {
      throw error instanceof TimedOut && this.current ? this.faultIn(this.current, error) : error;
    }
  }

  /** Repeats every call that `work` makes; by default as often as a witness deserves. */
  thoroughly<T>(work: () => T, repeats: number = THOROUGH_REPEATS): T {
    try {
      this.leastRepeats = repeats;
      return work();
    } finally {
      this.leastRepeats = 0;
    }
  }

  private ask(call: Call, explain?: Explain): Answer {
    if (this.calls >= this.mostCalls) {
      this.wasRefusedACall = true;
      throw new OutOfCalls();
    }
    const { auction, method } = call;
    const copy = copyOf(auction);
    if (this.rule.remember ?? this.isYetToAnswer)
      Object.assign(copy, { round: auction.round ?? 1 });
    const coins = checkedCoins(call.coins, call.asked);
    const run = (): unknown => {
      this.calls++;
      return this.rule[method]!(copy, coins, explain && lenient(auction, explain));
    };
    this.current = call;
    try {
      const answer = this.timer.call(run);
      checkUnchanged(auction, copy);
      const check = method === 'allocate' ? checkedAwards : checkedSelections;
      const checked = check(auction, answer, this.isProgram);
      if (!this.rule.remember) return checked;
      const remember = (): unknown => {
        const awards = checked.map((each) => (Array.isArray(each) ? each.slice() : each));
        return checkedMemory(this.rule.remember!(copy, awards as Answer));
      };
      this.memories.set(checked, this.timer.call(remember));
      checkUnchanged(auction, copy);
      return checked;
    } catch (error) {
      throw error instanceof Overrun ? error : this.faultIn(call, error);
    } finally {
      this.current = undefined;
    }
  }

  private repeat(call: Call, awards: Answer, times: number): void {
    const isLarge = times > 1 && countBids(call.auction.bids) > 10_000;
    const deadline = performance.now() + (isLarge ? 0 : THOROUGH_MILLISECONDS);
    for (let time = 0; time < times && (time === 0 || performance.now() < deadline); time++) {
      if (this.calls >= this.mostCalls) return;
      const again = this.ask(call);
      const isSame = isDeepStrictEqual(again, awards);
      const [before, now] = [awards, again].map((each) =>
        isSame ? this.memories.get(each) : each,
      );
      if (isSame && isDeepStrictEqual(before, now)) continue;
      const answers = `${isSame ? 'it remembered ' : ''}${described(before)}, then ${described(now)}`;
      const fault = `${CHANGED_ANSWER} (${answers}); it must keep no state from call to call, but what remember(auction, awards) returns (a process: "memory"), and take all chance from the coins; if it has chance of its own, add --nondeterministic`;
      throw this.faultIn(call, new ContractBreach(fault));
    }
  }

  private faultIn({ auction, coins, asked }: Call, error: unknown): RuleFault {
    const fault =
      error instanceof TimedOut
        ? `hung: it timed out after ${this.timeoutSeconds} s (see --rule-timeout)`
        : error instanceof ContractBreach
          ? error.message
          : `threw an error: ${messageWithPlace(error)}`;
    const draws = [...new Set(asked)].map((label) => [label, coins.uniform(label)] as const);
    const stderr = error instanceof ContractBreach ? error.stderr : undefined;
    const input = this.inputFor(auction);
    const when =
      auction.memory === undefined
        ? ''
        : `, in round ${auction.round} with the memory ${described(auction.memory)}`;
    return new RuleFault({ rule: this.name, fault: fault + when, auction, draws, input, stderr });
  }
}

export function inBatch<T>(mechanism: Mechanism, work: () => T): T {
  return mechanism instanceof GuardedRule ? mechanism.batch(work) : work();
}

export function recheck(mechanism: Mechanism, which: 'one' | 'all'): void {
  if (mechanism instanceof GuardedRule) mechanism.recheck(which);
}

/** For work in which every single answer counts, and a sample would not do. */
export function askedTwice(rule: Mechanism): Allocator {
  if (!(rule instanceof GuardedRule)) return rule;
  const twice =
    <T>(method: (auction: Auction, coins: Coins, explain?: Explain) => T): typeof method =>
    (auction, coins, explain) => {
      const ask = (): T => rule.thoroughly(() => method(auction, coins, explain), 1);
      // Both calls share a timer, unless starting again would repeat an explanation.
      return explain ? ask() : rule.batch(ask);
    };
  return {
    allocate: twice((...call) => rule.allocate(...call)),
    allocateSeveral: rule.allocateSeveral && twice(rule.allocateSeveral),
    remember: rule.remember,
  };
}
