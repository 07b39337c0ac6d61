// Whether a plan pays: her total from it, beside that of a run in which she is honest throughout.
import { prefixedCoins, type Coins, type RecordedCoins } from '../../../market/chance/coins.js';
import {
  BettingComparison,
  Comparison,
  ERROR_CHANCE,
  type UtilityPair,
} from '../../../market/chance/comparison.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { range, sameBids, sum, type Bids } from '../../../market/model/bids.js';
import type { Deviation, Plan } from '../../../market/model/deviation.js';
import { mechanismCoins } from '../../../market/scenario/family.js';
import {
  NO_OFFENCES,
  errorsLast,
  honestPast,
  playChecked,
  type Past,
} from '../../../verifier/offences.js';
import { risksExpulsion, worstPenalties } from '../../../verifier/utility.js';
import { overstatedIn, verifierFor } from '../../../verifier/verifier.js';
import type { Game, Judgement } from '../../judge.js';
import { certain } from '../../outcome.js';
import type { Won } from '../../payoffs.js';
import { sizeOf } from '../search.js';
import { Horizon, PlannedRun } from './planned-run.js';

const MOST_BRANCHES = 1024;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [32, 16_384];
// Sampling one plan may have the rule read this many bids, but even a large market gets so many samples.
const [SAMPLING_WORK, SAMPLES_IF_LARGE] = [20_000_000, 512];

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

/**
 * Her totals from the truth and from the plan, where noise gets honest rivals banned too. As in the
 * arena, they sit out the same rounds in both runs.
 */
function amongCaughtRivals(
  horizon: Horizon,
  plan: readonly Bids[],
  { rule, verifier }: Game,
  coinsOf: (round: number) => Coins,
  luck: Coins,
): UtilityPair {
  const { bidder } = horizon;
  const hers = [horizon.market.bidderNames[bidder]!];
  let real: Past = { offences: NO_OFFENCES };
  let [honest, honestTotal, lyingTotal] = [real, 0, 0];
  plan.forEach((lie, at) => {
    const round = at + 1;
    const market = { ...horizon.marketIn(at), round: rule.remember && round };
    const inspections = prefixedCoins(luck, `inspection ${round} `);
    const terms = { round, market, rule, verifier, coins: coinsOf(round), inspections };
    const truth = playChecked(terms, honestPast(honest, hers, real.offences), market);
    const lying = playChecked(terms, real, { ...market, bids: market.bids.with(bidder, lie) });
    [honest, real] = [truth.past, lying.past];
    honestTotal += truth.keptBy(bidder).utility;
    lyingTotal += lying.keptBy(bidder).utility;
  });
  return [honestTotal, lyingTotal];
}

/** The most that this declaration could be fined in this round, after any number of catches. */
function highestFine(horizon: Horizon, at: number, lie: Bids, { verifier }: Game): number {
  if (!verifier.policy?.penalty) return verifier.fine;
  const { bidder } = horizon;
  const fines = range(at + 1).map((times) => {
    const history = { round: at + 1, catches: range(bidder + 1).fill(times) };
    const strict = verifierFor({ ...verifier, inspect: 1 }, history);
    return worstPenalties(strict, [{ bidder, lie }], horizon.valuationIn(at));
  });
  return Math.max(...fines);
}

function sampled(
  horizon: Horizon,
  plan: readonly Bids[],
  both: (coins: Coins) => UtilityPair,
  game: Game,
): BettingComparison {
  const stakes = sum(
    plan.map((lie, at) => horizon.valuationIn(at).ceiling + highestFine(horizon, at, lie, game)),
  );
  const affordable = SAMPLING_WORK / (horizon.length * sizeOf(horizon.market));
  const most = Math.min(MOST_SAMPLES, Math.max(SAMPLES_IF_LARGE, Math.floor(affordable)));
  // A smaller gain could not be proven from that many samples, even if all of them showed it.
  const provable = (stakes * -Math.log(ERROR_CHANCE)) / most;
  const comparison = new BettingComparison(stakes);
  for (const coins of freshCoins(game.random, most)) {
    comparison.add(both(coins));
    const { samples, gain, standardError, isGainProven } = comparison;
    const isHopeless =
      gain + standardError / 2 <= provable ||
      (samples >= 8 * FEWEST_SAMPLES && gain <= standardError);
    if (samples >= FEWEST_SAMPLES && (isGainProven || isHopeless)) break;
  }
  return comparison;
}

/** The round to show: where she wins on an overstated bid, or else where her lie comes nearest to that. */
function boldestRound(horizon: Horizon, plan: readonly Bids[], won: Won): number {
  const { truth } = horizon;
  const tests: ((lie: Bids, at: number) => unknown)[] = [
    (_, at) => won[at] && horizon.valuationIn(at).overstates(won[at]),
    (lie, at) => overstatedIn(lie, horizon.valuationIn(at)),
    (lie, at) => lie.length > 0 && !sameBids(lie, truth[at]!),
    (lie, at) => !sameBids(lie, truth[at]!),
  ];
  return tests.map((test) => plan.findIndex(test)).find((at) => at >= 0) ?? 0;
}

/** On the coins of the plan's own seed. */
export function seededRunOf(deviation: Deviation, plan: Plan, game: Game): PlannedRun {
  return new PlannedRun(horizonOf(deviation, plan), game, coinsOfRun(plan.seed, deviation.draws));
}

/** Plans for the same bidder in the same rounds may share one `seeded` run, and so its calls of the rule. */
export function judgePlan(
  deviation: Deviation,
  plan: Plan,
  game: Game,
  seeded = seededRunOf(deviation, plan, game),
): Judgement {
  const horizon = horizonOf(deviation, plan);
  const { truth, bidder } = horizon;
  const { declared } = plan;
  function both(coins: Coins): UtilityPair {
    const isSeeded = game.notion === 'universal';
    const coinsOf = isSeeded
      ? seeded.coinsOf
      : (round: number) => prefixedCoins(coins, `${round} `);
    if (errorsLast(game.verifier))
      return amongCaughtRivals(horizon, declared, game, coinsOf, coins);
    const run = isSeeded ? seeded : new PlannedRun(horizon, game, coinsOf);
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
  const test = exact ? undefined : sampled(horizon, declared, both, game);
  const comparison = exact ?? test!;
  const isProven = !test || (test.isGainProven && !declared.some(isReckless));
  const gain = isProven ? Math.max(0, comparison.gain) : 0;

  const awardsFrom = (lists: readonly Bids[]): Won =>
    seeded.play(lists).moves.map(({ award }) => award);
  const [honest, lying] = [awardsFrom(truth), awardsFrom(declared)];
  const awards = declared.map((_, at) => ({ honest: honest[at]!, lying: lying[at]! }));
  const shown = boldestRound(horizon, declared, lying);
  const lie = declared[shown]!;
  const payoff = {
    bidder,
    lie,
    honest: certain(truth[shown]!, honest[shown]!),
    lying: certain(lie, lying[shown]!),
    honestUtility: comparison.mean('honest'),
    lyingUtility: comparison.mean('lying'),
    banCost: 0,
    gain,
  };
  return {
    market: { ...deviation.market, bids: horizon.marketIn(shown).bids },
    members: [payoff],
    draws: deviation.draws,
    plan: { ...plan, types: horizon.types, awards },
    gain,
    samples: test?.samples,
  };
}
