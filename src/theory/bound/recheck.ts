// Checks a rule table from the definitions. It shares nothing with the programs that made it.
import { utilityOf, type Outcome } from '../../audit/outcome.js';
import { valuationOf } from '../../kinds/registry.js';
import { awardedBids, declaredWelfare, ratioOf } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import { risksExpulsion } from '../../verifier/utility.js';
import type { Verifier } from '../../verifier/verifier.js';
import type { WeightedAllocation, TypeProfile, RuleClass, RuleTable } from './profiles.js';

const SOLVER_SLACK = 1e-7;

function insist(holds: boolean, what: string): void {
  if (!holds) throw new Error(`the solver’s rule failed its re-check: ${what}`);
}

function checkFeasible({ market }: TypeProfile, allocations: readonly WeightedAllocation[]): void {
  insist(
    Math.abs(sum(allocations.map(({ chance }) => chance)) - 1) < SOLVER_SLACK,
    'its chances do not add up to 1',
  );
  for (const { awards } of allocations) {
    const sold = awardedBids(market, awards).flatMap(
      (bid) => bid?.goods.map((good, at) => ({ good, units: bid.units?.[at] ?? 1 })) ?? [],
    );
    const limits = market.supply.map((capacity, good) => ({ goods: [good], capacity }));
    for (const { goods, capacity } of [...limits, ...(market.groups ?? [])]) {
      const used = sum(sold.map(({ good, units }) => (goods.includes(good) ? units : 0)));
      insist(used <= capacity, 'it oversells');
    }
  }
}

function outcomeOf(
  { market }: TypeProfile,
  bidder: number,
  allocations: readonly WeightedAllocation[],
): Outcome {
  const shares = allocations.map(({ chance, awards }) => ({
    chance,
    award: awardedBids(market, awards)[bidder]!,
  }));
  return { declared: market.bids[bidder]!, shares };
}

function checkTruthful(
  profiles: readonly TypeProfile[],
  table: RuleTable,
  isLottery: boolean,
  verifier: Verifier,
): void {
  profiles.forEach((truth, at) =>
    profiles.forEach((lie, other) => {
      const changed = truth.types.flatMap((index, bidder) =>
        index === lie.types[bidder] ? [] : bidder,
      );
      if (changed.length !== 1) return;
      const honest = outcomeOf(truth, changed[0]!, table[at]!);
      const lying = outcomeOf(lie, changed[0]!, table[other]!);
      const valuation = valuationOf(truth.market, changed[0]!);
      if (isLottery && risksExpulsion(verifier, lying.declared, valuation)) return;
      const slack = isLottery ? SOLVER_SLACK * valuation.ceiling : 0;
      insist(
        utilityOf(valuation, lying, verifier) <= utilityOf(valuation, honest, verifier) + slack,
        'a lie pays',
      );
    }),
  );
}

/** The rule's ratio in each profile. Throws unless it is feasible, and truthful in its class. */
export function recheck(
  profiles: readonly TypeProfile[],
  table: RuleTable,
  ruleClass: RuleClass,
  verifier: Verifier,
): number[] {
  profiles.forEach((profile, at) => checkFeasible(profile, table[at]!));
  if (ruleClass === 'expectation') checkTruthful(profiles, table, true, verifier);
  else {
    for (const part of table[0]!.keys()) {
      const rule = table.map((allocations) => [{ chance: 1, awards: allocations[part]!.awards }]);
      checkTruthful(profiles, rule, false, verifier);
    }
  }
  return profiles.map(({ market, optimum }, at) =>
    ratioOf(
      optimum,
      sum(table[at]!.map(({ chance, awards }) => chance * declaredWelfare(market, awards))),
    ),
  );
}
