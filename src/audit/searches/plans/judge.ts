// Whether a plan pays: her total from it, beside that of a run in which she is honest throughout.
import { prefixedCoins, type Coins, type RecordedCoins } from '../../../market/chance/coins.js';
import { BettingComparison, Comparison, type Pair } from '../../../market/chance/comparison.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { InputError } from '../../../market/validation/errors.js';
import { range, sameBids, sum, type Bid, type Bids } from '../../../market/model/bids.js';
import type { Deviation, Plan } from '../../../market/model/deviation.js';
import { mechanismCoins } from '../../../market/scenario/family.js';
import { risksExpulsion } from '../../../verifier/utility.js';
import { overstatedIn } from '../../../verifier/verifier.js';
import type { Game, Judgement } from '../../judge.js';
import { certain } from '../../outcome.js';
import { Horizon, PlannedRun } from './planned-run.js';

const MOST_BRANCHES = 1024;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [32, 16_384];

/** The rule's coins in a run with this seed, and these pinned. */
export function coinsOfRun(
  seed: number,
  draws: Deviation['draws'],
): (round: number) => RecordedCoins {
  const [coins, known] = [new Map(draws), [] as RecordedCoins[]];
  return (round) => (known[round] ??= mechanismCoins({ seed, coins }, round));
}

export function horizonOf({ market, members }: Deviation, { types, declared }: Plan): Horizon {
  return new Horizon(market, types ?? [market.bids], declared.length, members[0]!.bidder);
}

function sampled(horizon: Horizon, both: (coins: Coins) => Pair, game: Game): BettingComparison {
  const { fine, policy } = game.verifier;
  if (policy?.penalty)
    throw new InputError(
      'these plans have to be sampled, which needs a bound on the fines; drop your verifier’s penalty, or give fewer --rounds',
    );
  const comparison = new BettingComparison(
    sum(range(horizon.length).map((at) => horizon.valuationIn(at).ceiling + fine)),
  );
  for (const coins of freshCoins(game.random, MOST_SAMPLES)) {
    comparison.add(both(coins));
    const { samples, gain, standardError, isGainProven } = comparison;
    if (
      samples >= FEWEST_SAMPLES &&
      (isGainProven ||
        gain <= -standardError / 2 ||
        (samples >= 8 * FEWEST_SAMPLES && gain <= standardError))
    )
      break;
  }
  return comparison;
}

interface PlannedRound {
  readonly type: Bids;
  readonly lie: Bids;
  readonly honestAward: Bid | null;
  readonly lyingAward: Bid | null;
}

/** The round that says most about how she gets away with it. */
function boldestOf(rounds: readonly PlannedRound[], horizon: Horizon): number {
  const tests = [
    ({ lyingAward }: PlannedRound, at: number) =>
      lyingAward && horizon.valuationIn(at).overstates(lyingAward),
    ({ lie }: PlannedRound, at: number) => overstatedIn(lie, horizon.valuationIn(at)),
    ({ lie, type }: PlannedRound) => lie.length > 0 && !sameBids(lie, type),
    ({ lie, type }: PlannedRound) => !sameBids(lie, type),
  ];
  return tests.map((test) => rounds.findIndex(test)).find((at) => at >= 0) ?? 0;
}

export function judgePlan(deviation: Deviation, plan: Plan, game: Game): Judgement {
  const horizon = horizonOf(deviation, plan);
  const { truth, bidder } = horizon;
  const { declared } = plan;
  const seeded = new PlannedRun(horizon, game, coinsOfRun(plan.seed, deviation.draws));
  function both(coins: Coins): Pair {
    const run =
      game.notion === 'universal'
        ? seeded
        : new PlannedRun(horizon, game, (round) => prefixedCoins(coins, `${round} `));
    return [run.play(truth, coins).utility, run.play(declared, coins).utility];
  }
  const isReckless = (lie: Bids, at: number): boolean =>
    risksExpulsion(game.verifier, lie, horizon.valuationIn(at));

  const [exact] = averageOverCoins(
    (coins) => [both(coins)],
    () => new Comparison(),
    [],
    MOST_BRANCHES,
  );
  const test = exact ? undefined : sampled(horizon, both, game);
  const comparison = exact ?? test!;
  const isProven = !test || (test.isGainProven && !declared.some(isReckless));
  const gain = isProven ? Math.max(0, comparison.gain) : 0;

  const [honest, lying] = [seeded.play(truth).moves, seeded.play(declared).moves];
  const rounds = declared.map((lie, at) => ({
    type: truth[at]!,
    lie,
    honestAward: honest[at]!.award,
    lyingAward: lying[at]!.award,
  }));
  const shown = boldestOf(rounds, horizon);
  const { type, lie, honestAward, lyingAward } = rounds[shown]!;
  const payoff = {
    bidder,
    lie,
    honest: certain(type, honestAward),
    lying: certain(lie, lyingAward),
    honestUtility: comparison.mean('honest'),
    lyingUtility: comparison.mean('lying'),
    banCost: 0,
    gain,
  };
  return {
    market: { ...deviation.market, bids: horizon.marketIn(shown).bids },
    members: [payoff],
    draws: deviation.draws,
    plan: {
      ...plan,
      types: horizon.types,
      awards: rounds.map((each) => ({ honest: each.honestAward, lying: each.lyingAward })),
    },
    gain,
    samples: test?.samples,
  };
}
