// The one place that decides whether a deviation pays. The searches only bring it suspects.
import { valuationOf } from '../kinds/registry.js';
import { pinnedCoins, streamedCoins, type Coins } from '../market/chance/coins.js';
import { Moments, averageOverCoins } from '../market/chance/expectation.js';
import { Random } from '../market/chance/random.js';
import { awardsOf, statedLotteries, type Allocator } from '../market/model/allocator.js';
import type { Bid, Bids } from '../market/model/bids.js';
import { auctionOf, type Deviation, type Misreport } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Rules } from '../market/scenario/scenario.js';
import { auditUtility, canExpel, overstatedIn } from '../verifier/verifier.js';
import { SAMPLE_STAGES, gainSpread, marginOf } from './confidence.js';
import { Lottery, gainOver, utilityOf, worthOf, type Outcome } from './outcome.js';

export interface Game extends Pick<Rules, 'verifier' | 'notion'> {
  readonly rule: Allocator;
  /** The source of fresh coins. */
  readonly random: Random;
}

export interface Payoff extends Misreport {
  readonly honest: Outcome;
  readonly lying: Outcome;
  readonly honestUtility: number;
  readonly lyingUtility: number;
  readonly gain: number;
}

export interface Judgement extends Deviation {
  readonly members: readonly Payoff[];
  /** The least of the members' gains; 0 unless the deviation pays. */
  readonly gain: number;
  /** Set if the expectation was sampled. */
  readonly samples?: number;
}

/** Each member's award when all tell the truth or, if `lying`, when the members lie. */
function membersAwards(
  deviation: Deviation,
  { rule }: Game,
  lying: boolean,
): (coins: Coins) => (Bid | null)[] {
  const auction = auctionOf(lying ? deviation : { ...deviation, members: [] });
  return (coins) => {
    const awards = awardsOf(rule, auction, coins);
    return deviation.members.map(({ bidder }) => awards[bidder]!);
  };
}

/** `lotteries` are the members' from the truth, followed by those from the lies. */
function judgementOf(
  { market, members }: Deviation,
  lotteries: readonly Lottery[],
  game: Game,
): Judgement {
  const payoffs = members.map(({ bidder, lie }, at): Payoff => {
    const valuation = valuationOf(market, bidder);
    const honest = lotteries[at]!.outcomeOf(valuation.type);
    const lying = lotteries[members.length + at]!.outcomeOf(lie);
    const honestUtility = worthOf(valuation, honest);
    const lyingUtility = utilityOf(valuation, lying, game.verifier);
    const gain = gainOver(honestUtility, valuation, lying, game);
    return { bidder, lie, honest, lying, honestUtility, lyingUtility, gain };
  });
  return {
    market,
    members: payoffs,
    draws: [],
    gain: Math.min(...payoffs.map(({ gain }) => gain)),
  };
}

const lottery = (): Lottery => new Lottery();

/** On one fall of the coins. */
export function judgeOn(coins: Coins, deviation: Deviation, game: Game): Judgement {
  const both = (): (Bid | null)[] =>
    [false, true].flatMap((lying) => membersAwards(deviation, game, lying)(coins));
  return judgementOf(deviation, averageOverCoins(both, lottery, [coins], 0), game);
}

export function judge(deviation: Deviation, game: Game): Judgement {
  if (game.notion === 'universal') {
    const coins = pinnedCoins(new Map(deviation.draws));
    return { ...judgeOn(coins, deviation, game), draws: [...coins.draws] };
  }
  if (game.rule.chances) {
    const stated = [[], deviation.members].flatMap((members) => {
      const lotteryOf = statedLotteries(game.rule, auctionOf({ ...deviation, members }))!;
      return deviation.members.map(({ bidder }) => new Lottery(lotteryOf(bidder)));
    });
    return judgementOf(deviation, stated, game);
  }
  const [truth, lies] = [
    membersAwards(deviation, game, false),
    membersAwards(deviation, game, true),
  ];
  const honest = averageOverCoins(truth, lottery, []);
  const lying = honest.length > 0 ? averageOverCoins(lies, lottery, []) : [];
  if (lying.length > 0) return judgementOf(deviation, [...honest, ...lying], game);

  const test = new GainTest(deviation, game);
  const sampled = averageOverCoins(
    (coins) => test.add(truth(coins), lies(coins)),
    lottery,
    test.samples(),
    0,
  );
  const judgement = judgementOf(deviation, sampled, game);
  return { ...judgement, gain: test.proven ? judgement.gain : 0, samples: sampled[0]!.samples };
}

/** Samples until a gain is proven, or hope is gone. */
class GainTest {
  proven = false;
  private readonly members: { valuation: Valuation; lie: Bids; gains: Moments }[];

  constructor(
    { market, members }: Deviation,
    private readonly game: Game,
  ) {
    this.members = members.map(({ bidder, lie }) => ({
      valuation: valuationOf(market, bidder),
      lie,
      gains: new Moments(),
    }));
  }

  add(honest: (Bid | null)[], lying: (Bid | null)[]): (Bid | null)[] {
    this.members.forEach(({ valuation, lie, gains }, at) => {
      const conduct = { valuation, declared: lie, award: lying[at]! };
      gains.add(auditUtility(this.game.verifier, conduct) - valuation.worth(honest[at]!));
    });
    return [...honest, ...lying];
  }

  *samples(): Generator<Coins> {
    for (const count of SAMPLE_STAGES) {
      while (this.members[0]!.gains.count < count) yield streamedCoins(this.game.random);
      this.proven = this.wouldProve(count);
      if (this.proven || !this.wouldProve(SAMPLE_STAGES.at(-1)!)) return;
    }
  }

  private wouldProve(count: number): boolean {
    const { verifier } = this.game;
    return this.members.every(({ valuation, lie, gains }) => {
      // No sample can rule out a rare branch on which she would be expelled.
      if (canExpel(verifier) && overstatedIn(lie, valuation)) return false;
      return (
        gains.mean > marginOf(gains, gainSpread(valuation, verifier), count, this.members.length)
      );
    });
  }
}
