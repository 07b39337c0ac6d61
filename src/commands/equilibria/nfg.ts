// The whole game as a file for Gambit.
import { countProfiles, type NormalForm } from '../../equilibria/normal-form.js';
import { writeNfg } from '../../formats/nfg.js';
import { valuationOf } from '../../kinds/registry.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { InputError, refuseAbove } from '../../market/validation/errors.js';
import { declarationText } from '../../report/rounds.js';
import { EXACT, figure, verifierText } from '../../report/text.js';
import { expelsSurely } from '../../verifier/verifier.js';
import type { EquilibriaPlan } from './plan.js';
import { runsPerProfile } from './solve.js';

/** As a multiple of the most that anybody could win. */
const COST_OF_EXPULSION = 1e6;
// The file is built in memory, and Gambit would not solve a larger one.
const MOST_PAYOFFS_WRITTEN = 12_000_000;

export const TOO_MANY_BRANCHES =
  '--nfg needs exact payoffs, and the rule’s coins have too many branches';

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

/** Gambit has no −∞. Any payoff below 0 keeps the pure equilibria, since declaring nothing gives 0. */
function expulsionIn({ market }: EquilibriaPlan): number {
  const most = Math.max(1, ...market.bids.map((_, at) => valuationOf(market, at).ceiling));
  return -Math.min(1e308, COST_OF_EXPULSION * most);
}

/** What the file holds in place of −∞, if the verifier can expel. */
export function expulsionText(plan: EquilibriaPlan): string | undefined {
  return expelsSurely(plan.scenario.verifier)
    ? `a risk of being expelled is worth ${figure(expulsionIn(plan))} in the file, since Gambit has no infinity`
    : undefined;
}

export function nfgText(plan: EquilibriaPlan, form: NormalForm): string {
  const { scenario, market } = plan;
  const expulsion = expulsionIn(plan);
  const remarks = [
    `Expected utilities under ${verifierText(scenario.verifier)}`,
    "each bidder's first strategy is the truth",
    expulsionText(plan),
  ];
  return writeNfg({
    title: `${scenario.name} under ${nameOf(scenario.mechanism)}`,
    comment: `${remarks.filter(Boolean).join('; ')}.`,
    players: form.choices.map((choices, at) => ({
      name: market.bidderNames[at]!,
      strategies: choices.map((declared) => declarationText(declared, scenario, EXACT)),
    })),
    payoff(profile, bidder) {
      const payoff = form.payoff(profile, bidder);
      return payoff === -Infinity ? expulsion : payoff;
    },
  });
}
