// Deterministic truthful rules as an integer program: one 0/1 column for each bid of each profile.
import type { Awards } from '../../market/model/auction.js';
import type { Family } from '../../market/scenario/family.js';
import type { SolverRow } from '../../market/terms/term.js';
import { maximise, type SolverColumn } from '../../mechanisms/solver/highs.js';
import { BidColumns } from '../../mechanisms/solver/packing.js';
import { lastingUtility } from '../../verifier/utility.js';
import type { Verifier } from '../../verifier/verifier.js';
import { SHARE_SCALE, TIGHT, profilePairs, type TypeProfile } from './profiles.js';

export interface DeterministicRule {
  readonly awards: readonly Awards[];
  /** Its welfare over the optimum, in each profile. */
  readonly shares: readonly number[];
}

// With its probing presolve, HiGHS has called feasible programs of this kind infeasible.
const PROBING = 1 << 15;
const OPTIONS = { ...TIGHT, presolve_rule_off: PROBING };

function choice(gain: number): SolverColumn {
  return { gain, upper: 1, integer: true };
}

export class TruthfulRules {
  /** By profile, then bidder, then bid. */
  private readonly columnOf: number[][][];
  private readonly shareOf: number[] = [];
  private readonly rows: SolverRow[] = [];

  constructor(
    family: Family,
    private readonly profiles: readonly TypeProfile[],
    verifier: Verifier,
  ) {
    this.columnOf = profiles.map(({ market, optimum }) => {
      const first = this.shareOf.length;
      const columns = market.bids.map((bids) =>
        bids.map(({ value }) => this.shareOf.push(value / optimum) - 1),
      );
      const { ofBidders, ofGoods, ofTerms } = new BidColumns(market).rows();
      for (const row of [...ofBidders, ...ofGoods, ...ofTerms])
        this.rows.push({ ...row, columns: row.columns.map((column) => first + column) });
      return columns;
    });
    // If the lie gets her some utility or more, the truth must too. She wins at most one bid, so a
    // row can sum over bids, which binds the relaxation more tightly than a row for each.
    for (const { bidder, valuation, declared, truth, lie } of profilePairs(family, profiles)) {
      const { type } = valuation;
      const utilities = declared.map((award) =>
        lastingUtility(verifier, [{ valuation, declared, award }], 0),
      );
      for (const level of new Set(utilities.filter((utility) => utility > 0))) {
        const lying = this.columnOf[lie]![bidder]!.filter((_, at) => utilities[at]! >= level);
        const honest = this.columnOf[truth]![bidder]!.filter((_, at) => type[at]!.value >= level);
        this.rows.push({
          columns: [...lying, ...honest],
          weights: [...lying.map(() => 1), ...honest.map(() => -1)],
          upper: 0,
        });
      }
    }
  }

  /** The rule with the highest weighted sum of shares, among those whose shares all reach `floor`. */
  bestFor(weights: readonly number[], floor = 0): DeterministicRule {
    const columns = this.columnOf.flatMap((own, at) =>
      own.flat().map((column) => choice(weights[at]! * this.shareOf[column]! * SHARE_SCALE)),
    );
    const floors = this.shareRows().map((row) => ({ ...row, lower: floor * SHARE_SCALE }));
    return this.solve(columns, floor > 0 ? floors : []);
  }

  /** The rule whose worst share is highest. Of those, one that wastes least elsewhere. */
  best(): DeterministicRule {
    // One more column is the worst share, which no profile's may fall below.
    const rule = this.solve(
      [...this.shareOf.map(() => choice(0)), { gain: SHARE_SCALE, upper: 1, integer: false }],
      this.shareRows().map(({ columns, weights }) => ({
        columns: [...columns, this.shareOf.length],
        weights: [...weights, -SHARE_SCALE],
        lower: 0,
      })),
    );
    const worst = Math.min(...rule.shares);
    const evenly = rule.shares.map(() => 1);
    const thrifty = this.bestFor(evenly, worst * (1 - 1e-8));
    return Math.min(...thrifty.shares) >= worst * (1 - 1e-12) ? thrifty : rule;
  }

  /** The scaled share of each profile in which somebody bids. */
  private shareRows(): { columns: number[]; weights: number[] }[] {
    return this.columnOf
      .map((own) => own.flat())
      .filter((columns) => columns.length > 0)
      .map((columns) => ({
        columns,
        weights: columns.map((column) => this.shareOf[column]! * SHARE_SCALE),
      }));
  }

  private solve(
    columns: readonly SolverColumn[],
    moreRows: readonly SolverRow[],
  ): DeterministicRule {
    const rows = [...this.rows, ...moreRows];
    // Where nobody bids there is nothing to choose, and HiGHS refuses an empty program.
    const values = this.shareOf.length > 0 ? maximise({ columns, rows }, OPTIONS).values : [];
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
