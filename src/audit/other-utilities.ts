// Scores are a guess at utilities, and can hide a flaw. A lie pays for some utilities in the same
// order exactly if, for some j, it raises her chance of getting one of her first j choices.
import { liarViewOf } from '../kinds/registry.js';
import type { Allocator } from '../market/model/allocator.js';
import { deviate, type Auction, type Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import { BestSubset } from '../market/model/valuation.js';
import { inExpectation } from './evaluators.js';
import { judge, type Game, type Judgement } from './judge.js';
import { forEachLie } from './lies/sequence.js';
import { likeliestAward, playFor, worthOf, type Outcome } from './outcome.js';

const LEAST_EDGE = 1e-7;
// Her top choices get this many times the bonus at which the lie breaks even.
// A sampled gain must be large to be proven.
const [MARGIN, SAMPLED_MARGIN] = [2, 10];

interface Edge {
  readonly lying: Outcome;
  /** The lie raises her chance of a good of at least this score, by `rise`. */
  readonly cutoff: number;
  readonly rise: number;
}

function chanceFrom(cutoff: number, type: Bids, outcome: Outcome): number {
  const top = type.filter(({ value }) => value >= cutoff).map(({ goods }) => ({ goods, value: 1 }));
  return worthOf(new BestSubset(top), outcome);
}

/** The least of 1, 2, 5, 10, 20, … and their tenths that is at least `amount`. */
function roundedUp(amount: number): number {
  const [, exponent] = amount.toExponential().split('e');
  return [1, 2, 5, 10]
    .map((digit) => Number(`${digit}e${exponent}`))
    .find((round) => round >= amount)!;
}

/** She has these utilities, while the rule goes on scoring her list as the market does. */
function judgeWith(
  raise: (score: number) => number,
  market: Market,
  bidder: number,
  lie: Bids,
  game: Game,
): Judgement {
  const type = market.bids[bidder]!;
  const felt = type.map(({ goods, value }) => ({ goods, value: raise(value) }));
  const asScored = (auction: Auction): Auction =>
    auction.bids[bidder] === felt ? deviate(auction, bidder, type) : auction;
  const rescored = {
    ...market,
    bids: market.bids.with(bidder, felt),
    scores: market.scores!.map(raise),
  };
  const rule: Allocator = {
    allocate: (auction, coins) => game.rule.allocate(asScored(auction), coins),
    chances: game.rule.chances && ((auction) => game.rule.chances!(asScored(auction))),
  };
  return judge({ market: rescored, members: [{ bidder, lie }], draws: [] }, { ...game, rule });
}

/** A lie that pays in expectation once her utilities are the scores of the market that it returns. */
export function lieForOtherUtilities(
  market: Market,
  bidder: number,
  lies: number,
  game: Game,
): Judgement | undefined {
  const type = market.bids[bidder]!;
  const evaluator = inExpectation(playFor(market, bidder, game.rule), game.random);
  const honest = evaluator.see(type);
  const cutoffs = [...new Set(type.map(({ value }) => value))]
    .map((cutoff) => ({ cutoff, chance: chanceFrom(cutoff, type, honest) }))
    .filter(({ chance }) => chance < 1 - LEAST_EDGE);
  if (cutoffs.length === 0) return undefined;

  let best: Edge | undefined;
  const view = liarViewOf(market, bidder);
  forEachLie(type, view, ['other', bidder], { from: 0, to: lies }, ({ bids }) => {
    const lying = evaluator.see(bids);
    for (const { cutoff, chance } of cutoffs) {
      const rise = chanceFrom(cutoff, type, lying) - chance;
      if (rise > (best?.rise ?? 0) + LEAST_EDGE) best = { lying, cutoff, rise };
    }
    return likeliestAward(lying);
  });
  if (!best) return undefined;

  const { lying, cutoff, rise } = best;
  const valuation = new BestSubset(type);
  const breakEven = (worthOf(valuation, honest) - worthOf(valuation, lying)) / rise;
  // It pays at the market's own scores.
  if (breakEven < 0) return undefined;
  const margin = evaluator.isSampled?.() ? SAMPLED_MARGIN : MARGIN;
  const bonus = roundedUp(Math.max(margin * breakEven, type.at(-1)!.value));
  const raise = (score: number): number =>
    score >= cutoff ? Number((score + bonus).toPrecision(15)) : score;
  const judgement = judgeWith(raise, market, bidder, lying.declared, game);
  return judgement.gain > 0 ? judgement : undefined;
}
