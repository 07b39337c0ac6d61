// There are far too many combinations of lies to try. A lie can only start a coalition if it moves somebody
// else's award, so those are found first, and the bidders whom they move build on them.
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import { sameBids, type Bid } from '../../../market/model/bids.js';
import type { Misreport } from '../../../market/model/deviation.js';
import { isNew } from '../../../market/model/lists.js';
import { canCatch, overstatedIn } from '../../../verifier/verifier.js';
import { hashMembers } from '../../lies/hash.js';
import { jointGain } from '../../payoffs.js';
import { leastShare } from './bargains.js';
import { effectOf, type Effect } from './effect.js';
import type { JointEvaluator } from './evaluator.js';
import type { Visit } from './joint-lie.js';
import { LieSampler } from './lie-sampler.js';

/** A deviation's weight as one to build on, if it costs its members nothing, helps another, or neither. */
const [FREE, FAVOUR, IDLE] = [8, 4, 0.25];
const CANVASSED_LIES = 10;

export class Recruitment {
  isOver = false;
  /** Has any lie moved another's award? */
  movesAnother = false;
  /** The bargain that comes nearest to paying. */
  bargain: Effect | undefined;
  private left: number;
  private readonly tried = new Set<number>();
  private readonly effects = new Set<string>();
  private readonly openings: Effect[] = [];
  private readonly weights: number[] = [];
  /** Distinct lies of one bidder by which another gains. */
  private readonly favours: Effect[] = [];
  private readonly samplers = new Map<number, LieSampler>();

  constructor(
    private readonly evaluator: JointEvaluator,
    private readonly size: number,
    private readonly candidates: readonly number[],
    private readonly lies: number,
    private readonly visit: Visit,
  ) {
    this.left = lies;
  }

  /** Returns the first liar's award, or undefined if this is nothing new. */
  attempt(kind: LieKind, drafts: readonly Misreport[]): Bid | null | undefined {
    const { market } = this.evaluator;
    const liars = drafts
      .filter(({ bidder, lie }) => !sameBids(lie, market.bids[bidder]!))
      .sort((a, b) => a.bidder - b.bidder);
    if (this.isOver || liars.length === 0 || !isNew(this.tried, hashMembers(liars)))
      return undefined;
    const effect = effectOf(this.evaluator, liars, this.size, this.candidates);
    this.report(kind, effect);
    if (effect.isBargain && (!this.bargain || leastShare(effect) > leastShare(this.bargain)))
      this.bargain = effect;
    this.keep(effect);
    return effect.award;
  }

  report(kind: LieKind, effect: Effect): void {
    this.isOver = this.visit(kind, effect) || --this.left <= 0;
  }

  /** Her plainest lies alone, then those of whomever they help, who might return the favour. */
  canvass(first: number): void {
    const { game, valuations } = this.evaluator;
    const asked = new Set([first]);
    for (const bidder of asked) {
      const most = Math.min(this.tried.size + CANVASSED_LIES, this.lies / 2);
      for (const { kind, bids } of this.samplerOf(bidder).likely()) {
        if (this.isOver || this.tried.size >= most) break;
        if (
          !canCatch(game.verifier) ||
          !overstatedIn(bids, valuations[bidder]!, game.verifier.tolerance)
        )
          this.attempt(kind, [{ bidder, lie: bids }]);
      }
      for (const { moved, gains } of this.favours)
        for (const other of moved) if (gains[other]! > 0) asked.add(other);
    }
  }

  /** Somebody joins a deviation that is worth building on, or a member changes her part in it. */
  buildOn(): boolean {
    const { random } = this.evaluator.game;
    if (this.openings.length === 0) return false;
    const { liars, moved } = this.openings[random.weighted(this.weights)]!;
    const isFull = liars.length === this.size || (liars.length > 1 && random.chance(0.3));
    const recruits = moved.length > 0 && random.chance(0.75) ? moved : this.candidates;
    const bidder = isFull ? random.pick(liars).bidder : random.pick(recruits);
    const { kind, bids } = this.samplerOf(bidder).draw(
      liars.find((liar) => liar.bidder === bidder)?.lie,
    );
    const others = liars.filter((liar) => liar.bidder !== bidder);
    return this.attempt(kind, [...others, { bidder, lie: bids }]) !== undefined;
  }

  /** Of lies that do the same, one is enough. Those that do nothing may still differ in company. */
  private keep(effect: Effect): void {
    const { liars, moved, gains } = effect;
    const least = Math.min(...liars.map(({ bidder }) => gains[bidder]!));
    const helps = least > -Infinity && moved.some((bidder) => gains[bidder]! > 0);
    const weight = moved.length > 0 && least >= 0 ? FREE : helps ? FAVOUR : IDLE;
    if (weight === IDLE && liars.length === this.size) return;
    this.movesAnother ||= weight > IDLE;
    const key = `${liars.map(({ bidder }) => bidder).join()};${moved.join()};${gains.join()}`;
    const isKnown = !isNew(this.effects, key);
    this.openings.push(effect);
    this.weights.push(isKnown ? weight / 8 : weight);
    if (helps && !isKnown && liars.length < this.size) this.trade(effect);
  }

  /** Tries it with each earlier favour that it returns, or with which it would pay if effects added up. */
  private trade(effect: Effect): void {
    for (const other of [...this.favours]) {
      const liars = [...other.liars, ...effect.liars];
      const gains = liars.map(({ bidder }) => other.gains[bidder]! + effect.gains[bidder]!);
      const isNewcomer = effect.liars.every(({ bidder }) => bidder !== other.liars[0]!.bidder);
      const isReturned = liars.every(
        ({ bidder }) => Math.max(other.gains[bidder]!, effect.gains[bidder]!) > 0,
      );
      if (isNewcomer && (isReturned || jointGain(gains, this.evaluator.game) > 0))
        this.attempt('combination', liars);
    }
    if (effect.liars.length === 1) this.favours.push(effect);
  }

  private samplerOf(bidder: number): LieSampler {
    const { market, game } = this.evaluator;
    if (!this.samplers.has(bidder))
      this.samplers.set(bidder, new LieSampler(market, bidder, game.random));
    return this.samplers.get(bidder)!;
  }
}
