// A universally truthful rule is a lottery over deterministic truthful ones. There are too many to
// list, so it is solved as a game: an adversary weighs the profiles, and we add our best reply.
import { range, sum } from '../../market/model/bids.js';
import { maximise } from '../../mechanisms/solver/highs.js';
import type { DeterministicRule, TruthfulRules } from './deterministic.js';
import { SHARE_SCALE, TIGHT, type RuleTable } from './profiles.js';

const GAP = 1e-9;
const SMOOTHING = 0.5;

/** The mix of options that makes the worst of the `payoffs` rows best, and what it guarantees. */
function maximin(payoffs: readonly (readonly number[])[]): { mix: number[]; value: number } {
  const options = range(payoffs[0]!.length);
  const { values } = maximise(
    {
      columns: [
        ...options.map(() => ({ gain: 0, upper: 1, integer: false })),
        { gain: SHARE_SCALE, upper: 1, integer: false },
      ],
      rows: [
        { columns: options, lower: 1, upper: 1 },
        ...payoffs.map((row) => ({
          columns: [...options, options.length],
          weights: [...row, -1].map((payoff) => payoff * SHARE_SCALE),
          lower: 0,
        })),
      ],
    },
    TIGHT,
  );
  return { mix: [...values.subarray(0, options.length)], value: values[options.length]! };
}

function earned({ shares }: DeterministicRule, weights: readonly number[]): number {
  return sum(shares.map((share, at) => share * weights[at]!));
}

/** Deterministic truthful rules among which the best lottery can be formed. */
function enoughRules(truthful: TruthfulRules, profileCount: number): DeterministicRule[] {
  let hardest = range(profileCount).map(() => 1 / profileCount);
  const rules = [truthful.bestFor(hardest)];
  // No lottery guarantees more than the best reply to any one weighting earns.
  let ceiling = earned(rules[0]!, hardest);
  for (;;) {
    const adversary = maximin(
      rules.map(({ shares }) => shares.map((share) => Math.max(0, 1 - share))),
    );
    const toBeat = 1 - adversary.value + GAP;
    // A reply to the adversary's few profiles alone neglects all others, and takes far more rounds
    // than one to a blend with the hardest weighting so far (Wentges smoothing).
    for (const blend of [SMOOTHING, 0]) {
      if (ceiling <= toBeat) return rules;
      const weights = hardest.map((old, at) => blend * old + (1 - blend) * adversary.mix[at]!);
      const reply = truthful.bestFor(weights);
      if (earned(reply, weights) < ceiling) [hardest, ceiling] = [weights, earned(reply, weights)];
      if (earned(reply, adversary.mix) <= toBeat) continue;
      rules.push(reply);
      break;
    }
  }
}

export function bestUniversalRule(
  truthful: TruthfulRules,
  profileCount: number,
): { table: RuleTable; share: number } {
  const profiles = range(profileCount);
  const rules = enoughRules(truthful, profileCount);
  const { mix, value } = maximin(
    profiles.map((profile) => rules.map(({ shares }) => shares[profile]!)),
  );
  const used = rules.flatMap((rule, at) => (mix[at]! > 1e-10 ? [{ rule, chance: mix[at]! }] : []));
  return {
    share: value,
    table: profiles.map((profile) =>
      used.map(({ rule, chance }) => ({ chance, awards: rule.awards[profile]! })),
    ),
  };
}
