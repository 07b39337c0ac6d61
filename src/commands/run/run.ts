import type { ExternalStrategy } from '../../agents/strategy.js';
import { Arena, type ArenaOptions } from '../../arena/arena.js';
import type { RoundRecord, RoundResult } from '../../arena/events.js';
import { failedExpectations } from '../../arena/expectations.js';
import { settlingOf, startTrail, trailAfter, type Trail } from '../../arena/settling.js';
import { NO_TOTALS, addRound, type Totals } from '../../arena/totals.js';
import { averagedOverRuns, mayDependOnHistory } from '../../arena/whole-runs.js';
import { startLog } from '../../formats/log/write.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { askedTwice, recheck } from '../../plugins/guard.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { caughtLiesIn, type CaughtLie } from '../../report/rounds.js';
import { pace } from '../../tasks/play/pace.js';
import { hasMemory } from '../../tasks/setup/memory.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import type { RunOutcome } from './view.js';

const CAUGHT_LIES_KEPT = 20;
const ROUNDS_PER_RECHECK = 8;

export interface RunPlan {
  readonly strategies?: readonly ExternalStrategy[];
  readonly keepRounds?: boolean;
  /** The path of a log to write. */
  readonly log?: string;
  readonly onRound?: (record: RoundRecord) => void;
  /** Hears how many more runs have been played, to average over them. */
  readonly onRun?: (runs: number) => void;
  readonly signal?: AbortSignal;
}

/** Folds rounds into what the report of a run needs. */
export class RunSummary {
  totals: Totals = NO_TOTALS;
  private trail: Trail;
  private last: RoundResult | undefined;
  private readonly caughtLies: CaughtLie[] = [];

  constructor(private readonly scenario: Scenario) {
    this.trail = startTrail(scenario);
  }

  add(round: RoundResult): void {
    this.totals = addRound(this.totals, round);
    this.trail = trailAfter(this.trail, round);
    this.last = round;
    const room = CAUGHT_LIES_KEPT - this.caughtLies.length;
    if (room > 0) this.caughtLies.push(...caughtLiesIn(round, this.scenario).slice(0, room));
  }

  /** Undefined before the first round. */
  outcome(): RunOutcome | undefined {
    const { scenario, totals, last, caughtLies } = this;
    return (
      last && {
        scenario,
        totals,
        last,
        caughtLies,
        settling: settlingOf(this.trail),
        failures: failedExpectations(scenario, totals, last),
      }
    );
  }
}

/** The arena calls a rule more than once a round, so one that keeps state must not get as far as totals. */
export function checkedArena(
  scenario: Scenario,
  mechanism: Mechanism,
  options: ArenaOptions,
): Arena {
  hasMemory(mechanism, () => marketOf(scenario));
  const arena = new Arena(scenario, askedTwice(mechanism), options);
  arena.on('settled', ({ result: { round } }) => {
    if (round === scenario.rounds) recheck(mechanism, 'all');
    else if (round % ROUNDS_PER_RECHECK === 0) recheck(mechanism, 'one');
  });
  return arena;
}

export async function playScenario(
  scenario: Scenario,
  mechanism: Mechanism,
  plan: RunPlan = {},
): Promise<RunOutcome> {
  const arena = checkedArena(scenario, mechanism, {
    explain: plan.log !== undefined,
    strategies: plan.strategies,
  });
  const summary = new RunSummary(scenario);
  const rounds: RoundRecord[] | undefined = plan.keepRounds ? [] : undefined;
  const log = plan.log === undefined ? undefined : startLog(plan.log, scenario);
  arena.on('closed', ({ record }) => {
    summary.add(record);
    rounds?.push(record);
    log?.add(record);
    plan.onRound?.(record);
  });
  try {
    const mayBeSlow = mayBlock(mechanism) || Boolean(plan.strategies?.length);
    await pace(() => arena.step() !== undefined, plan.signal, mayBeSlow);
  } finally {
    log?.close();
  }
  if (scenario.notion === 'expectation' && mayDependOnHistory(scenario, mechanism)) {
    const average = (): Totals => averagedOverRuns(summary.totals, scenario, mechanism, plan);
    summary.totals = plan.signal ? interruptibly(average) : average();
    recheck(mechanism, 'all');
  }
  return { ...summary.outcome()!, isAveraged: true, rounds };
}
