// A universally truthful rule is a lottery over deterministic truthful ones. There are too many to
// list, so it is solved as a game: an adversary weighs the profiles, and we add our best reply.
import { range } from '../../market/bids.js';
import { maximise } from '../../mechanisms/solver/highs.js';
import type { DeterministicRule, TruthfulRules } from './deterministic.js';
import { SHARE_SCALE, TIGHT, type RuleTable } from './profiles.js';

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

export function bestUniversalRule(
  truthful: TruthfulRules,
  profileCount: number,
): { table: RuleTable; share: number } {
  const profiles = range(profileCount);
  const rules: DeterministicRule[] = [truthful.bestFor(profiles.map(() => 1))];
  for (;;) {
    const adversary = maximin(
      rules.map(({ shares }) => shares.map((share) => Math.max(0, 1 - share))),
    );
    const reply = truthful.bestFor(adversary.mix);
    const earned = reply.shares.reduce((total, share, at) => total + share * adversary.mix[at]!, 0);
    if (earned <= 1 - adversary.value + 1e-9) break;
    rules.push(reply);
  }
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
