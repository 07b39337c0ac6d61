// One bidder, her real type, many lies.
import { liarViewOf, valuationOf } from '../../kinds/registry.js';
import type { Draws } from '../../market/chance/coins.js';
import type { StreamKey } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import type { Valuation } from '../../market/model/valuation.js';
import { inExpectation, onEachBranch, onFixedCoins } from '../evaluators.js';
import {
  count,
  mostTelling,
  offerSuspect,
  offerTemptation,
  resultOfUnpaid,
  type Findings,
  type LieResult,
  type Suspect,
} from '../findings.js';
import { judge, type Game } from '../judge.js';
import { forEachLie, type LieRange } from '../lies/sequence.js';
import { gainOver, likeliestAward, playFor, worthOf, type Outcome, type Play } from '../outcome.js';

const MOST_FALLS = 16;
// A sampled suspect is dear to clear, so the later ones must look clearly better.
const SUSPICION_MARGIN = 1.5;

/** Weighs one bidder's lies, and keeps her best in `findings`. */
export class BestLie {
  readonly valuation: Valuation;
  readonly play: Play;
  private bar = 0;
  private hasPaid = false;

  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    readonly game: Game,
    private readonly findings: Findings,
  ) {
    this.valuation = valuationOf(market, bidder);
    this.play = playFor(market, bidder, game.rule);
  }

  weigh(honestUtility: number, lying: Outcome, draws?: () => Draws | undefined): LieResult {
    const { market, bidder, game, valuation, findings } = this;
    const suspect = (gain: number): Suspect => ({
      members: [{ bidder, lie: lying.declared }],
      draws: [...(draws?.() ?? [])],
      gain,
    });
    const seeming = gainOver(honestUtility, valuation, lying, game);
    if (seeming > this.bar) {
      const { gain } = judge({ ...suspect(seeming), market }, game);
      this.bar = gain > 0 ? Math.max(seeming, gain) : seeming * SUSPICION_MARGIN;
      if (gain > 0) offerSuspect(findings, suspect(gain));
      this.hasPaid ||= gain > 0;
    }
    if (seeming > 0 && this.hasPaid) return 'paid';
    const result = resultOfUnpaid(valuation, honestUtility, lying, game.verifier);
    const forgone = result === 'deterred' ? worthOf(valuation, lying) - honestUtility : 0;
    if (forgone > (findings.temptation?.gain ?? 0)) offerTemptation(findings, suspect(forgone));
    return result;
  }
}

export interface Attack extends LieRange {
  readonly market: Market;
  readonly bidder: number;
  readonly key: StreamKey;
  /** The market's own pinned coins, which are worth a look of their own. */
  readonly pinned: Draws;
  /** True once the shard has done its share of work. */
  readonly isSpent: () => boolean;
}

export function attackBidder(attack: Attack, game: Game, findings: Findings): void {
  const { market, bidder, pinned } = attack;
  const best = new BestLie(market, bidder, game, findings);
  const { play, valuation } = best;
  const most = Math.max(2, Math.min(MOST_FALLS, Math.floor((attack.to - attack.from) / 16)));
  const evaluators =
    game.notion === 'expectation'
      ? [inExpectation(play, game.random)]
      : [
          ...(pinned.size > 0 ? [onFixedCoins(play, game.random, pinned)] : []),
          ...onEachBranch(play, valuation.type, game.random, most),
        ];
  const honest = evaluators.map((each) => worthOf(valuation, each.see(valuation.type)));

  forEachLie(valuation.type, liarViewOf(market, bidder), attack.key, attack, ({ kind, bids }) => {
    const outcomes = evaluators.map((each) => each.see(bids));
    const results = outcomes.map((lying, at) =>
      best.weigh(honest[at]!, lying, () => evaluators[at]!.draws),
    );
    count(findings, kind, results.reduce(mostTelling));
    findings.liesByBidder[bidder] = findings.liesTried;
    return attack.isSpent() ? 'enough' : likeliestAward(outcomes[0]!);
  });
}
