// What it takes for lists of values to be declarations, and true types.
import { powerOfTwoAbove } from '../../market/model/auction.js';
import { compareBundles, range, sum } from '../../market/model/bids.js';
import type { CertifiedSetting, CertificateTerms } from './certificate.js';
import { isInside, valueOf, type List } from './lists.js';
import type { Inequality, Sum, Systems } from './systems.js';

export class Conditions {
  constructor(
    private readonly systems: Systems,
    private readonly maxBids: number,
    private readonly setting: CertifiedSetting,
    private readonly terms: CertificateTerms,
  ) {}

  declared(profile: readonly List[]): Inequality[] {
    const {
      terms: { values, form },
      setting: { scores, wants = [1] },
    } = this;
    const most = Math.max(...wants);
    const bound = scores && powerOfTwoAbove(sum(scores.slice(0, most)));
    const rows = bound
      ? this.between(1, bound, bound)
      : values
        ? this.between(1, values[0], 2 * most * values[1])
        : [];
    profile.forEach(({ sets, values: fixed, fitsForm }, bidder) => {
      if (!fitsForm) rows.push(this.systems.rowOf([[0, -1]], false));
      const spent = sets.map((_, rank) => [valueOf(bidder, rank, this.maxBids), -1] as const);
      if (form?.points && !fixed)
        rows.push(this.systems.rowOf([[0, form.points], ...spent], false));
      sets.forEach((set, rank) => {
        const own = valueOf(bidder, rank, this.maxBids);
        if (fixed) rows.push(...this.between(own, fixed[rank]!, fixed[rank]!));
        else if (values) rows.push(...this.between(own, ...values));
        if (rank > 0)
          rows.push(
            this.systems.rowOf(
              [
                [own - 1, 1],
                [own, -1],
              ],
              compareBundles(sets[rank - 1]!, set) > 0,
            ),
          );
      });
    });
    return rows;
  }

  /** Monotone, and within μ. */
  truthful({ sets }: List, bidder: number): Inequality[] {
    const own = valueOf(bidder, 0, this.maxBids);
    const best = range(Math.min(sets.length, this.setting.wants?.[bidder] ?? 1));
    const sums = sets.flatMap((outer, rank) =>
      sets.flatMap((inner, other): Sum[] =>
        isInside(inner, outer)
          ? [
              [
                [own + rank, 1],
                [own + other, -1],
              ],
            ]
          : [],
      ),
    );
    sums.push([[1, 1], ...best.map((rank) => [own + rank, -1] as const)]);
    return sums.map((each) => this.systems.rowOf(each, false));
  }

  private between(variable: number, low: number, high: number): Inequality[] {
    const sums: Sum[] = [
      [
        [variable, 1],
        [0, -low],
      ],
      [
        [variable, -1],
        [0, high],
      ],
    ];
    return sums.map((each) => this.systems.rowOf(each, false));
  }
}
