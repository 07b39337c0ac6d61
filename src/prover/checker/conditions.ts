// What it takes for lists of values to be declarations, and true types.
import { powerOfTwoAbove } from '../../market/model/auction.js';
import { compareBundles, range, sum } from '../../market/model/bids.js';
import type { CertifiedSetting, CertificateTerms } from './certificate.js';
import { isInside, valueOf, type List } from './lists.js';
import type { Inequality, Sum, Systems } from './systems.js';

const [ONE, BOUND] = [0, 1];

const difference = (a: number, b: number): Sum => [
  [a, 1],
  [b, -1],
];

export class Conditions {
  constructor(
    private readonly systems: Systems,
    private readonly maxBids: number,
    private readonly setting: CertifiedSetting,
    private readonly terms: CertificateTerms,
  ) {}

  declared(profile: readonly List[]): Inequality[] {
    const { values, form } = this.terms;
    const { scores, wants = [1] } = this.setting;
    const most = Math.max(...wants);
    const bound = scores && powerOfTwoAbove(sum(scores.slice(0, most)));
    const rows = bound
      ? this.between(BOUND, bound, bound)
      : values
        ? this.between(BOUND, values[0], 2 * most * values[1])
        : [];
    profile.forEach(({ sets, values: fixed, fitsForm }, bidder) => {
      if (!fitsForm) rows.push(this.atLeastZero([ONE, -1]));
      const spent = sets.map((_, rank) => [valueOf(bidder, rank, this.maxBids), -1] as const);
      if (form?.points && !fixed) rows.push(this.atLeastZero([ONE, form.points], ...spent));
      sets.forEach((set, rank) => {
        const own = valueOf(bidder, rank, this.maxBids);
        if (fixed) rows.push(...this.between(own, fixed[rank]!, fixed[rank]!));
        else if (values) rows.push(...this.between(own, ...values));
        if (rank === 0) return;
        // Bids of equal value are listed in the order of their sets.
        const isStrict = compareBundles(sets[rank - 1]!, set) > 0;
        rows.push(this.systems.rowOf(difference(own - 1, own), isStrict));
      });
    });
    return rows;
  }

  /** Monotone, and within μ. */
  truthful({ sets }: List, bidder: number): Inequality[] {
    const own = valueOf(bidder, 0, this.maxBids);
    const best = range(Math.min(sets.length, this.setting.wants?.[bidder] ?? 1));
    const monotone = sets.flatMap((outer, rank) =>
      sets.flatMap((inner, other) =>
        isInside(inner, outer) ? this.atLeastZero(...difference(own + rank, own + other)) : [],
      ),
    );
    const spent = best.map((rank) => [own + rank, -1] as const);
    return [...monotone, this.atLeastZero([BOUND, 1], ...spent)];
  }

  private between(variable: number, low: number, high: number): Inequality[] {
    return [
      this.atLeastZero([variable, 1], [ONE, -low]),
      this.atLeastZero([variable, -1], [ONE, high]),
    ];
  }

  private atLeastZero(...terms: Sum): Inequality {
    return this.systems.rowOf(terms, false);
  }
}
