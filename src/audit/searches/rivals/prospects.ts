// One bidder's lies against rivals whom she does not know. A draw fixes both the rivals and the coins.
import { valuationOf } from '../../../kinds/registry.js';
import { MAX_BRANCHES, forEachBranch } from '../../../market/chance/branches.js';
import { pinnedCoins, streamedCoins, type Coins } from '../../../market/chance/coins.js';
import { Comparison } from '../../../market/chance/comparison.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { awardTo } from '../../../market/model/allocator.js';
import { deviate, type Market } from '../../../market/model/auction.js';
import type { Bid, Bids } from '../../../market/model/bids.js';
import type { Valuation } from '../../../market/model/valuation.js';
import { drawRivals } from '../../../market/scenario/prior.js';
import { lastingUtility } from '../../../verifier/utility.js';
import type { Game } from '../../judge.js';
import { Lottery, honestUtilityOf, type Outcome, type Play } from '../../outcome.js';

const FRESH_SAMPLES = 1024;

type Draw = readonly [honest: number, lying: number, award?: Bid | null];

/** A lie beside the truth, with what it wins, and how it does at best and at worst. */
export class Performance extends Comparison {
  best = -Infinity;
  worst = Infinity;
  private readonly lottery = new Lottery();

  constructor(readonly lie: Bids) {
    super();
  }

  override add([honest, lying, award = null]: Draw, chance?: number): void {
    super.add([honest, lying], chance);
    this.lottery.add(award, chance);
    this.best = Math.max(this.best, lying);
    this.worst = Math.min(this.worst, lying);
  }

  get outcome(): Outcome {
    return this.lottery.outcomeOf(this.lie);
  }
}

export class Prospects {
  readonly valuation: Valuation;
  readonly play: Play;
  readonly honest: Bids;
  /** What each round of a ban would cost her. It is worked out only if she has patience. */
  readonly honestUtility: number = 0;
  /** Set if all draws can be enumerated: their number, and how the truth does at best and at worst. */
  readonly exact?: { draws: number; best: number; worst: number; worstCoins: Coins };
  private readonly samples: Coins[] = [];
  private readonly honestAwards = new WeakMap<Coins, Bid | null>();

  constructor(
    market: Market,
    bidder: number,
    readonly game: Game,
  ) {
    this.honest = market.bids[bidder]!;
    const valuation = (this.valuation = valuationOf(market, bidder));
    const drawn = new WeakMap<Coins, Market>();
    this.play = (declared, coins) => {
      if (!drawn.has(coins)) drawn.set(coins, drawRivals(game.rivals!, market, bidder, coins));
      return awardTo(bidder, game.rule, deviate(drawn.get(coins)!, bidder, declared), coins);
    };
    const exact = {
      draws: 0,
      best: -Infinity,
      worst: Infinity,
      worstCoins: pinnedCoins(new Map()),
    };
    const isExact = forEachBranch(
      (coins) => this.honestOn(coins),
      (worth, branch) => {
        exact.draws++;
        exact.best = Math.max(exact.best, worth);
        if (worth < exact.worst)
          [exact.worst, exact.worstCoins] = [worth, pinnedCoins(branch.draws())];
      },
    );
    if (isExact) this.exact = exact;
    const { verifier } = game;
    if (verifier.patience)
      this.honestUtility = honestUtilityOf(valuation, this.afresh(this.honest).outcome, verifier);
  }

  /** On the first `count` of the draws on which she chooses. */
  onSamples(lie: Bids, count: number): Performance {
    while (this.samples.length < count) this.samples.push(streamedCoins(this.game.random));
    return this.compare(lie, this.samples.slice(0, count), 0);
  }

  /** On all draws if they are few, or else on ones that had no part in her choice. */
  afresh(lie: Bids, most = FRESH_SAMPLES): Performance {
    const fresh = freshCoins(this.game.random, Math.min(most, FRESH_SAMPLES));
    return this.compare(lie, fresh, this.exact ? MAX_BRANCHES : 0);
  }

  /** Could its worst case be better than the truth's? Most lies fail where the truth is worst. */
  mayBeSafer(lie: Bids): boolean {
    return this.compare(lie, [this.exact!.worstCoins], 0).worst > this.exact!.worst;
  }

  private utilityOf(declared: Bids, award: Bid | null): number {
    const { valuation, game, honestUtility } = this;
    return lastingUtility(game.verifier, [{ valuation, declared, award }], honestUtility);
  }

  private honestOn(coins: Coins): number {
    const { honest, honestAwards } = this;
    if (!honestAwards.has(coins)) honestAwards.set(coins, this.play(honest, coins));
    return this.utilityOf(honest, honestAwards.get(coins) ?? null);
  }

  private compare(lie: Bids, samples: Iterable<Coins>, branches: number): Performance {
    const measure = (coins: Coins): Draw[] => {
      const [honest, award] = [this.honestOn(coins), this.play(lie, coins)];
      return [[honest, this.utilityOf(lie, award), award]];
    };
    return averageOverCoins(measure, () => new Performance(lie), samples, branches)[0]!;
  }
}
