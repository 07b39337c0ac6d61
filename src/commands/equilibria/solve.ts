// A small game, solved whole.
import type { PlayedGame, SolvedGame } from '../../equilibria/conclusion.js';
import { NormalForm, countProfiles } from '../../equilibria/normal-form.js';
import { outcomesOf } from '../../equilibria/profile.js';
import { pureEquilibriaOf } from '../../equilibria/pure.js';
import { metered } from '../../market/model/allocator.js';
import { refuseAbove } from '../../market/scenario/family.js';
import { InputError } from '../../market/validation/errors.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { quickOptimum, solve } from '../../mechanisms/solver/solve.js';
import { inBatch } from '../../plugins/guard.js';
import { pace } from '../../tasks/play/pace.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import { verifierFor } from '../../verifier/verifier.js';
import type { EquilibriaPlan, Watcher } from './plan.js';

const RUNS_PER_BATCH = 1024;
// The file is built in memory, and Gambit would not solve a larger one.
const MOST_PAYOFFS_WRITTEN = 12_000_000;

export const TOO_MANY_BRANCHES =
  '--nfg needs exact payoffs, and the rule’s coins have too many branches';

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

/** Before any work is done, refuses a game that is too large for a file. */
export function refuseUnwritable(plan: EquilibriaPlan): void {
  const { market, grid, maxProfiles } = plan;
  const profiles = countProfiles(market, grid, maxProfiles);
  const advice = 'use fewer values (--grid) or bidders, or --knowledge known';
  const whole = '--nfg needs the whole game, whose';
  refuseAbove(
    maxProfiles,
    profiles,
    `${whole} profiles on the grid number`,
    `${advice}, or raise --max-profiles`,
  );
  refuseAbove(
    MOST_PAYOFFS_WRITTEN,
    profiles * market.bids.length,
    `${whole} payoffs number`,
    advice,
  );
  const runs = runsPerProfile(plan);
  if (runs === Infinity) throw new InputError(TOO_MANY_BRANCHES);
  refuseAbove(
    maxProfiles,
    profiles * runs,
    `${whole} profiles times branches of the coins number`,
    'raise --max-profiles',
  );
}

/** The game, or why it cannot be solved whole. */
export async function solveGame(
  plan: EquilibriaPlan,
  { signal, onProgress }: Watcher,
): Promise<SolvedGame | PlayedGame['reason']> {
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
    onProgress?.({ method: 'exhaustive', done, profiles });
    return done < profiles;
  }
  await pace(tabulateBatch, signal, mayBlock(mechanism));
  if (done < profiles) return 'coins';

  if (!quickOptimum(market)) await loadSolver();
  return { method: 'exhaustive', form, optimum: solve(market).value, ...pureEquilibriaOf(form) };
}
