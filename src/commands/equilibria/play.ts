// Best responses in turn, within a budget.
import { QUICK_SAMPLES } from '../../audit/evaluators.js';
import type { Game } from '../../audit/judge.js';
import { changesIn, exactWelfareOf } from '../../equilibria/changes.js';
import { welfareOf } from '../../equilibria/checked-outcomes.js';
import { Dynamics, type Respond } from '../../equilibria/dynamics.js';
import { replyOf } from '../../equilibria/reply.js';
import { Random, type StreamKey } from '../../market/chance/random.js';
import { metered, type Allocator } from '../../market/model/allocator.js';
import { sameBids } from '../../market/model/bids.js';
import { namedBids } from '../../market/validation/named-bids.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted } from '../../plugins/watchdog.js';
import { pace } from '../../tasks/play/pace.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import { verified } from '../../verifier/verifier.js';
import { awardsIn, type DynamicsResult, type MethodResult } from './document.js';
import type { EquilibriaPlan, Found, Watcher } from './plan.js';
import { runsPerProfile } from './solve.js';

/** The budget is meant to allow each bidder this many full turns. */
const FULL_TURNS = 6;
const [FEWEST_LIES, MOST_LIES] = [16, 2000];

export async function playGame(
  plan: EquilibriaPlan,
  reason: DynamicsResult['reason'],
  { signal, onTurn }: Watcher,
): Promise<Found<MethodResult<DynamicsResult>>> {
  const { market, mechanism, grid, budget, time = Infinity } = plan;
  const { verifier, seed } = plan.scenario;
  const start = performance.now();
  const gameOn = (rule: Allocator, ...key: StreamKey): Game => ({
    ...verified(rule, verifier),
    notion: 'expectation',
    random: new Random(seed, 'dynamics', ...key),
  });

  const branches = runsPerProfile(plan);
  const affordable =
    plan.effort / FULL_TURNS / market.bids.length / Math.min(branches, QUICK_SAMPLES);
  const liesPerTurn = Math.floor(Math.max(FEWEST_LIES, Math.min(MOST_LIES, affordable)));
  /** After each move, unless it would have to be sampled. */
  const welfares: (number | undefined)[] = [];
  let runs = 0;

  const respond: Respond = (profile, bidder, lies) => {
    const before = runs;
    // A batch may be started again, so it counts and draws from the start.
    return inBatch(mechanism, () => {
      runs = before;
      const game = gameOn(
        metered(mechanism, () => runs++),
        bidder,
      );
      const reply = replyOf(
        { market, profile, bidder, grid, lies, key: [seed, 'dynamics', bidder] },
        game,
      );
      if (reply.declared && branches <= liesPerTurn) {
        welfares[dynamics.moves.length] = exactWelfareOf(
          profile.with(bidder, reply.declared),
          market,
          game,
        );
      }
      return reply;
    });
  };
  const dynamics = new Dynamics(market, respond, liesPerTurn);

  let stoppedBy: DynamicsResult['stoppedBy'] | undefined;
  function turn(): boolean {
    dynamics.takeTurn();
    onTurn?.(dynamics);
    const isLate = (performance.now() - start) / 1000 > time;
    stoppedBy = dynamics.end ?? (runs >= budget ? 'budget' : isLate ? 'time' : undefined);
    return !stoppedBy;
  }
  try {
    await pace(turn, signal, mayBlock(mechanism));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }

  const { profile } = dynamics;
  const { bidderNames, goodNames, bids: types } = market;
  const changes = inBatch(mechanism, () =>
    changesIn(profile, market, gameOn(mechanism, 'standings')),
  );
  const bidders = changes.bidders.map(({ truthful, strategic, utility, change }, at) => ({
    name: bidderNames[at]!,
    type: namedBids(types[at]!, goodNames),
    declared: namedBids(profile[at]!, goodNames),
    lied: !sameBids(profile[at]!, types[at]!),
    awards: awardsIn(strategic, at, market),
    truthfulAwards: awardsIn(truthful, at, market),
    utility,
    truthfulUtility: truthful.kept,
    change,
  }));
  const result: MethodResult<DynamicsResult> = {
    method: 'dynamics',
    reason,
    converged: stoppedBy === 'equilibrium',
    stoppedBy: stoppedBy ?? 'interrupt',
    certain: dynamics.isCertain,
    welfare: welfareOf(changes.bidders.map(({ strategic }) => strategic)),
    truthfulWelfare: welfareOf(changes.bidders.map(({ truthful }) => truthful)),
    liars: bidders.filter(({ lied }) => lied).length,
    samples: changes.samples,
    welfareChange: changes.welfareChange,
    turns: dynamics.turns,
    liesTried: dynamics.liesTried,
    liesPerTurn,
    cycleLength: dynamics.cycleLength,
    bidders,
    moves: dynamics.moves.map(({ bidder, declared }, at) => ({
      bidder: bidderNames[bidder]!,
      declared: namedBids(declared, goodNames),
      welfare: welfares[at],
    })),
  };
  return { result, equilibria: result.converged ? [profile] : [] };
}
