import type { GameSetup } from '../../equilibria/conclusion.js';
import type { NormalForm } from '../../equilibria/normal-form.js';
import { writeNfg } from '../../formats/nfg.js';
import { valuationOf } from '../../kinds/registry.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { declarationText } from '../../report/rounds.js';
import { EXACT, figure, verifierText } from '../../report/text.js';
import { expelsSurely } from '../../verifier/verifier.js';

/** Times the most that anybody could win. */
const COST_OF_EXPULSION = 1e6;

/** Gambit has no −∞. Any payoff below 0 keeps the pure equilibria, since declaring nothing gives 0. */
function expulsionIn({ market }: GameSetup): number {
  const most = Math.max(1, ...market.bids.map((_, at) => valuationOf(market, at).ceiling));
  return -Math.min(1e308, COST_OF_EXPULSION * most);
}

/** What the file holds in place of −∞, if the verifier can expel. */
export function expulsionText(setup: GameSetup): string | undefined {
  return expelsSurely(setup.scenario.verifier)
    ? `a risk of being expelled is worth ${figure(expulsionIn(setup))} in the file, since Gambit has no infinity`
    : undefined;
}

export function nfgText(setup: GameSetup, form: NormalForm): string {
  const { scenario, market } = setup;
  const expulsion = expulsionIn(setup);
  const remarks = [
    `Expected utilities under ${verifierText(scenario.verifier)}`,
    "each bidder's first strategy is the truth",
    expulsionText(setup),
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
