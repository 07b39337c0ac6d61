// A round's expected utilities take the earlier rounds as they fell. Where a catch or a coin can
// change what is declared later, the expected totals are an average over whole runs instead.
import { createHash } from 'node:crypto';
import { valuationOf } from '../kinds/registry.js';
import { prefixedCoins, type Coins } from '../market/chance/coins.js';
import { Moments, averageOverCoins, freshCoins } from '../market/chance/expectation.js';
import { Random } from '../market/chance/random.js';
import { metered, type Allocator } from '../market/model/allocator.js';
import { marketOf } from '../market/scenario/family.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { canCatch } from '../verifier/verifier.js';
import { honestRunsDiverge } from './accountant.js';
import { Arena, isTruthful, type ArenaOptions } from './arena.js';
import { startTrail } from './settling.js';
import { NO_TOTALS, addRound, type Totals } from './totals.js';

// Calls of the rule, and bidders' rounds, in all the runs together.
const WORK = 150_000;
const [FEWEST_RUNS, MOST_RUNS] = [12, 4096];
const MOST_RUNS_OF_PROCESSES = 48;
// With fewer runs than this in which somebody was caught, their spread says little about a catch.
const FEW_CATCHES = 10;
// What has a chance of 7/n shows in n runs 999 times in 1,000.
const UNSEEN = 7;

interface WholeRun {
  readonly totals: Totals;
  /** Of all that was declared. */
  readonly history: string;
  readonly couldBeBanned: boolean;
}

function bans({ verifier }: Scenario): boolean {
  return (verifier.ban !== 0 || verifier.policy !== undefined) && canCatch(verifier);
}

export function mayDependOnHistory(scenario: Scenario, rule: Allocator): boolean {
  const mayBeCaught =
    Boolean(scenario.verifier.noise) ||
    scenario.bidders.some(({ strategy }) => !isTruthful(strategy));
  const mayReact = rule.remember !== undefined || startTrail(scenario).adaptive.length > 0;
  return (
    scenario.rounds > 1 &&
    (mayReact || (mayBeCaught && (bans(scenario) || scenario.verifier.target === 'offenders')))
  );
}

function playWhole(scenario: Scenario, rule: Allocator, options: ArenaOptions): WholeRun {
  const arena = new Arena({ ...scenario, notion: 'universal' }, rule, options);
  const history = createHash('sha1');
  let [totals, wasExposed] = [NO_TOTALS, false];
  for (let round; (round = arena.playRound());) {
    totals = addRound(totals, round);
    wasExposed ||= round.bidders.some(
      ({ overstated, award }) => overstated ?? (scenario.verifier.noise && award),
    );
    // Memory and wrongful bans turn on chance, in the honest runs too.
    if (honestRunsDiverge(scenario, rule))
      history.update(
        JSON.stringify(round.bidders.map(({ award, honestUtility }) => [award, honestUtility])),
      );
    history.update(
      JSON.stringify(round.bidders.map((each) => (each.lied ? each.declared : each.sittingOut))),
    );
  }
  return { totals, history: history.digest('hex'), couldBeBanned: wasExposed && bans(scenario) };
}

/** Twice the half of a 95% interval, which is about four standard errors. */
function marginOf(moments: Moments): number {
  const [low, high] = moments.interval();
  return high - low;
}

/**
 * `totals`, with each utility averaged over the coins and inspections of all rounds. They stay as they
 * are if chance changed no declaration. `onRun` hears how many runs have been played.
 */
export function averagedOverRuns(
  totals: Totals,
  scenario: Scenario,
  rule: Allocator,
  { strategies, onRun }: Pick<ArenaOptions, 'strategies'> & { onRun?: (runs: number) => void },
): Totals {
  const histories = new Set<string>();
  let [played, work, couldBeBanned] = [0, 0, false];
  const counted = metered(rule, () => work++);
  /** Three figures for each bidder, and then whether anybody was caught. */
  function measure(coins: Coins): number[] {
    const luck = (purpose: string, round: number): Coins =>
      prefixedCoins(coins, `${purpose} ${round} `);
    const run = playWhole(scenario, counted, { strategies, luck });
    const { bidders } = run.totals;
    histories.add(run.history);
    couldBeBanned ||= run.couldBeBanned;
    played++;
    onRun?.(played);
    return [
      ...bidders.flatMap(({ utility, honestUtility }) => [
        utility,
        honestUtility,
        utility - honestUtility,
      ]),
      Number(bidders.some(({ timesCaught }) => timesCaught > 0)),
    ];
  }

  // One run shows what a run costs.
  const random = new Random(scenario.seed, 'whole runs');
  for (const coins of freshCoins(random, 1)) measure(coins);
  const affordable = Math.floor(WORK / (work + scenario.rounds * scenario.bidders.length));
  const most = strategies?.some(({ isProcess }) => isProcess) ? MOST_RUNS_OF_PROCESSES : MOST_RUNS;
  const runs = Math.max(FEWEST_RUNS, Math.min(most, affordable));
  const means = averageOverCoins(measure, () => new Moments(), freshCoins(random, runs), runs);
  const isSampled = means[0]!.count > 0;
  const mayHaveMissedBan = isSampled && couldBeBanned && means.at(-1)!.mean * runs < FEW_CATCHES;
  if (histories.size === 1 && !mayHaveMissedBan) return totals;

  const market = rosterOf(scenario).seated(marketOf(scenario));
  const bidders = totals.bidders.map((total, at) => {
    const [utility, honest, gain] = means.slice(3 * at, 3 * at + 3) as [Moments, Moments, Moments];
    const stake = scenario.rounds * (valuationOf(market, at).ceiling + scenario.verifier.fine);
    const margin = (moments: Moments): number | undefined =>
      isSampled ? marginOf(moments) + (mayHaveMissedBan ? (stake * UNSEEN) / runs : 0) : undefined;
    return {
      ...total,
      utility: utility.mean,
      honestUtility: honest.mean,
      utilityMargin: margin(utility) || undefined,
      honestUtilityMargin: margin(honest) || undefined,
      gainMargin: (total.timesLied > 0 || gain.mean !== 0 ? margin(gain) : 0) || undefined,
    };
  });
  return { ...totals, bidders, wholeRuns: isSampled ? runs : 'all' };
}
