// One bidder's best plan. After the likeliest plans it sweeps through the rounds, trying each option
// in turn. Of the plans that leave the rule with the same memory it keeps only the best, so a sweep
// that is wide enough to keep one for each memory finds the best plan that the options allow.
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import { keyedCoins, type RecordedCoins } from '../../../market/chance/coins.js';
import { changeOf } from '../../../market/chance/comparison.js';
import { Moments, averageOverCoins } from '../../../market/chance/expectation.js';
import type { Random } from '../../../market/chance/random.js';
import { range, sum, type Bids } from '../../../market/model/bids.js';
import type { Deviation } from '../../../market/model/deviation.js';
import type { LieResult } from '../../findings.js';
import type { Game } from '../../judge.js';
import { coinsOfRun } from './judge.js';
import { Options, keyOf, type DraftPlan } from './options.js';
import { PlannedRun, type Horizon, type Position } from './planned-run.js';

// The search averages over this few samples of the coins. The judge then takes as many as it needs.
const SAMPLES = 8;
const CATCH_BRANCHES = 16;
const IDLE_SWEEPS = 3;

interface Candidate {
  readonly draft: DraftPlan;
  readonly utility: number;
  readonly worth: number;
  readonly isExposed: boolean;
}

export interface PlanningTerms {
  /** The seed of the rule's coins, and the draws that are pinned. */
  readonly seed: number;
  readonly draws?: Deviation['draws'];
  readonly random: Random;
  readonly admits?: (bids: Bids, at: number) => boolean;
}

export type OnPlan = (kind: LieKind, result: LieResult) => void;

const declarationsOf = (draft: DraftPlan): Bids[] => draft.map(({ bids }) => bids);

export class Planner {
  private readonly options: Options;
  private readonly runs: PlannedRun[];
  private readonly lucks: RecordedCoins[];
  private readonly tried = new Map<string, Candidate>();
  private readonly honest: Candidate;
  private best: Candidate;
  private left = 0;
  private onPlan: OnPlan | undefined;

  constructor(
    private readonly horizon: Horizon,
    game: Pick<Game, 'rule' | 'verifier' | 'notion'>,
    private readonly terms: PlanningTerms,
  ) {
    const { seed, draws = [], admits } = terms;
    this.options = new Options(horizon, game.verifier, admits);
    const first = coinsOfRun(seed, game.notion === 'universal' ? draws : []);
    this.runs = [new PlannedRun(horizon, game, first)];
    this.runs[0]!.play(horizon.truth);
    const usesCoins = range(horizon.length).some(
      (at) => first(horizon.marketIn(at).round!).draws.size > 0,
    );
    if (game.notion === 'expectation' && usesCoins)
      for (const sample of range(SAMPLES - 1))
        this.runs.push(new PlannedRun(horizon, game, coinsOfRun(seed + 1 + sample, [])));
    this.lucks = range(SAMPLES).map((sample) => keyedCoins([seed, 'catches', sample]));
    const truth = this.options.draftOf(() => false);
    this.best = this.honest = this.weigh(truth);
    this.tried.set(keyOf(truth), this.honest);
  }

  /** Undefined unless one seems to pay. */
  get bestPlan(): Bids[] | undefined {
    return this.best === this.honest ? undefined : declarationsOf(this.best.draft);
  }

  /** The truth gives her all that she could have. */
  get isContent(): boolean {
    const most = sum(range(this.horizon.length).map((at) => this.horizon.valuationIn(at).ceiling));
    return this.honest.utility >= most;
  }

  tryLikeliest(plans: number, onPlan?: OnPlan): void {
    [this.left, this.onPlan] = [plans, onPlan];
    for (const draft of this.options.likeliest()) if (this.left > 0) this.attempt(draft);
  }

  /** Sweeps grow wider, and every other one draws more options. */
  improve(plans: number, onPlan?: OnPlan): void {
    [this.left, this.onPlan] = [plans, onPlan];
    for (let sweep = 0, idle = 0; this.left > 0 && idle < IDLE_SWEEPS; sweep++) {
      const before = this.left;
      const growth = Math.min(12, Math.floor(sweep / 2));
      if (sweep % 2 === 0) this.sweep(4 ** growth, 0);
      else this.sweep(1 + growth, 8 * (1 + growth));
      idle = this.left === before ? idle + 1 : 0;
    }
  }

  private sweep(width: number, moreOptions: number): void {
    const { horizon, terms } = this;
    // A long run may not be swept to its end, so the part that is swept varies.
    const reach = Math.ceil(this.left / (this.options.in(0).usual.length + moreOptions));
    const first = terms.random.below(Math.max(0, horizon.length - reach) + 1);
    let beam = [this.best];
    for (let at = first; at < horizon.length; at++) {
      const menu = this.options.in(at);
      const options = [...menu.usual, ...menu.drawn(moreOptions, terms.random)];
      const byMemory = new Map<Position, Candidate>();
      for (const { draft } of beam) {
        for (const option of [draft[at]!, ...options]) {
          if (this.left <= 0) return;
          const candidate = this.attempt(draft.with(at, option));
          const { next } = this.runs[0]!.play(declarationsOf(candidate.draft.slice(0, at + 1)))
            .moves[at]!;
          if (candidate.utility > (byMemory.get(next)?.utility ?? -Infinity))
            byMemory.set(next, candidate);
        }
      }
      beam = [...byMemory.values()].sort((a, b) => b.utility - a.utility).slice(0, width);
    }
  }

  private attempt(draft: DraftPlan): Candidate {
    const key = keyOf(draft);
    if (this.tried.has(key)) return this.tried.get(key)!;
    const candidate = this.weigh(draft);
    this.tried.set(key, candidate);
    this.left--;
    const beats = (other: Candidate, utility = candidate.utility): boolean =>
      changeOf(other.utility, utility, true) > 0;
    if (beats(this.best)) this.best = candidate;
    const unpaid = beats(this.honest, candidate.worth) ? 'deterred' : 'caught';
    const kinds = new Set(draft.flatMap(({ kind }) => kind ?? []));
    this.onPlan?.(
      kinds.size === 1 ? [...kinds][0]! : 'combination',
      beats(this.honest) ? 'paid' : candidate.isExposed ? unpaid : 'harmless',
    );
    return candidate;
  }

  private weigh(draft: DraftPlan): Candidate {
    const plan = declarationsOf(draft);
    let [utility, worth, isExposed] = [0, 0, false];
    for (const run of this.runs) {
      const unchecked = run.play(plan);
      const [checked] =
        unchecked.isExposed && unchecked.utility > -Infinity
          ? averageOverCoins(
              (luck) => [run.play(plan, luck).utility],
              () => new Moments(),
              this.lucks,
              CATCH_BRANCHES,
            )
          : [];
      utility += (checked?.mean ?? unchecked.utility) / this.runs.length;
      worth += unchecked.worth / this.runs.length;
      isExposed ||= unchecked.isExposed;
    }
    return { draft, utility, worth, isExposed };
  }
}
