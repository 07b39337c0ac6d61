import { settingsOf } from '../../formats/settings.js';
import { ratioOf } from '../../market/model/auction.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { ignoresPriorities } from '../../mechanisms/registry.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { recheck } from '../../plugins/guard.js';
import { beyondOneRound } from '../../tasks/setup/memory.js';
import { unmetRequirement } from '../../tasks/setup/rules.js';
import type { MarketComparison, Skipped } from './document.js';
import { fairnessUnder } from './fairness.js';
import { guaranteeOn, measure, ratioRange } from './measure.js';

export const DEFAULT_SOLVER_SECONDS = 60;

/** The solver must be loaded. `seconds` limits its search for the optimum. */
export function compareOn(
  file: string,
  scenario: Scenario,
  mechanisms: readonly Mechanism[],
  seconds: number,
  names: readonly string[] = mechanisms.map(({ name }) => name),
  onStep?: (step: string) => void,
): MarketComparison {
  const market = marketOf(scenario);
  onStep?.('finding the optimum');
  const { value: found, proven, upperBound } = solve(market, seconds);
  const skipped: Skipped = [];
  const measured = mechanisms.flatMap((mechanism, at) => {
    const name = names[at]!;
    onStep?.(`measuring ${name}, rule ${at + 1} of ${mechanisms.length}`);
    const tooHard =
      mechanism.requires?.solver &&
      !proven &&
      `it needs exact optima, and ${seconds} s was not enough for one`;
    const reason =
      unmetRequirement(mechanism, scenario) ?? beyondOneRound(mechanism, () => market) ?? tooHard;
    if (!reason) return { mechanism, name, ...measure(market, mechanism, scenario.seed) };
    skipped.push({ name, reason });
    return [];
  });

  // A mechanism may beat a solver that ran out of time.
  const value = proven ? found : Math.max(found, ...measured.map(({ welfare }) => welfare.value));
  for (const mechanism of mechanisms) recheck(mechanism, 'all');
  return {
    file,
    bidders: market.bids.length,
    settings: {
      ...settingsOf(scenario, market),
      mechanism: undefined,
      drawnTypes: drawnTypesOf(scenario),
    },
    optimum: { value, proven, upperBound: Math.max(value, upperBound) },
    mechanisms: measured
      .map(({ mechanism, name, welfare, winners, seconds: each }) => ({
        name,
        expectedWelfare: welfare,
        ratio: ratioOf(value, welfare.value),
        ratioRange: ratioRange(value, Math.max(value, upperBound), welfare),
        guarantee: guaranteeOn(market, mechanism),
        winners,
        seconds: each,
        ignoresPriorities: ignoresPriorities(mechanism, market) || undefined,
        ...fairnessUnder(market, mechanism, scenario.seed),
      }))
      .sort((a, b) => b.expectedWelfare.value - a.expectedWelfare.value),
    skipped,
  };
}
