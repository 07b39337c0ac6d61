// A bidder's declaration graph. Its vertices are her types, and the edge a → b is type a declaring
// b: it weighs what she loses by that, and the verifier removes it if she would be caught.
import {
  certain,
  expectedOutcome,
  gainOver,
  isExposed,
  playFor,
  worthOf,
  type Outcome,
} from '../audit/outcome.js';
import { valuationOf } from '../kinds/registry.js';
import { MAX_BRANCHES, forEachBranch } from '../market/chance/branches.js';
import type { Draws } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Market } from '../market/model/auction.js';
import { range, sum, type Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import { marketAt, profileCount, typeIndices, type Family } from '../market/scenario/family.js';
import type { Rules } from '../market/scenario/scenario.js';
import { InputError, refuseAbove } from '../market/validation/errors.js';
import { exactVerifierFor } from '../verifier/verifier.js';
import { paymentsOrCycle, type Cycle } from './cycles.js';

const MAX_EDGES = 200_000;

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  /** An inspection would expose this lie. */
  readonly caught: boolean;
  /** The lie pays, verifier and all (Proposition 1). */
  readonly negative: boolean;
}

export interface DeclarationGraph {
  readonly bidder: number;
  /** Every bidder's type index; her own entry means nothing. */
  readonly profile: readonly number[];
  /** The fall of the coins, under the notion `universal`. */
  readonly draws: Draws;
  /** One for each of her types, declared truthfully. */
  readonly outcomes: readonly Outcome[];
  readonly valuations: readonly Valuation[];
  /** All of the complete graph's. */
  readonly edges: readonly Edge[];
  /** On the complete graph. If there is none, `payments` would make the rule truthful. */
  readonly cycle?: Cycle;
  readonly payments?: readonly number[];
}

type Scoring = Pick<Rules, 'verifier' | 'notion'>;

function analyse(
  outcomes: readonly Outcome[],
  valuations: readonly Valuation[],
  { notion, ...rules }: Scoring,
): Pick<DeclarationGraph, 'edges' | 'cycle' | 'payments'> {
  const verifier = exactVerifierFor(rules.verifier);
  const honest = valuations.map((valuation, at) => worthOf(valuation, outcomes[at]!));
  const weights = valuations.map((valuation, from) =>
    outcomes.map((other) => honest[from]! - worthOf(valuation, other)),
  );
  const edges = valuations.flatMap((valuation, from) =>
    outcomes.flatMap((other, to) => {
      if (from === to) return [];
      const negative = gainOver(honest[from]!, valuation, other, { verifier, notion }) > 0;
      const caught = isExposed(valuation, other, verifier);
      return { from, to, weight: weights[from]![to]!, caught, negative };
    }),
  );
  const top = valuations.reduce((most, { ceiling }) => Math.max(most, ceiling), 0);
  return { edges, ...paymentsOrCycle(weights, honest, 1e-12 * top) };
}

/** Her types' outcomes against fixed rivals: one lottery each, or one award each for every branch. */
function outcomesAgainst(
  market: Market,
  bidder: number,
  types: readonly Bids[],
  rule: Allocator,
  { notion }: Scoring,
): { outcomes: Outcome[]; draws: Draws }[] {
  const play = playFor(market, bidder, rule);
  const found: { outcomes: Outcome[]; draws: Draws }[] = [];
  if (notion === 'expectation') {
    const outcomes = types.flatMap((type) => expectedOutcome(play, type) ?? []);
    if (outcomes.length === types.length) return [{ outcomes, draws: new Map() }];
  } else {
    const complete = forEachBranch(
      (coins) => types.map((type) => certain(type, play(type, coins))),
      (outcomes, branch) => found.push({ outcomes, draws: branch.draws() }),
    );
    if (complete) return found;
  }
  throw new InputError(
    `a graph needs exact outcomes, but this rule’s coins are continuous or have over ${MAX_BRANCHES} branches`,
  );
}

/** One graph for each of the bidders, each profile of her rivals' types, and each fall of the coins. */
export function declarationGraphs(
  family: Family,
  bidders: readonly number[],
  rule: Allocator,
  scoring: Scoring,
): DeclarationGraph[] {
  const profiles = profileCount(family);
  const refuseIfOver = (edges: number): void =>
    refuseAbove(
      MAX_EDGES,
      edges,
      'the family is too large: its graphs’ edges number',
      'give bidders fewer types, or pick one with --bidder',
    );
  // Before any work: as many as there would be without coins.
  const liesOf = (bidder: number): number => Math.max(1, family.domains[bidder]!.length - 1);
  refuseIfOver(profiles * sum(bidders.map(liesOf)));
  let edges = 0;
  return bidders.flatMap((bidder) =>
    range(profiles).flatMap((number) => {
      const profile = typeIndices(family, number);
      if (profile[bidder] !== 0) return [];
      const types = family.domains[bidder]!;
      const valuations = types.map((type) => valuationOf(family.first, bidder, type));
      const falls = outcomesAgainst(marketAt(family, profile), bidder, types, rule, scoring);
      return falls.map(({ outcomes, draws }) => {
        refuseIfOver((edges += types.length * (types.length - 1)));
        const analysis = analyse(outcomes, valuations, scoring);
        return { bidder, profile, draws, outcomes, valuations, ...analysis };
      });
    }),
  );
}
