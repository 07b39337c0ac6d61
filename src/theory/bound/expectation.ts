// Rules that are truthful in expectation, as a linear program over each profile's allocations. Only
// lies that no outcome could expose are constrained, so the best ratio is a lower bound.
import { declaredWelfare, type Awards, type Market } from '../../market/model/auction.js';
import type { Bids } from '../../market/model/bids.js';
import { Stock } from '../../market/model/stock.js';
import type { Family } from '../../market/scenario/family.js';
import type { SolverRow } from '../../market/terms/term.js';
import { maximise } from '../../mechanisms/solver/highs.js';
import { lastingUtility, risksExpulsion } from '../../verifier/utility.js';
import type { Verifier } from '../../verifier/verifier.js';
import { SHARE_SCALE, TIGHT, profilePairs, type TypeProfile, type RuleTable } from './profiles.js';

// In units of her top value. A larger fine deters no better, and would overflow the solver.
const GREATEST_LOSS = 1e8;

function allocationsOf(market: Market): Awards[] {
  const { bids } = market;
  const stock = new Stock(market);
  const found: Awards[] = [];
  function extend(awards: Awards): void {
    const own = bids[awards.length];
    if (!own) return void found.push(awards);
    own.forEach((bid, index) => {
      if (!stock.fits(bid)) return;
      stock.take(bid);
      extend([...awards, index]);
      stock.putBack(bid);
    });
    extend([...awards, null]);
  }
  extend([]);
  return found;
}

export function bestRuleInExpectation(
  family: Family,
  profiles: readonly TypeProfile[],
  verifier: Verifier,
): { table: RuleTable; share: number } {
  let next = 1;
  // Column 0 is the worst share.
  const allocations = profiles.map(({ market }) =>
    allocationsOf(market).map((awards) => ({ awards, column: next++ })),
  );
  const rows: SolverRow[] = allocations.flatMap((own, at) => {
    const { market, optimum } = profiles[at]!;
    const columns = own.map(({ column }) => column);
    const shares = own.map(({ awards }) =>
      optimum === 0 ? 1 : declaredWelfare(market, awards) / optimum,
    );
    return [
      { columns, lower: 1, upper: 1 },
      {
        columns: [0, ...columns],
        weights: [-1, ...shares].map((share) => share * SHARE_SCALE),
        lower: 0,
      },
    ];
  });
  for (const { bidder, valuation, declared, truth, lie } of profilePairs(family, profiles)) {
    const { type, ceiling } = valuation;
    if (type.length === 0 || risksExpulsion(verifier, declared, valuation)) continue;
    const terms = (profile: number, bids: Bids, sign: number): [number, number][] =>
      allocations[profile]!.map(({ awards, column }) => {
        const award = bids[awards[bidder] ?? -1] ?? null;
        const utility =
          lastingUtility(verifier, [{ valuation, declared: bids, award }], 0) / ceiling;
        return [column, sign * SHARE_SCALE * Math.max(-GREATEST_LOSS, utility)];
      });
    const used = [...terms(truth, type, 1), ...terms(lie, declared, -1)].filter(
      ([, weight]) => weight !== 0,
    );
    rows.push({
      columns: used.map(([column]) => column),
      weights: used.map(([, weight]) => weight),
      lower: 0,
    });
  }
  const columns = Array.from({ length: next }, (_, column) => ({
    gain: column === 0 ? SHARE_SCALE : 0,
    upper: 1,
    integer: false,
  }));
  const { values } = maximise({ columns, rows }, TIGHT);
  return {
    share: values[0]!,
    table: allocations.map((own) =>
      own.flatMap(({ awards, column }) =>
        values[column]! > 1e-10 ? [{ chance: values[column]!, awards }] : [],
      ),
    ),
  };
}
