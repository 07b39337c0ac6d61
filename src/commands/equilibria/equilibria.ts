import type { GameConclusion } from '../../equilibria/conclusion.js';
import { liesIn, type Profile } from '../../equilibria/profile.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { scenarioOfDeviation } from '../../market/scenario/written.js';
import type { EquilibriaPlan, Watcher } from './plan.js';
import { playGame } from './play.js';
import { solveGame } from './solve.js';

/** Solves a small game whole, and follows best responses in any other. */
export async function findEquilibria(
  plan: EquilibriaPlan,
  watcher: Watcher = {},
): Promise<GameConclusion> {
  const start = performance.now();
  const solved = plan.dynamics ? 'asked' : await solveGame(plan, watcher);
  const game = typeof solved === 'string' ? await playGame(plan, solved, watcher) : solved;
  return { ...game, seconds: (performance.now() - start) / 1000 };
}

/** The market, with every liar of the profile scripted. */
export function scenarioOfProfile(
  { market, scenario }: EquilibriaPlan,
  profile: Profile,
): Scenario {
  const deviation = { market, members: liesIn(profile, market), draws: [] };
  return { ...scenarioOfDeviation(deviation, scenario, 'equilibrium'), rounds: scenario.rounds };
}
