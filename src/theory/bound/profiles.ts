import { valuationOf } from '../../kinds/registry.js';
import type { Awards, Market } from '../../market/model/auction.js';
import { range, type Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import { marketAt, profileCount, typeIndices, type Family } from '../../market/scenario/family.js';
import { solve } from '../../mechanisms/solver/solve.js';

export const RULE_CLASSES = ['deterministic', 'universal', 'expectation'] as const;
export type RuleClass = (typeof RULE_CLASSES)[number];

export interface TypeProfile {
  readonly types: readonly number[];
  readonly market: Market;
  readonly optimum: number;
}

export interface WeightedAllocation {
  readonly chance: number;
  readonly awards: Awards;
}

/** For each profile, a lottery. In a `universal` rule, the i-th lots form one deterministic rule. */
export type RuleTable = readonly (readonly WeightedAllocation[])[];

export function profilesOf(family: Family): TypeProfile[] {
  return range(profileCount(family)).map((number) => {
    const types = typeIndices(family, number);
    const market = marketAt(family, types);
    return { types, market, optimum: solve(market).value };
  });
}

/** A bidder of profile `truth` declares as she does in profile `lie`. */
export interface ProfilePair {
  readonly bidder: number;
  readonly valuation: Valuation;
  readonly declared: Bids;
  readonly truth: number;
  readonly lie: number;
}

export function* profilePairs(
  { domains }: Family,
  profiles: readonly TypeProfile[],
): Generator<ProfilePair> {
  // The last bidder's type varies fastest in a profile's number.
  let stride = 1;
  for (let bidder = domains.length - 1; bidder >= 0; bidder--) {
    for (const [truth, { types, market }] of profiles.entries()) {
      const [own, valuation] = [types[bidder]!, valuationOf(market, bidder)];
      for (const [other, declared] of domains[bidder]!.entries()) {
        const lie = truth + (other - own) * stride;
        if (other !== own) yield { bidder, valuation, declared, truth, lie };
      }
    }
    stride *= domains[bidder]!.length;
  }
}

/** Shares of the optimum are scaled up, since the solver's tolerances are absolute. */
export const SHARE_SCALE = 1024;

export const TIGHT = {
  mip_feasibility_tolerance: 1e-9,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
};
