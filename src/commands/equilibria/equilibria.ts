import { liesIn, type Profile } from '../../equilibria/profile.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { kindOf } from '../../kinds/registry.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { scenarioOfDeviation } from '../../market/scenario/written.js';
import { gridSets, header } from '../../report/documents/parts.js';
import type { EquilibriaResult } from './document.js';
import type { EquilibriaPlan, Found, Watcher } from './plan.js';
import { playGame } from './play.js';
import { solveGame } from './solve.js';

/** Solves a small game whole, and follows best responses in any other. */
export async function findEquilibria(
  plan: EquilibriaPlan,
  watcher: Watcher = {},
): Promise<Found<EquilibriaResult>> {
  const start = performance.now();
  const solved = plan.dynamics ? 'asked' : await solveGame(plan, watcher);
  const game = typeof solved === 'string' ? await playGame(plan, solved, watcher) : solved;
  const { market, grid, maxProfiles, budget, time } = plan;
  const scenario = { ...plan.scenario, notion: 'expectation' as const };
  const result = {
    ...header('equilibria'),
    settings: {
      ...rulesSettings(scenario),
      ...settingsOf(scenario, market),
      market: scenario.name,
      grid,
      maxProfiles,
      ...(game.result.method === 'dynamics' && { budget, time }),
    },
    grid: {
      sets: gridSets(scenario, market.supply.length, kindOf(market).name),
      values: grid,
      maxBids: market.maxBids,
    },
    ...game.result,
    seconds: (performance.now() - start) / 1000,
  };
  return { ...game, result };
}

/** The market, with every liar of the profile scripted. */
export function scenarioOfProfile(
  { market, scenario }: EquilibriaPlan,
  profile: Profile,
): Scenario {
  const deviation = { market, members: liesIn(profile, market), draws: [] };
  return { ...scenarioOfDeviation(deviation, scenario, 'equilibrium'), rounds: scenario.rounds };
}
