// A small game, solved whole.
import { welfareOf } from '../../equilibria/checked-outcomes.js';
import { NormalForm, countProfiles } from '../../equilibria/normal-form.js';
import { outcomesOf } from '../../equilibria/profile.js';
import { pureEquilibriaOf } from '../../equilibria/pure.js';
import { metered } from '../../market/model/allocator.js';
import { ratioOf } from '../../market/model/auction.js';
import { sameBids, sum } from '../../market/model/bids.js';
import { namedBids } from '../../market/validation/named-bids.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { quickOptimum, solve } from '../../mechanisms/solver/solve.js';
import { inBatch } from '../../plugins/guard.js';
import { pace } from '../../tasks/play/pace.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import { verifierFor } from '../../verifier/verifier.js';
import {
  awardsIn,
  type DynamicsResult,
  type ExhaustiveResult,
  type MethodResult,
} from './document.js';
import type { EquilibriaPlan, Found, Watcher } from './plan.js';

const RUNS_PER_BATCH = 1024;

/** The runs of the rule that one profile takes: one for each branch of the coins. */
export function runsPerProfile({ market, mechanism }: EquilibriaPlan): number {
  let runs = 0;
  const outcomes = outcomesOf(
    market.bids,
    market,
    metered(mechanism, () => runs++),
  );
  return outcomes.length > 0 ? runs : Infinity;
}

function equilibriaOf(form: NormalForm, optimum: number): Found<MethodResult<ExhaustiveResult>> {
  const { market } = form;
  const { bidderNames, goodNames, bids: types } = market;
  const { outcomes, includeTruth } = pureEquilibriaOf(form);
  const priceOf = (outcome?: { welfare: number }): number | null =>
    outcome ? ratioOf(optimum, outcome.welfare) : null;
  const result: MethodResult<ExhaustiveResult> = {
    method: 'exhaustive',
    profiles: form.profiles,
    equilibria: sum(outcomes.map(({ count }) => count)),
    truthIsEquilibrium: includeTruth,
    optimum,
    truthfulWelfare: welfareOf(form.outcomes[form.table[0]!]!),
    priceOfAnarchy: priceOf(outcomes.at(-1)),
    priceOfStability: priceOf(outcomes[0]),
    bidders: bidderNames.map((name, at) => ({
      name,
      type: namedBids(types[at]!, goodNames),
      choices: form.choices[at]!.length,
    })),
    outcomes: outcomes.map(({ welfare, count, checked, example }) => ({
      welfare,
      count,
      awards: checked.flatMap((hers, at) => awardsIn(hers, at, market)),
      example: example.map((declared, at) => ({
        bidder: bidderNames[at]!,
        declared: namedBids(declared, goodNames),
        lied: !sameBids(declared, types[at]!),
        risk: checked[at]!.risk,
      })),
    })),
  };
  return { result, equilibria: outcomes.map(({ example }) => example), form };
}

/** The game's equilibria, or why it cannot be solved whole. */
export async function solveGame(
  plan: EquilibriaPlan,
  { signal, onProfiles }: Watcher,
): Promise<Found<MethodResult<ExhaustiveResult>> | DynamicsResult['reason']> {
  const { market, mechanism, scenario, grid, maxProfiles } = plan;
  const profiles = countProfiles(market, grid, maxProfiles);
  if (profiles > maxProfiles) return 'profiles';
  const runs = runsPerProfile(plan);
  if (runs === Infinity) return 'coins';
  if (profiles * runs > maxProfiles) return 'profiles';

  const form = new NormalForm(market, verifierFor(scenario.verifier), grid);
  let done = 0;
  function tabulateBatch(): boolean {
    const to = Math.min(profiles, done + Math.ceil(RUNS_PER_BATCH / runs));
    if (!inBatch(mechanism, () => form.tabulate(form.verifier.watching(mechanism), done, to)))
      return false;
    done = to;
    onProfiles?.(done, profiles);
    return done < profiles;
  }
  await pace(tabulateBatch, signal, mayBlock(mechanism));
  if (done < profiles) return 'coins';

  if (!quickOptimum(market)) await loadSolver();
  return equilibriaOf(form, solve(market).value);
}
