// One bidder's lies against rivals whom she does not know. A draw is one of rivals and coins.
import { valuationOf } from '../../../kinds/registry.js';
import { MAX_BRANCHES, forEachBranch } from '../../../market/chance/branches.js';
import { pinnedCoins, streamedCoins, type Coins } from '../../../market/chance/coins.js';
import { averageOverCoins, type Average } from '../../../market/chance/expectation.js';
import { awardTo } from '../../../market/model/allocator.js';
import { deviate, type Market } from '../../../market/model/auction.js';
import type { Bid, Bids } from '../../../market/model/bids.js';
import type { Valuation } from '../../../market/model/valuation.js';
import { drawRivals, type Prior } from '../../../market/scenario/prior.js';
import { withBanAsFine } from '../../../verifier/ban.js';
import { auditUtility } from '../../../verifier/verifier.js';
import type { Game } from '../../judge.js';
import { Lottery, worthOf, type Outcome, type Play } from '../../outcome.js';
import { changeOf } from '../../payoffs.js';

const FRESH_SAMPLES = 1024;

type Draw = readonly [honest: number, lying: number, award: Bid | null];

/** A lie beside the truth, on the same draws. */
export class Comparison implements Average<Draw> {
  readonly lottery = new Lottery();
  best = -Infinity;
  worst = Infinity;
  private readonly sums = { weight: 0, honest: 0, lying: 0, helps: 0, hurts: 0 };

  constructor(readonly lie: Bids) {}

  add([honest, lying, award]: Draw, chance?: number): void {
    const [{ sums }, weight] = [this, chance ?? 1];
    this.lottery.add(award, chance);
    this.best = Math.max(this.best, lying);
    this.worst = Math.min(this.worst, lying);
    sums.weight += weight;
    sums.honest += weight * honest;
    sums.lying += weight * lying;
    if (lying !== honest) sums[lying > honest ? 'helps' : 'hurts'] += weight;
  }

  mean(figure: 'honest' | 'lying' | 'helps' | 'hurts'): number {
    return this.sums[figure] / this.sums.weight;
  }

  get gain(): number {
    return changeOf(this.mean('honest'), this.mean('lying'), true);
  }

  get outcome(): Outcome {
    return this.lottery.outcomeOf(this.lie);
  }

  /** 0 if it is exact. */
  get samples(): number {
    return this.lottery.samples;
  }
}

export class Prospects {
  readonly valuation: Valuation;
  readonly play: Play;
  /** Her game, in which a ban that she cares about is a higher fine. */
  readonly game: Game;
  /** Set if all draws can be enumerated: their number, and how the truth does at best and at worst. */
  readonly exact?: { draws: number; best: number; worst: number; worstCoins: Coins };
  private readonly samples: Coins[] = [];
  private readonly honest = new WeakMap<Coins, number>();

  constructor(market: Market, bidder: number, prior: Prior, game: Game) {
    const valuation = (this.valuation = valuationOf(market, bidder));
    const drawn = new WeakMap<Coins, Market>();
    this.play = (declared, coins) => {
      if (!drawn.has(coins)) drawn.set(coins, drawRivals(prior, market, bidder, coins));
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
    this.game = game;
    if (!game.verifier.patience) return;
    const honest = worthOf(valuation, this.afresh(valuation.type).outcome);
    this.game = { ...game, verifier: withBanAsFine(game.verifier, honest) };
  }

  /** On the first `count` of the draws on which she chooses. */
  onSamples(lie: Bids, count: number): Comparison {
    while (this.samples.length < count) this.samples.push(streamedCoins(this.game.random));
    return this.compare(lie, this.samples.slice(0, count), 0);
  }

  /** On all draws if they are few, or else on ones that had no part in her choice. */
  afresh(lie: Bids, most = FRESH_SAMPLES): Comparison {
    const { random } = this.game;
    function* fresh(): Generator<Coins> {
      for (let left = Math.min(most, FRESH_SAMPLES); left > 0; left--) yield streamedCoins(random);
    }
    return this.compare(lie, fresh(), this.exact ? MAX_BRANCHES : 0);
  }

  /** Could its worst case be better than the truth's? Most lies fail where the truth is worst. */
  mayBeSafer(lie: Bids): boolean {
    return this.compare(lie, [this.exact!.worstCoins], 0).worst > this.exact!.worst;
  }

  private honestOn(coins: Coins): number {
    const { valuation, honest } = this;
    if (!honest.has(coins)) honest.set(coins, valuation.worth(this.play(valuation.type, coins)));
    return honest.get(coins)!;
  }

  private compare(lie: Bids, samples: Iterable<Coins>, branches: number): Comparison {
    const measure = (coins: Coins): Draw[] => {
      const [honest, award] = [this.honestOn(coins), this.play(lie, coins)];
      const conduct = { valuation: this.valuation, declared: lie, award };
      return [[honest, auditUtility(this.game.verifier, conduct), award]];
    };
    return averageOverCoins(measure, () => new Comparison(lie), samples, branches)[0]!;
  }
}
