// Every pure Nash equilibrium of a tabulated game.
import { welfareOf, type CheckedOutcome } from './checked-outcomes.js';
import type { NormalForm } from './normal-form.js';
import type { Profile } from './profile.js';

export interface EquilibriumOutcome {
  readonly checked: readonly CheckedOutcome[];
  readonly welfare: number;
  /** How many equilibria lead to it. */
  readonly count: number;
  /** The first of them with the fewest liars. */
  readonly example: Profile;
}

export interface PureEquilibria {
  /** The highest welfare first. */
  readonly outcomes: readonly EquilibriumOutcome[];
  readonly includeTruth: boolean;
}

/** Marks the profiles in which this bidder would gain by another choice. */
function markRegrets(form: NormalForm, bidder: number, isUnstable: Uint8Array): void {
  const stride = form.strides[bidder]!;
  const span = stride * form.choices[bidder]!.length;
  for (let block = 0; block < form.profiles; block += span) {
    for (let first = block; first < block + stride; first++) {
      // As in the audit, a gain must exceed a relative 1e-9 of the worth that it comes from.
      let bar = -Infinity;
      for (let profile = first; profile < block + span; profile += stride) {
        const { worth } = form.outcomeAt(profile, bidder);
        bar = Math.max(bar, form.payoff(profile, bidder) - 1e-9 * worth);
      }
      for (let profile = first; profile < block + span; profile += stride) {
        if (form.payoff(profile, bidder) < bar) isUnstable[profile] = 1;
      }
    }
  }
}

export function pureEquilibriaOf(form: NormalForm): PureEquilibria {
  const isUnstable = new Uint8Array(form.profiles);
  form.choices.forEach((_, bidder) => markRegrets(form, bidder, isUnstable));

  const groups = new Map<number, { count: number; example: number; liars: number }>();
  for (let profile = 0; profile < form.profiles; profile++) {
    if (isUnstable[profile]) continue;
    const outcome = form.table[profile]!;
    const liars = form.choices.filter((_, bidder) => form.choiceIn(profile, bidder) > 0).length;
    const group = groups.get(outcome) ?? { count: 0, example: profile, liars };
    if (liars < group.liars) Object.assign(group, { example: profile, liars });
    if (group.count++ === 0) groups.set(outcome, group);
  }
  const outcomes = [...groups].map(([outcome, { count, example }]) => {
    const checked = form.outcomes[outcome]!;
    return { checked, welfare: welfareOf(checked), count, example: form.profileAt(example) };
  });
  return {
    outcomes: outcomes.sort((a, b) => b.welfare - a.welfare || b.count - a.count),
    includeTruth: !isUnstable[0],
  };
}
