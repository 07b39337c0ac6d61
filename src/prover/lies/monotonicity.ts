// Theorem 2, for all values at once. With her own values projected out, each list leaves two regions
// over the rivals' values and one number t: "she can win T by declaring at most t", and "she values U
// at t or more, yet the truth brings her less". A lie gains her more worth, unexposed, just where the
// two meet for some U inside T. So the lists are read once each, not in pairs.
import { range } from '../../market/model/bids.js';
import type { BidLists, List } from '../domain.js';
import type { Cone } from '../geometry/space.js';
import { TripleMemo } from '../geometry/memos.js';
import { AT_LEAST_ZERO, POSITIVE, type Signs } from '../geometry/vectors.js';
import type { ListChoice, Outlook, Outlooks } from './outlooks.js';
import { EMPTY, Unions } from './unions.js';

/** A union for each rank of the list. */
interface Regions {
  readonly wins: readonly number[];
  readonly misses: readonly number[];
}

export class Monotonicity {
  private readonly unions: Unions;
  private readonly regions: (Regions | undefined)[] = [];
  private readonly shadows: Cone[] = [];
  private readonly shadowOf = new TripleMemo();
  /** For each set, those inside it. */
  private readonly subsets: readonly (readonly number[])[];

  /** Unless `isChecked`, she may declare anything for what she wins. */
  constructor(
    private readonly domain: BidLists,
    private readonly outlooks: Outlooks,
    private readonly isChecked: boolean,
    spend: (work: number) => void,
  ) {
    this.unions = new Unions(domain.space, spend);
    const sets = range(domain.sets.length);
    this.subsets = sets.map((outer) => sets.filter((inner) => domain.contains(outer, inner)));
  }

  /** The choice's trees must have no coins. */
  holds(choice: ListChoice): boolean {
    const { unions, subsets } = this;
    const wins = subsets.map(() => EMPTY);
    const misses = wins.slice();
    for (let at = 0; at < choice.menu.length; at++) {
      const list = choice.menu[at]!;
      const outlook = this.outlooks.of(choice, at);
      const regions = (this.regions[outlook.id] ??= this.regionsOf(outlook, choice.bidder, list));
      for (let rank = 0; rank < list.sets.length; rank++) {
        const set = list.sets[rank]!;
        wins[set] = unions.unite(wins[set]!, regions.wins[rank]!);
        if (list.size <= choice.maxSetSize)
          misses[set] = unions.unite(misses[set]!, regions.misses[rank]!);
      }
    }
    return subsets.every((inside, won) =>
      inside.every((set) => !unions.overlap(misses[set]!, wins[won]!)),
    );
  }

  private regionsOf({ lotteries }: Outlook, bidder: number, list: List): Regions {
    const { domain } = this;
    const threshold = domain.variable(domain.setting.bidders, 0);
    const values = list.sets.map((_, rank) => domain.variable(bidder, rank));
    const wins = values.map((): Cone[] => []);
    const misses = values.map((): Cone[] => []);
    for (const { cone, chances } of lotteries) {
      const won = values.findIndex((value) => chances[value] === 1);
      if (won >= 0) {
        const cheaply = this.isChecked
          ? this.where(cone, threshold, AT_LEAST_ZERO, values[won]!)
          : cone;
        wins[won]!.push(this.shadow(cheaply!, bidder));
      }
      const type = won === 0 ? undefined : domain.truthful(cone, bidder, list);
      for (const [rank, value] of values.slice(0, won < 0 ? undefined : won).entries()) {
        const worse = won < 0 ? type : this.where(type, value, POSITIVE, values[won]!);
        const missed = this.isChecked ? this.where(worse, value, AT_LEAST_ZERO, threshold) : worse;
        if (missed) misses[rank]!.push(this.shadow(missed, bidder));
      }
    }
    const unite = (cones: readonly Cone[]): number => this.unions.of(cones);
    return { wins: wins.map(unite), misses: misses.map(unite) };
  }

  /** Where a − b has one of the signs. */
  private where(cone: Cone | undefined, a: number, signs: Signs, b: number): Cone | undefined {
    const { space } = this.domain;
    return space.restrict(cone, space.difference(a, b), signs);
  }

  /** The cone with her own values projected out. */
  private shadow(cone: Cone, bidder: number): Cone {
    const { domain } = this;
    let at = this.shadowOf.get(cone.id, bidder, 0);
    if (at < 0) {
      const shadow = range(domain.setting.maxBids).reduceRight(
        (left, rank) => domain.space.eliminate(left, domain.variable(bidder, rank)),
        cone,
      );
      at = this.shadowOf.set(cone.id, bidder, 0, this.shadows.push(shadow) - 1);
    }
    return this.shadows[at]!;
  }
}
