// Plays a tournament as a campaign, and sums up its runs.
import { truthful } from '../../agents/strategies/truthful.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { toCsv } from '../../formats/table/cells.js';
import { range, sum } from '../../market/model/bids.js';
import { realBidders } from '../../market/scenario/roster.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { header } from '../../report/documents/parts.js';
import { shellWord } from '../../report/text.js';
import { runCampaign } from '../../tasks/campaign/campaign.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import type { Cell, Evolution, Interval, TournamentResult } from './document.js';
import { ERROR_CHANCE, intervalOf, type Design } from './intervals.js';
import {
  gameAt,
  layoutOf,
  tournamentWork,
  type Lineage,
  type Run,
  type ShardOutcome,
} from './job.js';
import type { PreparedTournament, TournamentPlan } from './plan.js';
import { watchFlags } from './watch-flags.js';

export interface PlayedTournament {
  readonly result: TournamentResult;
  /** By cell, and then by seed. */
  readonly runs: readonly (readonly Run[])[];
  readonly bidderNames: readonly string[];
}

/** Where chance decides an inspection: how many escapes might have been catches, and the reverse. */
function luckOf(
  runs: readonly Run[],
  { mode, inspect, noise, checks, external }: VerifierSettings,
): Record<'catches' | 'escapes', number> {
  const isPlain = !noise && checks === undefined && external === undefined;
  if (mode === 'none' || (isPlain && inspect === 1)) return { catches: 0, escapes: 0 };
  const escaped = sum(runs.map((run) => run.escaped));
  const caught = sum(runs.map((run) => run.caught));
  return { catches: escaped * inspect, escapes: caught * (isPlain ? 1 - inspect : 1) };
}

const notBelowZero = (interval: Interval): Interval => ({
  ...interval,
  low: Math.max(0, interval.low),
});

interface Setup {
  readonly bidders: number;
  readonly rounds: number;
  readonly verifier: VerifierSettings;
  readonly cells: number;
}

export function summaryOf(
  runs: readonly Run[],
  { bidders, rounds, verifier, cells }: Setup,
): Pick<Cell, 'gain' | 'welfare' | 'caught' | 'verdict'> {
  const figures = ['gain', 'welfare', 'caught'] as const;
  const isSteady = runs.every((run, at) =>
    figures.every((figure) => run[figure] === runs[at % bidders]![figure]),
  );
  const { catches, escapes } = luckOf(runs, verifier);
  const roundsLost = Math.min(rounds, verifier.ban === 'forever' ? rounds : 1 + verifier.ban);
  const lost = roundsLost * runs.reduce((most, run) => Math.max(most, run.bestRound), 0);
  function of(figure: keyof Run, unseen: Design['unseen'], error?: number): Interval {
    const samples = runs.map((run) => run[figure]);
    return intervalOf(samples, { bidders, isSteady, unseen }, error);
  }
  const atStake = { stake: lost + verifier.fine, down: catches, up: escapes };
  const sure = of('gain', atStake, ERROR_CHANCE / cells);
  const otherwise = runs.every(({ gain }) => gain === 0) ? 'no-change' : 'unclear';
  return {
    gain: of('gain', atStake),
    welfare: notBelowZero(of('welfare', { ...atStake, stake: lost })),
    caught: notBelowZero(of('caught', { stake: 1, down: escapes, up: catches })),
    verdict: sure.low > 0 ? 'pays' : sure.high < 0 ? 'costs' : otherwise,
  };
}

function evolutionOf(plan: TournamentPlan, game: number, lineages: readonly Lineage[]): Evolution {
  const { rule, variant } = gameAt(plan, game);
  const bidders = sum(lineages[0]![0]!);
  const shareIn = (lineage: Lineage, generation: number, strategy: number): number =>
    (lineage[generation] ?? lineage.at(-1)!)[strategy]! / bidders;
  const history = range(plan.generations! + 1).map((generation) =>
    Object.fromEntries(
      plan.strategies.map((name, at) => [
        name,
        sum(lineages.map((each) => shareIn(each, generation, at))) / lineages.length,
      ]),
    ),
  );
  const evolution = {
    mechanism: plan.mechanisms[rule]!,
    settings: plan.variants[variant]!.settings,
    shares: history.at(-1)!,
    history,
  };
  const honest = plan.strategies.indexOf(truthful.name);
  if (honest < 0) return evolution;
  const liarsIn = (generation: number): number[] =>
    lineages.map((each) => 1 - shareIn(each, generation, honest));
  const [first, last] = [liarsIn(0), liarsIn(plan.generations!)];
  // Where all seeds agree, a whole population may yet go the other way on one that was not tried.
  const unseen = { stake: 1, down: Infinity, up: Infinity };
  const of = (shares: number[], error?: number): Interval =>
    intervalOf(shares, new Set(shares).size > 1 ? {} : { unseen }, error);
  const changes = last.map((share, at) => share - first[at]!);
  const change = of(changes, ERROR_CHANCE / layoutOf(plan).games);
  const liars = notBelowZero(of(last));
  return {
    ...evolution,
    liars: { ...liars, high: Math.min(1, liars.high) },
    trend: change.low > 0 ? 'spread' : change.high < 0 ? 'decline' : 'unclear',
  };
}

/** `marketWords` name the market to `watch`, with the flags that it was read with. */
export async function playTournament(
  prepared: PreparedTournament,
  options: CampaignOptions<ShardOutcome[]>,
  marketWords: readonly string[] = ['MARKET'],
): Promise<PlayedTournament> {
  const { plan, rules, code, modules } = prepared;
  const { market } = plan;
  const { games, cells, shardsPerSeed } = layoutOf(plan);
  // A worker could not start the process, and a checkpoint could not tell that its code had changed.
  if ((options.queue ?? options.checkpoint) && code.strategies.some(({ isProcess }) => isProcess))
    throw new InputError('--strategy-command cannot go with --queue or --checkpoint');
  const { state, seconds, cutShortBy } = await runCampaign<ShardOutcome[], ShardOutcome>(
    {
      job: { kind: 'tournament', plan },
      work: tournamentWork(plan, code),
      rules,
      modules,
      shards: plan.seeds * shardsPerSeed,
      start: [],
      merge: (shards, shard) => shards.push(shard),
      isSettled: () => false,
    },
    options,
  );
  // Only whole seeds count, so that the cells share all of theirs.
  const turns = range(Math.floor(state.length / shardsPerSeed));
  const column = (at: number): ShardOutcome[] =>
    turns.map((turn) => state[turn * shardsPerSeed + at]!);
  const runs = range(turns.length > 0 ? cells : 0).map((cell) => column(cell) as Run[]);
  const bidderNames = realBidders(market.bidders).map(({ name }) => name);
  const [bidders, { rounds, knowledge, declarations, notion, seed }] = [bidderNames.length, market];

  function cellOf(own: readonly Run[], cell: number): Cell {
    const { rule, variant } = gameAt(plan, Math.floor(cell / plan.strategies.length));
    const { settings, verifier } = plan.variants[variant]!;
    const summary = summaryOf(own, { bidders, rounds, verifier, cells });
    // The run that goes furthest the way of the mean.
    const side = summary.gain.value < 0 ? -1 : 1;
    const turn = own.reduce(
      (best, { gain }, at) => (side * gain > side * own[best]!.gain ? at : best),
      0,
    );
    const example = {
      seed: seed + turn,
      bidder: bidderNames[turn % bidders]!,
      gain: own[turn]!.gain,
    };
    const words = [...marketWords, ...watchFlags(prepared, cell, example)];
    return {
      mechanism: plan.mechanisms[rule]!,
      strategy: plan.strategies[cell % plan.strategies.length]!,
      settings,
      runs: own.length,
      ...summary,
      example,
      watch: `bluffbox watch ${words.map(shellWord).join(' ')}`,
    };
  }

  const { policy: _, ...verifier } = market.verifier;
  const result: TournamentResult = {
    ...header('tournament'),
    settings: {
      version: TOOL_VERSION,
      market: market.name,
      bidders,
      ...{ knowledge, declarations, notion, seed, verifier, rounds },
      mechanisms: plan.mechanisms,
      strategies: plan.strategies,
      vary: prepared.axes,
      seeds: plan.seeds,
      marketRounds: prepared.marketRounds,
      evolve: plan.generations,
    },
    cells: runs.map(cellOf),
    evolution:
      plan.generations && turns.length > 0
        ? range(games).map((game) => evolutionOf(plan, game, column(cells + game) as Lineage[]))
        : undefined,
    skipped: prepared.skipped,
    stoppedBy: cutShortBy,
    seconds,
  };
  return { result, runs, bidderNames };
}

/** A row for each run. */
export function tournamentCsv({
  result: { cells, settings },
  runs,
  bidderNames,
}: PlayedTournament): string {
  const varied = settings.vary.map(({ name }) => name);
  const figures = ['gain', 'welfare', 'caught', 'utility', 'honestUtility'] as const;
  const rows = cells.flatMap((cell, at) =>
    runs[at]!.map((run, turn) => [
      cell.mechanism,
      cell.strategy,
      ...varied.map((name) => cell.settings[name]),
      settings.seed + turn,
      bidderNames[turn % bidderNames.length],
      ...figures.map((figure) => run[figure]),
    ]),
  );
  return toCsv([['mechanism', 'strategy', ...varied, 'seed', 'bidder', ...figures], ...rows]);
}
