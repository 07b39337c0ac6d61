import type { Market } from '../market/model/auction.js';
import { bestFirst, monotone, sameBids, type Bids } from '../market/model/bids.js';
import {
  declarationSpaceOf,
  typeSpaceOf,
  type DeclarationSpace,
} from '../market/model/declarations.js';
import { honestUnder, type Form } from '../market/model/form.js';
import type { Valuation } from '../market/model/valuation.js';
import { marketOf } from '../market/scenario/family.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Declarations, Knowledge, Scenario } from '../market/scenario/scenario.js';
import { courses, rankedCourses } from './courses.js';
import { freeBids } from './free-bids.js';
import { hasValuesIn, type Domain } from './generation/domain.js';
import type { MarketKind } from './kind.js';
import { withKnownSets } from './known-sets.js';
import { rivalBidsOf } from './lies/aim.js';
import type { LiarView } from './lies/catalogue.js';
import { matching } from './matching.js';
import { quantities } from './quantities.js';
import { rankings } from './rankings.js';
import { withForm } from './with-form.js';

/** The first that recognises a market is its kind. */
const KINDS = [rankedCourses, courses, quantities, matching, rankings, freeBids].map((unknown) => ({
  unknown,
  known: withKnownSets(unknown),
}));

export function kindOf(market: Market | DeclarationSpace): MarketKind {
  let at = 0;
  while (!KINDS[at]!.unknown.recognises(market)) at++;
  return underForm(market.knownSets ? KINDS[at]!.known : KINDS[at]!.unknown, market.form);
}

const WITH_FORM = new Map(
  KINDS.flatMap(({ unknown, known }) =>
    [unknown, known].map((kind) => [kind, withForm(kind)] as const),
  ),
);

function underForm(kind: MarketKind, form: Form | undefined): MarketKind {
  return form ? WITH_FORM.get(kind)! : kind;
}

/** Where a kind comes with values and with rankings, `declarations` says which. */
export function kindNamed(
  name: string,
  knowledge: Knowledge = 'unknown',
  declarations: Declarations = 'bids',
): MarketKind {
  const named = KINDS.filter(({ unknown }) => unknown.name === name);
  const meant = named.find(({ unknown }) => unknown.chooses.values === (declarations === 'bids'));
  return (meant ?? named[0]!)[knowledge];
}

/** The kind of market that a domain holds. */
export function kindFor({ kind, declarations, knowledge, form }: Domain): MarketKind {
  return underForm(
    kindNamed(kind ?? (declarations === 'bids' ? 'auction' : 'rankings'), knowledge, declarations),
    form,
  );
}

export function valuationOf(
  market: Market,
  bidder: number,
  type: Bids = market.bids[bidder]!,
): Valuation {
  return kindOf(market).valuation(type, typeSpaceOf(market, bidder));
}

const markets = new WeakMap<Scenario, Market>();

/** For a view, which has a round's record but not its market. */
export function valuationIn(scenario: Scenario, bidder: number, type: Bids): Valuation {
  if (!markets.has(scenario)) markets.set(scenario, marketOf(scenario));
  return valuationOf(markets.get(scenario)!, rosterOf(scenario).ownerOf(bidder), type);
}

export function legalise(draft: Bids, space: DeclarationSpace): Bids {
  return kindOf(space).legalise(draft, space);
}

/** The nearest list that could be a type: it is allowed, and no set is valued below a part of it. */
export function nearestType(draft: Bids, space: DeclarationSpace): Bids {
  return legalise(monotone(legalise(draft, space)), space);
}

/** Could the bidder truly hold this type, in a market of the domain? */
export function isTypeIn(
  domain: Pick<Domain, 'values'>,
  type: Bids,
  market: Market,
  bidder: number,
): boolean {
  return hasValuesIn(domain, type) && kindOf(market).isType(type, market, bidder);
}

/** Why a well-formed list may not be declared, if so. The truth always may. */
export function objectionTo(
  declared: Bids,
  type: Bids,
  space: DeclarationSpace,
): string | undefined {
  const bids = bestFirst(declared);
  if (sameBids(bids, type) || sameBids(bids, honestUnder(space.form, type))) return undefined;
  if (!space.quantities && bids.some(({ units }) => units))
    return 'it has units, but no true bid in this market has; write one as goods: {name: 1}';
  if (bids.length <= space.maxBids || space.form?.length)
    return kindOf(space).objectionTo(bids, space);
  return `it has ${bids.length} bids, but maxBids is ${space.maxBids}; raise it under "public"`;
}

/** What `bidder` knows when she sees the others' bids in `auction`. */
export function liarViewOf(
  auction: Market,
  bidder: number,
  space = declarationSpaceOf(auction, bidder),
  drawValue?: LiarView['drawValue'],
): LiarView {
  const rivalBids = rivalBidsOf(auction, bidder);
  return { space, lies: kindOf(space).lies, rivalBids, valueBound: auction.valueBound, drawValue };
}
