// A tournament's shards. Each seed has a run of every cell, and then a population for every game.
import type { RoundResult } from '../../arena/events.js';
import { NO_TOTALS, addRound, type Totals } from '../../arena/totals.js';
import { valuationIn } from '../../kinds/registry.js';
import { changeOf } from '../../market/chance/comparison.js';
import { Random } from '../../market/chance/random.js';
import { generateMarket, withTypesOf } from '../../market/generators/registry.js';
import { range } from '../../market/model/bids.js';
import { cast, type Casting } from '../../market/scenario/casting.js';
import { marketOf } from '../../market/scenario/family.js';
import { realBidders } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { loadVerifier } from '../../plugins/policy.js';
import type { RuleSource } from '../../plugins/rule.js';
import { loadStrategy } from '../../plugins/strategy.js';
import { liesIn } from '../../tasks/campaign/answers.js';
import { mechanismsOf, type Work } from '../../tasks/campaign/job.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import { checkedArena } from '../run/run.js';
import type { Code, TournamentPlan } from './plan.js';

/** What one bidder made of a strategy. */
export interface Run {
  readonly utility: number;
  readonly honestUtility: number;
  readonly gain: number;
  readonly welfare: number;
  readonly caught: number;
  /** The rounds in which she overstated, and was not caught. */
  readonly escaped: number;
  /** The most that one round was worth to her, by the truth or by a lie that nobody checks. */
  readonly bestRound: number;
}

/** By generation from 0, how many play each strategy. It ends early if all play one. */
export type Lineage = readonly (readonly number[])[];

export type ShardOutcome = Run | Lineage;

/** A game is a rule and a variant, and a cell is a game and a strategy. */
export function layoutOf({
  mechanisms,
  variants,
  strategies,
  generations,
}: TournamentPlan): Record<'games' | 'cells' | 'shardsPerSeed', number> {
  const games = mechanisms.length * variants.length;
  const cells = games * strategies.length;
  return { games, cells, shardsPerSeed: cells + (generations ? games : 0) };
}

export function gameAt(
  { variants }: TournamentPlan,
  game: number,
): { rule: number; variant: number } {
  return { rule: Math.floor(game / variants.length), variant: game % variants.length };
}

/**
 * One generation of the pairwise comparison process under strong selection: each looks at one other at
 * random, and copies her if she gained more, or on the toss of a coin if they gained the same.
 */
export function imitated(
  players: readonly number[],
  gains: readonly number[],
  random: Random,
): number[] {
  return players.map((own, at) => {
    const model = (at + 1 + random.below(players.length - 1)) % players.length;
    const [lead, toss] = [changeOf(gains[at]!, gains[model]!, true), random.chance(0.5)];
    return lead > 0 || (lead === 0 && toss) ? players[model]! : own;
  });
}

export function tournamentWork(plan: TournamentPlan, code: Code): Work<ShardOutcome> {
  const market: Scenario = { ...plan.market, coins: new Map(plan.market.coins) };
  const bidders = realBidders(market.bidders).length;
  const { cells, shardsPerSeed } = layoutOf(plan);
  const gainIn = ({ bidders }: Totals, bidder: number): number =>
    changeOf(bidders[bidder]!.honestUtility, bidders[bidder]!.utility, true);

  /** `players` gives some bidders a strategy each. */
  function play(
    game: number,
    seed: number,
    players: Iterable<[bidder: number, strategy: number]>,
    onRound?: (round: RoundResult) => void,
  ): Totals {
    const { rule, variant } = gameAt(plan, game);
    const { verifier, policy, strategies } = plan.variants[variant]!;
    const castings = [...players].map(([bidder, at]): Casting => ({
      strategy: strategies[at]!,
      bidders: [bidder],
    }));
    const scenario = {
      // As with `--seed`, a generated market is drawn anew.
      ...(market.generator ? withTypesOf(market, generateMarket(market.generator, seed)) : market),
      seed,
      verifier: policy === undefined ? verifier : { ...verifier, policy: code.policies[policy] },
    };
    const mechanism = code.mechanisms[rule]!;
    const arena = checkedArena(withMechanism(cast(scenario, castings), mechanism), mechanism, {
      strategies: code.strategies,
    });
    let totals = NO_TOTALS;
    for (let round; (round = arena.playRound());) {
      totals = addRound(totals, round);
      onRound?.(round);
    }
    return totals;
  }

  function runOf(cell: number, turn: number): Run {
    const [bidder, count] = [turn % bidders, plan.strategies.length];
    let [escaped, bestRound] = [0, 0];
    const totals = play(
      Math.floor(cell / count),
      market.seed + turn,
      [[bidder, cell % count]],
      (round) => {
        const { type, overstated, caught, utility, honestUtility } = round.bidders[bidder]!;
        if (overstated && !caught) escaped++;
        const forfeited =
          caught && overstated ? valuationIn(market, bidder, type).worth(overstated) : 0;
        bestRound = Math.max(bestRound, utility, honestUtility, forfeited);
      },
    );
    const { utility, honestUtility, timesCaught: caught } = totals.bidders[bidder]!;
    return {
      utility,
      honestUtility,
      gain: gainIn(totals, bidder),
      welfare: totals.welfare,
      caught,
      escaped,
      bestRound,
    };
  }

  function lineageOf(game: number, turn: number): Lineage {
    const random = new Random(market.seed + turn, 'evolution');
    let players = range(bidders).map(() => random.below(plan.strategies.length));
    const census = (): number[] =>
      plan.strategies.map((_, at) => players.filter((own) => own === at).length);
    const lineage = [census()];
    while (lineage.length <= plan.generations! && new Set(players).size > 1) {
      const totals = play(game, random.below(2 ** 31), players.entries());
      const gains = players.map((_, bidder) => gainIn(totals, bidder));
      players = imitated(players, gains, random);
      lineage.push(census());
    }
    return lineage;
  }

  return {
    mayBlock: true,
    runShard(shard) {
      const [turn, at] = [Math.floor(shard / shardsPerSeed), shard % shardsPerSeed];
      return at < cells ? runOf(at, turn) : lineageOf(at - cells, turn);
    },
    market: marketOf(market),
    question: (number) => liesIn(marketOf(market), market.seed, number),
  };
}

export async function openJob(
  plan: TournamentPlan,
  sources: readonly RuleSource[],
): Promise<Work<ShardOutcome>> {
  const modules = sources
    .slice(plan.mechanisms.length)
    .filter((source) => source.kind === 'module');
  return tournamentWork(plan, {
    mechanisms: await mechanismsOf(sources.slice(0, plan.mechanisms.length)),
    strategies: await Promise.all(
      modules
        .slice(0, plan.ownStrategies)
        .map(({ file, timeoutSeconds }) => loadStrategy(file, timeoutSeconds)),
    ),
    policies: await Promise.all(
      modules
        .slice(plan.ownStrategies)
        .map(({ file, timeoutSeconds }) => loadVerifier(file, timeoutSeconds)),
    ),
  });
}
