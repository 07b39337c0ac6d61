// The one search for a bidder's best declaration against fixed rivals. The audit, the advice on the
// screen, the best-response agent and the dynamics differ only in how they see and confirm a lie.
import type { LiarView, Lie } from '../kinds/lies/catalogue.js';
import type { Draws } from '../market/chance/coins.js';
import type { Random, StreamKey } from '../market/chance/random.js';
import type { Bid, Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import { risksExpulsion } from '../verifier/utility.js';
import type { Evaluator } from './evaluators.js';
import { forEachLie, type LieRange } from './lies/sequence.js';
import {
  gainOver,
  honestUtilityOf,
  likeliestAward,
  mayBeBetter,
  utilityOf,
  type Outcome,
  type Play,
  type Scoring,
} from './outcome.js';
import { raceLies } from './searches/race.js';

// Judging a lie is costly, so after a false alarm the next lie must seem this much better.
export const SUSPICION_MARGIN = 1.5;
const RACING_LIES = 8;

export interface Response {
  readonly lie: Bids;
  readonly gain: number;
  readonly draws?: Draws;
}

export interface Responder extends Scoring {
  readonly valuation: Valuation;
  readonly honest: Bids;
  /** The declaration that a lie must beat, if it is not her honest one. */
  readonly held?: Bids;
  /** With `held`: her utility from the honest one. */
  readonly honestUtility?: number;
  /** The real gain of a lie that seems to pay. Without this, she believes what she saw. */
  readonly confirm?: (seeming: Response) => number;
  /** What a race needs to try sampled lies on fresh coins. */
  readonly track?: { readonly play: Play; readonly random: Random };
}

/** The outcome that a lie must beat, and its utility, as one evaluator sees them. */
export interface Baseline {
  readonly evaluator: Evaluator;
  readonly held: Outcome;
  readonly baseline: number;
}

/** A lie, beside one baseline. */
export interface Observation {
  readonly held: Outcome;
  readonly baseline: number;
  readonly lying: Outcome;
  readonly draws?: () => Draws | undefined;
}

export interface ResponseSearch {
  readonly baselines: readonly Baseline[];
  readonly view: LiarView;
  readonly key: StreamKey;
  readonly lies: LieRange;
  /** Tried ahead of the search's own. */
  readonly first?: readonly Bids[];
  /** May change one of the search's lies, or pass over it. */
  readonly admit?: (lie: Bids) => Bids | undefined;
  readonly onLie?: (lie: Lie, observations: readonly Observation[], pays: boolean) => void;
  /** Called with a sampled lie that only the race showed to pay. */
  readonly onRaceWon?: (lie: Lie, observed: Observation) => void;
}

export class BestResponse {
  best?: Response;
  /** What a lie must seem to gain before it is worth confirming. */
  private bar = 0;
  /** Of the lies that were only sampled, those that seemed best. */
  private readonly runners: (Lie & { readonly observed: Observation; readonly gain: number })[] =
    [];

  constructor(private readonly responder: Responder) {}

  baselineThrough(evaluator: Evaluator): Baseline {
    const { valuation, verifier, honest, held = honest, honestUtility } = this.responder;
    const outcome = evaluator.see(held);
    const baseline =
      honestUtility === undefined
        ? honestUtilityOf(valuation, outcome, verifier)
        : utilityOf(valuation, outcome, verifier, honestUtility);
    return { evaluator, held: outcome, baseline };
  }

  /** Keeps the lie if it is her best so far, and says whether it pays. */
  weigh({ baseline, lying, draws }: Observation): boolean {
    const { responder } = this;
    const gain = gainOver(baseline, responder.valuation, lying, responder, responder.honestUtility);
    if (gain > this.bar) this.holdsUp({ lie: lying.declared, gain, draws: draws?.() });
    return gain > 0 && this.best !== undefined;
  }

  search(search: ResponseSearch): void {
    const { baselines, view, key, lies, first = [], admit, onLie, onRaceWon } = search;
    const attempt = (lie: Lie): Bid | null => {
      let pays = false;
      const observations = baselines.map(({ evaluator, held, baseline }) => {
        const lying = evaluator.see(lie.bids);
        const observed = { held, baseline, lying, draws: () => evaluator.draws };
        if (evaluator.isSampled?.()) this.shortlist(lie, observed);
        else if (this.weigh(observed)) pays = true;
        return observed;
      });
      onLie?.(lie, observations, pays);
      return likeliestAward(observations[0]!.lying);
    };
    for (const bids of first) attempt({ kind: 'grid', bids });
    if (lies.from < lies.to) {
      forEachLie(this.responder.honest, view, key, lies, (lie) => {
        const bids = admit ? admit(lie.bids) : lie.bids;
        return bids ? attempt({ kind: lie.kind, bids }) : null;
      });
    }
    this.race(onRaceWon);
  }

  private holdsUp(seeming: Response): boolean {
    const gain = this.responder.confirm?.(seeming) ?? seeming.gain;
    this.bar = gain > 0 ? Math.max(seeming.gain, gain) : seeming.gain * SUSPICION_MARGIN;
    if (gain > (this.best?.gain ?? 0)) this.best = { ...seeming, gain };
    return gain > 0;
  }

  private shortlist(lie: Lie, observed: Observation): void {
    const { held, baseline, lying } = observed;
    const { valuation, verifier, honestUtility = baseline } = this.responder;
    if (risksExpulsion(verifier, lie.bids, valuation)) return;
    const gain = utilityOf(valuation, lying, verifier, honestUtility) - baseline;
    if (gain < 0 && !mayBeBetter(valuation, lying, held)) return;
    // Lies that fare exactly alike mostly differ in bids that never come into play.
    if (gain === 0 || this.runners.some((other) => other.gain === gain)) return;
    this.runners.push({ ...lie, observed, gain });
    this.runners.sort((a, b) => b.gain - a.gain).splice(RACING_LIES);
  }

  private race(onWon: ResponseSearch['onRaceWon']): void {
    const { valuation, verifier, track, honest, held = honest } = this.responder;
    const [leader] = this.runners;
    if (!leader || !track) return;
    const honestUtility = this.responder.honestUtility ?? leader.observed.baseline;
    const won = raceLies(this.runners, { ...track, valuation, held, verifier, honestUtility });
    if (won && this.holdsUp({ lie: won.lie.bids, gain: won.gain }))
      onWon?.(won.lie, won.lie.observed);
  }
}
