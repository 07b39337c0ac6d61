// One bidder's rounds under a rule with memory, in which all her rivals declare their types.
import { isDeepStrictEqual } from 'node:util';
import { valuationOf } from '../../../kinds/registry.js';
import type { Coins } from '../../../market/chance/coins.js';
import { roundOf } from '../../../market/model/allocator.js';
import { deviate, type Market } from '../../../market/model/auction.js';
import { range, sum, type Bid, type Bids } from '../../../market/model/bids.js';
import type { Valuation } from '../../../market/model/valuation.js';
import { isSelective } from '../../../verifier/scrutiny.js';
import { expelsSurely, verifierFor, type Risk } from '../../../verifier/verifier.js';
import type { Game } from '../../judge.js';
import { hashNumber } from '../../lies/hash.js';

// Roughly in bytes: how much of memories and moves is cached, and what a move and a JSON item take.
const MOST_KEPT = 30_000_000;
const [MOVE_SIZE, ITEM_SIZE] = [300, 24];
const NOTHING: Bids = [];

/** The rounds ahead of one bidder. They start from the market's own `round` and `memory`, if it has them. */
export class Horizon {
  private readonly valuations: Valuation[] = [];

  /** `types` holds everybody's, round by round, and repeats. */
  constructor(
    readonly market: Market,
    readonly types: readonly (readonly Bids[])[],
    readonly length: number,
    readonly bidder: number,
  ) {}

  marketIn(at: number): Market {
    const round = (this.market.round ?? 1) + at;
    return { ...this.market, bids: this.types[at % this.types.length]!, round };
  }

  valuationIn(at: number): Valuation {
    return (this.valuations[at % this.types.length] ??= valuationOf(
      this.marketIn(at),
      this.bidder,
    ));
  }

  get truth(): Bids[] {
    return range(this.length).map((at) => this.types[at % this.types.length]![this.bidder]!);
  }
}

/** What the rule remembers at the start of one round, and the declarations that were tried there. */
export interface Position {
  readonly memory: unknown;
  readonly moves: Map<Bids, Move>;
}

interface Move {
  readonly award: Bid | null;
  /** Everybody's, if the verifier goes by them. */
  readonly awards?: readonly (Bid | null)[];
  readonly next: Position;
  /** By the number of her earlier catches. A user's policy makes them costly to work out. */
  readonly risks: (readonly Risk[])[];
}

export interface Played {
  readonly utility: number;
  /** The worth of her awards, had nobody checked them. */
  readonly worth: number;
  readonly isExposed: boolean;
  readonly moves: readonly Move[];
}

/** Hashes JSON data in place, since writing a large memory out as text takes as long as the rule does. */
function hashOf(data: unknown, hash: number, onItem: () => void): number {
  onItem();
  if (typeof data === 'number') return hashNumber(hash, data);
  if (typeof data !== 'object' || data === null)
    return [...String(data)].reduce((each, letter) => hashNumber(each, letter.charCodeAt(0)), hash);
  const parts: unknown[] = Array.isArray(data) ? data : Object.entries(data);
  return parts.reduce<number>(
    (each, part) => hashOf(part, each, onItem),
    hashNumber(hash, parts.length),
  );
}

/** Only the ban bears on later rounds, so a fine that goes by a noisy measure needs no branches of its own. */
function byLengthOfBan(risks: readonly Risk[]): Risk[] {
  return [...new Set(risks.map(({ ban }) => ban))].map((ban) => {
    const alike = risks.filter((risk) => risk.ban === ban);
    const chance = sum(alike.map((risk) => risk.chance));
    return { ban, chance, fine: sum(alike.map((risk) => (risk.chance / chance) * risk.fine)) };
  });
}

function drawnRisk(risks: readonly Risk[], label: string, luck: Coins): Risk | undefined {
  let chance = 0;
  return risks.find((risk) => luck.flip(label, (chance += risk.chance)));
}

/** Plays plans on fixed coins of the rule. Plans that reach the same memory share the calls that follow. */
export class PlannedRun {
  private readonly positions = new Map<number, Position & { readonly at: number }>();
  private start: Position;
  private kept = 0;

  constructor(
    private readonly horizon: Horizon,
    private readonly game: Pick<Game, 'rule' | 'verifier'>,
    readonly coinsOf: (round: number) => Coins,
  ) {
    this.start = { memory: horizon.market.memory, moves: new Map() };
  }

  /** `luck` says when she is caught, if that bears on later rounds. Without it, she never is. */
  play(plan: readonly Bids[], luck?: Coins): Played {
    const { horizon, game } = this;
    if (this.kept > MOST_KEPT) this.forget();
    const isRemembered = game.verifier.ban !== 0 || isSelective(game.verifier);
    const moves: Move[] = [];
    let [position, utility, worth, isExposed] = [this.start, 0, 0, false];
    let [catches, sitsOutUntil] = [0, 0];
    for (let at = 0; at < plan.length && sitsOutUntil < plan.length; at++) {
      const declared = at < sitsOutUntil ? NOTHING : plan[at]!;
      const move = position.moves.get(declared) ?? this.move(position, at, declared);
      moves.push(move);
      position = move.next;
      const value = horizon.valuationIn(at).worth(move.award);
      const risks = (move.risks[catches] ??= this.risksOf(move, at, declared, catches));
      worth += value;
      utility += value;
      if (risks.length === 0) continue;
      isExposed = true;
      if (expelsSurely(game.verifier)) utility = -Infinity;
      else if (!isRemembered)
        utility -= sum(risks.map(({ chance, fine }) => chance * (value + fine)));
      else {
        const risk = luck && drawnRisk(risks, `(caught in round ${at + 1})`, luck);
        if (!risk) continue;
        utility -= value + risk.fine;
        catches++;
        sitsOutUntil = risk.ban === 'forever' ? Infinity : at + 1 + risk.ban;
      }
    }
    return { utility, worth, isExposed, moves };
  }

  private risksOf(
    { award, awards }: Move,
    at: number,
    declared: Bids,
    times: number,
  ): readonly Risk[] {
    const { horizon, game } = this;
    const valuation = horizon.valuationIn(at);
    if (!awards) return game.verifier.risks({ valuation, declared, award });
    const catches = awards.map((_, bidder) => (bidder === horizon.bidder ? times : 0));
    const verifier = verifierFor(game.verifier, { round: horizon.marketIn(at).round!, catches });
    const watched = verifier.watching(game.rule).watch!(awards)[horizon.bidder]!;
    return byLengthOfBan(verifier.risks({ valuation, declared, award: watched }));
  }

  private move(from: Position, at: number, declared: Bids): Move {
    const { horizon, game } = this;
    const market = horizon.marketIn(at);
    // A rule without memory is not told the round either.
    const told = game.rule.remember
      ? { ...market, memory: from.memory }
      : { ...market, round: undefined };
    const { awards, memory } = roundOf(
      game.rule,
      deviate(told, horizon.bidder, declared),
      this.coinsOf(market.round!),
    );
    const move = {
      award: awards[horizon.bidder]!,
      awards: isSelective(game.verifier) ? awards : undefined,
      next: this.positionAfter(at, memory),
      risks: [],
    };
    this.kept += MOVE_SIZE + ITEM_SIZE * (move.awards?.length ?? 0);
    from.moves.set(declared, move);
    return move;
  }

  private positionAfter(at: number, memory: unknown): Position {
    const hash = hashOf(memory, at, () => (this.kept += ITEM_SIZE));
    const known = this.positions.get(hash);
    if (known?.at === at && isDeepStrictEqual(known.memory, memory)) return known;
    const position = { at, memory, moves: new Map<Bids, Move>() };
    this.positions.set(hash, position);
    return position;
  }

  private forget(): void {
    this.positions.clear();
    [this.start, this.kept] = [{ memory: this.start.memory, moves: new Map() }, 0];
  }
}
