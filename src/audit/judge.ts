// The one place that decides whether a deviation pays. The searches only propose candidates.
import { pinnedCoins, streamedCoins, type Coins } from '../market/chance/coins.js';
import { averageOverCoins } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import {
  awardsOf,
  metered,
  statedLotteries,
  statesChances,
  type Allocator,
} from '../market/model/allocator.js';
import { auctionOf, ownersIn, seatsOf, type Deviation } from '../market/model/deviation.js';
import { drawRivals, type Prior } from '../market/scenario/prior.js';
import { Lottery } from './outcome.js';
import {
  JointLottery,
  jointGain,
  payoffsOf,
  type MemberLotteries,
  type Payoff,
  type Stakes,
  type Won,
} from './payoffs.js';
import { SampledGain } from './sampled-gain.js';

export type { Payoff };

export interface Game extends Stakes {
  readonly rule: Allocator;
  /** The source of fresh coins. */
  readonly random: Random;
  /** Set if a lone liar does not know her rivals' lists. */
  readonly rivals?: Prior;
}

/** Work is measured in runs of the rule, so that the result is the same on any machine. */
export function countingRuns(game: Game): { game: Game; runs: () => number } {
  let runs = 0;
  return { game: { ...game, rule: metered(game.rule, () => runs++) }, runs: () => runs };
}

export interface Judgement extends Deviation {
  readonly members: readonly Payoff[];
  /** The least of the members' gains, or under `gain: some` the most; 0 unless it pays. */
  readonly gain: number;
  /** Set if the expectation was sampled. */
  readonly samples?: number;
}

/** Each member's award when all tell the truth or, if `lying`, when the members lie. */
function membersAwards(
  deviation: Deviation,
  { rule, rivals }: Game,
  lying: boolean,
): (coins: Coins) => Won {
  const { market } = deviation;
  const bidders = deviation.members.map(({ bidder }) => bidder);
  const [members, seats] = lying ? [deviation.members, seatsOf(deviation)] : [[], bidders];
  const known = auctionOf({ market, members });
  return (coins) => {
    const drawn = rivals && drawRivals(rivals, market, bidders[0]!, coins);
    const awards = awardsOf(rule, drawn ? auctionOf({ market: drawn, members }) : known, coins);
    return seats.map((seat) => awards[seat]!);
  };
}

function judgementOf(
  deviation: Deviation,
  [truth, lies]: readonly MemberLotteries[],
  game: Game,
): Judgement {
  const members = payoffsOf(deviation, truth!, lies!, game);
  const gains = members.map(({ gain }) => gain);
  return { market: deviation.market, members, draws: [], gain: jointGain(gains, game) };
}

/** On one realisation of the coins. */
export function judgeOn(coins: Coins, deviation: Deviation, game: Game): Judgement {
  const [honest, lying] = [new JointLottery(), new JointLottery()];
  honest.add(membersAwards(deviation, game, false)(coins), 1);
  lying.add(membersAwards(deviation, game, true)(coins), 1);
  return judgementOf(deviation, [honest, lying], game);
}

/** A rule's stated chances say nothing of what false names win together, or of unknown rivals. */
function judgeOnStatedChances(deviation: Deviation, game: Game): Judgement | undefined {
  const { market, members } = deviation;
  if (!statesChances(game.rule, market) || game.rivals || ownersIn(members).length > 0)
    return undefined;
  const lotteries = [[], members].map((liars) => {
    const lotteryOf = statedLotteries(game.rule, auctionOf({ market, members: liars }))!;
    return { lotteryAt: (at: number) => new Lottery(lotteryOf(members[at]!.bidder)) };
  });
  return judgementOf(deviation, lotteries, game);
}

const joint = (): JointLottery => new JointLottery();

function judgeOnAverage(deviation: Deviation, game: Game): Judgement {
  const truth = membersAwards(deviation, game, false);
  const lies = membersAwards(deviation, game, true);
  const [honest] = averageOverCoins((coins) => [truth(coins)], joint, []);
  const [lying] = honest ? averageOverCoins((coins) => [lies(coins)], joint, []) : [];
  if (honest && lying) return judgementOf(deviation, [honest, lying], game);

  const test = new SampledGain(deviation, game.verifier);
  const later = (): Won | undefined =>
    game.verifier.patience ? truth(streamedCoins(game.random)) : undefined;
  const both = (coins: Coins): Won[] => test.add(truth(coins), lies(coins), later());
  const sampled = averageOverCoins(both, joint, test.samples(game.random), 0);
  const judgement = judgementOf(deviation, sampled, game);
  return { ...judgement, gain: test.proven ? judgement.gain : 0, samples: sampled[0]!.samples };
}

export function judge(deviation: Deviation, game: Game): Judgement {
  if (game.notion === 'expectation')
    return judgeOnStatedChances(deviation, game) ?? judgeOnAverage(deviation, game);
  const coins = pinnedCoins(new Map(deviation.draws));
  return { ...judgeOn(coins, deviation, game), draws: [...coins.draws] };
}
