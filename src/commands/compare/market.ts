// `compare` on one market: each rule's welfare beside the optimum.
import { settingsOf } from '../../formats/settings.js';
import { Random } from '../../market/chance/random.js';
import { fairnessOf } from '../../market/demand/fairness.js';
import { ratioOf, type Market } from '../../market/model/auction.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism, Winners } from '../../mechanisms/mechanism.js';
import { ignoresPriorities } from '../../mechanisms/registry.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { recheck } from '../../plugins/guard.js';
import { beyondOneRound } from '../../tasks/setup/memory.js';
import { unmetRequirement } from '../../tasks/setup/rules.js';
import type { ComparedRule, MarketComparison, Skipped } from './document.js';
import { guaranteeOn, measure, ratioRange, truthfulAverages } from './measure.js';

export const DEFAULT_SOLVER_SECONDS = 60;

// The most pairs of a bidder and an award that are compared for envy, over all samples.
const PAIRS = 50_000_000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [4, 1000];

/** In a market with `wants`. Under a lottery, each figure is its average over the allocations drawn. */
function fairnessUnder(
  market: Market,
  mechanism: Mechanism,
  seed: number,
): Pick<ComparedRule, 'worstOff' | 'envy' | 'envyBeyondOne'> {
  if (!market.wants) return {};
  const unlucky = new Set<number | undefined>();
  function figures(awards: Winners): number[] {
    const { worstOff, envy, envyBeyondOne } = fairnessOf(market, awards);
    unlucky.add(worstOff?.bidder);
    return [worstOff?.utility ?? 0, envy, envyBeyondOne];
  }
  const affordable = Math.floor(PAIRS / (market.bids.length * market.bids.length));
  const samples = Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, affordable));
  const random = new Random(seed, 'fairness');
  const [least, envy, envyBeyondOne] = truthfulAverages(
    market,
    mechanism,
    figures,
    random,
    samples,
  );
  const [only] = least!.exact && unlucky.size === 1 ? unlucky : [];
  return { worstOff: { ...least!, bidder: market.bidderNames[only ?? -1] }, envy, envyBeyondOne };
}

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
