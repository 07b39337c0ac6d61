// Best responses in turn, within a budget.
import { QUICK_SAMPLES } from '../../audit/evaluators.js';
import type { Game } from '../../audit/judge.js';
import { exactWelfareOf, changesIn } from '../../equilibria/changes.js';
import type { PlayedGame } from '../../equilibria/conclusion.js';
import { Dynamics, type Respond } from '../../equilibria/dynamics.js';
import { replyOf } from '../../equilibria/reply.js';
import { Random, type StreamKey } from '../../market/chance/random.js';
import { metered, type Allocator } from '../../market/model/allocator.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted } from '../../plugins/watchdog.js';
import { pace } from '../../tasks/play/pace.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import { verified } from '../../verifier/verifier.js';
import type { EquilibriaPlan, Watcher } from './plan.js';
import { runsPerProfile } from './solve.js';

/** The budget is meant to allow each bidder this many full turns. */
const FULL_TURNS = 6;
const [FEWEST_LIES, MOST_LIES] = [16, 2000];

export async function playGame(
  plan: EquilibriaPlan,
  reason: PlayedGame['reason'],
  { signal, onProgress }: Watcher,
): Promise<PlayedGame> {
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

  let stoppedBy: PlayedGame['stoppedBy'] | undefined;
  function turn(): boolean {
    dynamics.takeTurn();
    const { end, turns, moves, liesTried } = dynamics;
    const elapsed = (performance.now() - start) / 1000;
    onProgress?.({ method: 'dynamics', turns, moves: moves.length, liesTried, elapsed });
    stoppedBy = end ?? (runs >= budget ? 'budget' : elapsed > time ? 'time' : undefined);
    return !stoppedBy;
  }
  try {
    await pace(turn, signal, mayBlock(mechanism));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }

  const { profile, moves, cycleLength, turns, liesTried, isCertain } = dynamics;
  return {
    method: 'dynamics',
    reason,
    stoppedBy: stoppedBy ?? 'interrupt',
    profile,
    changes: inBatch(mechanism, () => changesIn(profile, market, gameOn(mechanism, 'standings'))),
    moves: moves.map((move, at) => ({ ...move, welfare: welfares[at] })),
    cycleLength,
    turns,
    liesTried,
    liesPerTurn,
    isCertain,
  };
}
