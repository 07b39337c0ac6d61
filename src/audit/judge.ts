// The one place that decides whether a deviation pays. The searches only bring it suspects.
import { pinnedCoins, streamedCoins, type Coins } from '../market/chance/coins.js';
import { averageOverCoins } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import {
  awardsOf,
  statedLotteries,
  statesChances,
  type Allocator,
} from '../market/model/allocator.js';
import { auctionOf, ownersIn, seatsOf, type Deviation } from '../market/model/deviation.js';
import { drawRivals, type Prior } from '../market/scenario/prior.js';
import { SampledGain } from './sampled-gain.js';
import { Lottery } from './outcome.js';
import {
  JointLottery,
  jointGain,
  lotteryAt,
  payoffsOf,
  type JointShare,
  type Payoff,
  type Stakes,
  type MemberLotteries,
  type Won,
} from './payoffs.js';

export type { Payoff };

export interface Game extends Stakes {
  readonly rule: Allocator;
  /** The source of fresh coins. */
  readonly random: Random;
  /** Set if a lone liar does not know her rivals' lists. */
  readonly rivals?: Prior;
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

function memberLotteriesOf({
  jointShares,
}: {
  readonly jointShares: readonly JointShare[];
}): MemberLotteries {
  return { jointShares, lotteries: jointShares[0]!.won.map((_, at) => lotteryAt(jointShares, at)) };
}

/** On one fall of the coins. */
export function judgeOn(coins: Coins, deviation: Deviation, game: Game): Judgement {
  const lotteries = [false, true].map((lying) =>
    memberLotteriesOf({
      jointShares: [{ won: membersAwards(deviation, game, lying)(coins), chance: 1 }],
    }),
  );
  return judgementOf(deviation, lotteries, game);
}

/** Stated chances are each bidder's own, against known rivals. */
function judgeOnStatedChances(deviation: Deviation, game: Game): Judgement | undefined {
  const { market, members } = deviation;
  if (!statesChances(game.rule, market) || game.rivals || ownersIn(members).length > 0)
    return undefined;
  const lotteries = [[], members].map((liars) => {
    const lotteryOf = statedLotteries(game.rule, auctionOf({ market, members: liars }))!;
    return { lotteries: members.map(({ bidder }) => new Lottery(lotteryOf(bidder))) };
  });
  return judgementOf(deviation, lotteries, game);
}

const joint = (): JointLottery => new JointLottery();

function judgeOnAverage(deviation: Deviation, game: Game): Judgement {
  const [truth, lies] = [
    membersAwards(deviation, game, false),
    membersAwards(deviation, game, true),
  ];
  const [honest] = averageOverCoins((coins) => [truth(coins)], joint, []);
  const [lying] = honest ? averageOverCoins((coins) => [lies(coins)], joint, []) : [];
  if (honest && lying) return judgementOf(deviation, [honest, lying].map(memberLotteriesOf), game);

  const test = new SampledGain(deviation, game.verifier);
  const later = (): Won | undefined =>
    game.verifier.patience ? truth(streamedCoins(game.random)) : undefined;
  const both = (coins: Coins): Won[] => test.add(truth(coins), lies(coins), later());
  const sampled = averageOverCoins(both, joint, test.samples(game.random), 0);
  const judgement = judgementOf(deviation, sampled.map(memberLotteriesOf), game);
  return { ...judgement, gain: test.proven ? judgement.gain : 0, samples: sampled[0]!.samples };
}

export function judge(deviation: Deviation, game: Game): Judgement {
  if (game.notion === 'expectation')
    return judgeOnStatedChances(deviation, game) ?? judgeOnAverage(deviation, game);
  const coins = pinnedCoins(new Map(deviation.draws));
  return { ...judgeOn(coins, deviation, game), draws: [...coins.draws] };
}
