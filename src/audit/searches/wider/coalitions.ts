// Lies multiplied blindly are far too many. A lie can only start a coalition if it moves somebody
// else's award, so those are found first, and the bidders whom they move are asked to build on them.
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import { liarViewOf } from '../../../kinds/registry.js';
import { range, sameBids, type Bid } from '../../../market/model/bids.js';
import type { Misreport } from '../../../market/model/deviation.js';
import { forEachLie } from '../../lies/sequence.js';
import { effectOf, type Effect } from './effect.js';
import { Tried, type Aim, type Deceit, type Visit } from './deceit.js';
import { Repertoire, SILENCE } from './repertoire.js';
import type { Trial } from './trial.js';

/** Of her lies, those that she tells alone. */
const OPENING_SHARE = 0.4;
const MOST_REPEATS = 40;

/** How often a deviation is built on: it costs its members nothing, does another a favour, or neither. */
const [FREE, FAVOUR, IDLE] = [8, 4, 0.25];

class Recruitment {
  isOver = false;
  private readonly tried = new Tried();
  private readonly effects = new Set<string>();
  private readonly openings: Effect[] = [];
  private readonly weights: number[] = [];
  private readonly repertoires = new Map<number, Repertoire>();

  constructor(
    private readonly trial: Trial,
    private readonly size: number,
    private readonly candidates: readonly number[],
    private readonly lies: number,
    private readonly visit: Visit,
  ) {}

  /** Returns the first liar's award, or undefined if this is nothing new. */
  attempt(kind: LieKind, drafts: readonly Misreport[]): Bid | null | undefined {
    const { market } = this.trial;
    const liars = drafts
      .filter(({ bidder, lie }) => !sameBids(lie, market.bids[bidder]!))
      .sort((a, b) => a.bidder - b.bidder);
    if (this.isOver || liars.length === 0 || !this.tried.isNew(liars)) return undefined;
    const effect = effectOf(this.trial, liars, this.size, this.candidates);
    this.isOver = this.visit(kind, effect) || this.tried.size >= this.lies;
    this.keep(effect);
    return effect.award;
  }

  /** Somebody joins a deviation that is worth building on, or a member changes her part in it. */
  buildOn(): boolean {
    const { random } = this.trial.game;
    if (this.openings.length === 0) return false;
    const { liars, moved } = this.openings[random.weighted(this.weights)]!;
    const isFull = liars.length === this.size || (liars.length > 1 && random.chance(0.3));
    const recruits = moved.length > 0 && random.chance(0.75) ? moved : this.candidates;
    const bidder = isFull ? random.pick(liars).bidder : random.pick(recruits);
    const { kind, bids } = this.repertoireOf(bidder).draw(
      liars.find((liar) => liar.bidder === bidder)?.lie,
    );
    const others = liars.filter((liar) => liar.bidder !== bidder);
    return this.attempt(kind, [...others, { bidder, lie: bids }]) !== undefined;
  }

  /** Of lies that do the same, one is enough. Those that do nothing may still differ in company. */
  private keep(effect: Effect): void {
    const { liars, moved, gains } = effect;
    const least = Math.min(...liars.map(({ bidder }) => gains[bidder]!));
    const helps = moved.some((bidder) => gains[bidder]! > 0);
    const weight = moved.length > 0 && least >= 0 ? FREE : helps ? FAVOUR : IDLE;
    if (weight === IDLE && liars.length > 1) return;
    const key = `${liars.map(({ bidder }) => bidder).join()};${moved.join()};${gains.join()}`;
    const isKnown = this.effects.size === this.effects.add(key).size;
    this.openings.push(effect);
    this.weights.push(isKnown ? weight / 8 : weight);
  }

  private repertoireOf(bidder: number): Repertoire {
    const { market, game } = this.trial;
    if (!this.repertoires.has(bidder))
      this.repertoires.set(bidder, new Repertoire(market, bidder, game.random));
    return this.repertoires.get(bidder)!;
  }
}

/** Every way to add at most `room` of the bidders from `next` on. */
function* coalitionsFrom(
  members: number[],
  next: number,
  bidderCount: number,
  room: number,
): Generator<number[]> {
  yield members;
  for (let bidder = next; room > 0 && bidder < bidderCount; bidder++)
    yield* coalitionsFrom([...members, bidder], bidder + 1, bidderCount, room - 1);
}

/** The ways for at most `size` of the bidders to take one of `declarations` each. */
function countLies(declarations: number, bidderCount: number, size: number): number {
  let total = 1;
  for (let members = 1, ways = 1; members <= Math.min(size, bidderCount); members++)
    total += ways = (ways * declarations * (bidderCount - members + 1)) / members;
  return total;
}

/** Of up to `size` bidders, from `among` if that is given. */
export function coalitions(size: number, among?: readonly number[]): Deceit {
  function candidatesIn(trial: Trial): number[] {
    const everybody = among ?? range(trial.honest.length);
    return everybody.filter((bidder) => trial.game.gain === 'some' || trial.isDisappointed(bidder));
  }

  function explore(trial: Trial, { bidder, lies, from, key }: Aim, visit: Visit): void {
    const candidates = candidatesIn(trial);
    if (!candidates.includes(bidder)) return;
    const search = new Recruitment(trial, size, candidates, lies, visit);
    const { market } = trial;
    const alone = {
      from: Math.floor(from * OPENING_SHARE),
      to: Math.ceil((from + lies) * OPENING_SHARE),
    };
    search.attempt(SILENCE.kind, [{ bidder, lie: SILENCE.bids }]);
    forEachLie(
      market.bids[bidder]!,
      liarViewOf(market, bidder),
      key,
      alone,
      ({ kind, bids }) => search.attempt(kind, [{ bidder, lie: bids }]) ?? null,
    );
    if (candidates.length === 1) return;
    for (let repeats = 0; !search.isOver && repeats < MOST_REPEATS;)
      repeats = search.buildOn() ? 0 : repeats + 1;
  }

  return {
    explore,
    weigh: (trial, liars) => effectOf(trial, liars, size, range(trial.honest.length)),
    shapes: (bidder, bidderCount) => coalitionsFrom([bidder], bidder + 1, bidderCount, size - 1),
    measure: (declarations, bidderCount) => ({
      lies: countLies(declarations, bidderCount, size) - 1,
      stride: declarations * countLies(declarations, bidderCount - 1, size - 1),
    }),
  };
}
