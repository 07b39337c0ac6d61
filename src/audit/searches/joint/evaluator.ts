// An evaluator for searches that must see everybody's awards. All its auctions meet the same luck.
import { valuationOf } from '../../../kinds/registry.js';
import type { Coins, Draws } from '../../../market/chance/coins.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { awardsOf, statedLotteries, type Share } from '../../../market/model/allocator.js';
import { auctionWith, type Auction, type Market } from '../../../market/model/auction.js';
import type { Valuation } from '../../../market/model/valuation.js';
import { QUICK_BRANCHES, QUICK_SAMPLES, extremeCoins } from '../../evaluators.js';
import type { Game } from '../../judge.js';
import { honestUtilityOf } from '../../outcome.js';
import type { JointShare, Won } from '../../payoffs.js';

class JointShares {
  readonly all: JointShare[] = [];

  add(won: Won, chance = 1 / QUICK_SAMPLES): void {
    this.all.push({ won, chance });
  }
}

interface Luck {
  /** Under `universal`: the coins, or some of their draws with the rest left to chance. */
  readonly coins?: Coins;
  readonly pinned?: Draws;
  /** Under `expectation`: it samples if the coins have more branches than this. */
  readonly branches?: number;
}

/** It only estimates an expectation. The judge confirms what it shows. */
export class JointEvaluator {
  readonly valuations: readonly Valuation[];
  /** Everybody's utility from the truth. */
  readonly honest: readonly number[];
  readonly truth: (bidder: number) => readonly Share[];
  private readonly coins: Coins | undefined;
  private readonly recorded: Draws | undefined;
  private readonly branches: number;
  private samples: Coins[] | undefined;

  constructor(
    readonly market: Market,
    readonly game: Game,
    { coins, pinned, branches = QUICK_BRANCHES }: Luck = {},
  ) {
    const drawn =
      game.notion === 'universal' && !coins ? extremeCoins(game.random, pinned) : undefined;
    [this.coins, this.recorded, this.branches] = [coins ?? drawn, drawn?.draws, branches];
    this.valuations = market.bids.map((_, bidder) => valuationOf(market, bidder));
    this.truth = this.lotteriesIn(auctionWith(market, market.bids));
    this.honest = market.bids.map((declared, bidder) => {
      const outcome = { declared, shares: this.truth(bidder) };
      return honestUtilityOf(this.valuations[bidder]!, outcome, game.verifier);
    });
  }

  /** The draws that the rule has asked for, if the coins are fixed. */
  get draws(): [string, number][] {
    return [...(this.recorded ?? [])];
  }

  get isSampled(): boolean {
    return this.samples !== undefined;
  }

  /** Another market, on the same coins. */
  in(market: Market): JointEvaluator {
    return new JointEvaluator(market, this.game, { coins: this.coins, branches: this.branches });
  }

  isDisappointed(bidder: number): boolean {
    return this.honest[bidder]! < this.valuations[bidder]!.ceiling;
  }

  jointSharesIn(auction: Auction): readonly JointShare[] {
    const play = (coins: Coins): Won => awardsOf(this.game.rule, auction, coins);
    if (this.coins) return [{ won: play(this.coins), chance: 1 }];
    const branches = this.samples ? 0 : this.branches;
    return averageOverCoins(
      (coins) => [play(coins)],
      () => new JointShares(),
      this.sameSamples(),
      branches,
    )[0]!.all;
  }

  /** Each bidder's own, which a rule may state without coins. */
  lotteriesIn(auction: Auction): (bidder: number) => readonly Share[] {
    const stated = this.coins ? undefined : statedLotteries(this.game.rule, auction);
    if (stated) return stated;
    const jointShares = this.jointSharesIn(auction);
    return (bidder) => jointShares.map(({ won, chance }) => ({ award: won[bidder]!, chance }));
  }

  private *sameSamples(): Generator<Coins> {
    yield* (this.samples ??= [...freshCoins(this.game.random, QUICK_SAMPLES)]);
  }
}
