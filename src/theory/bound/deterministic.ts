// Deterministic truthful rules as an integer program: one 0/1 column for each bid of each profile.
import type { Awards } from '../../market/auction.js';
import type { Family } from '../../market/family.js';
import type { VerifierSettings } from '../../market/scenario.js';
import { maximise, type Column, type Row } from '../../mechanisms/solver/highs.js';
import { auditUtility } from '../../verifier/verifier.js';
import { SHARE_SCALE, TIGHT, deviations, type Profile } from './profiles.js';

export interface DeterministicRule {
  readonly awards: readonly Awards[];
  /** Its welfare over the optimum, in each profile. */
  readonly shares: readonly number[];
}

export class TruthfulRules {
  /** By profile, then bidder, then bid. */
  private readonly columnOf: number[][][];
  private readonly shareOf: number[] = [];
  private readonly rows: Row[] = [];

  constructor(
    family: Family,
    private readonly profiles: readonly Profile[],
    verifier: VerifierSettings,
  ) {
    this.columnOf = profiles.map(({ market, optimum }) => {
      const users: number[][] = market.supply.map(() => []);
      const columns = market.bids.map((bids) =>
        bids.map(({ goods, value }) => {
          for (const good of goods) users[good]!.push(this.shareOf.length);
          return this.shareOf.push(value / optimum) - 1;
        }),
      );
      for (const own of columns) this.rows.push({ columns: own, upper: 1 });
      users.forEach((using, good) =>
        this.rows.push({ columns: using, upper: market.supply[good] }),
      );
      return columns;
    });
    // If the lie wins a bid that she could keep, the truth must win one at least as good.
    for (const { bidder, type, declared, truth, lie } of deviations(family, profiles)) {
      declared.forEach((award, at) => {
        const utility = auditUtility(verifier, { type, declared, award });
        if (!(utility > 0)) return;
        const asGood = this.columnOf[truth]![bidder]!.filter(
          (_, own) => type[own]!.value >= utility,
        );
        const columns = [this.columnOf[lie]![bidder]![at]!, ...asGood];
        this.rows.push({
          columns,
          weights: columns.map((_, place) => (place === 0 ? 1 : -1)),
          upper: 0,
        });
      });
    }
  }

  /** The rule with the highest weighted sum of shares, among those whose shares all reach `floor`. */
  bestFor(weights: readonly number[], floor = 0): DeterministicRule {
    const gains = this.columnOf.flatMap((columns, at) =>
      columns.flat().map((column) => weights[at]! * this.shareOf[column]! * SHARE_SCALE),
    );
    return this.solve(gains, { gain: 0, upper: 1, integer: false }, floor);
  }

  /** The rule whose worst share is highest. Of those, one that wastes least elsewhere. */
  best(): DeterministicRule {
    const { shares } = this.solve([], { gain: SHARE_SCALE, upper: 1, integer: false }, 0);
    const worst = shares.reduce((least, share) => Math.min(least, share));
    return this.bestFor(
      shares.map(() => 1),
      worst * (1 - 1e-10),
    );
  }

  /** `worstShare` is one more column, which no profile's share may fall below. */
  private solve(gains: readonly number[], worstShare: Column, floor: number): DeterministicRule {
    const last = this.shareOf.length;
    const shareRows = this.columnOf.flatMap((byBidder): Row[] => {
      const columns = byBidder.flat();
      if (columns.length === 0) return [];
      const weights = [
        ...columns.map((column) => this.shareOf[column]! * SHARE_SCALE),
        -SHARE_SCALE,
      ];
      return [{ columns: [...columns, last], weights, lower: 0 }];
    });
    const columns = [
      ...this.shareOf.map((_, at) => ({ gain: gains[at] ?? 0, upper: 1, integer: true })),
      worstShare,
    ];
    const rows = [...this.rows, ...shareRows, { columns: [last], lower: floor }];
    const { values } = maximise({ columns, rows }, TIGHT);
    const isSet = (column: number): boolean => values[column]! > 0.5;
    return {
      awards: this.columnOf.map((byBidder) =>
        byBidder.map((own) => (own.some(isSet) ? own.findIndex(isSet) : null)),
      ),
      shares: this.columnOf.map((byBidder, at) =>
        this.profiles[at]!.optimum === 0
          ? 1
          : byBidder
              .flat()
              .reduce((share, column) => share + (isSet(column) ? this.shareOf[column]! : 0), 0),
      ),
    };
  }
}
