import type { Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { DeclarationSpace } from '../market/model/declarations.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Rules } from '../market/scenario/scenario.js';
import type { Domain, DrawnMarket, MarketDraw } from './generation/domain.js';
import type { LieCatalogue } from './lies/catalogue.js';

/** Every declaration on some values, by number. Declaring nothing is left out: it wins nothing. */
export interface DeclarationGrid {
  readonly size: number;
  at(index: number): Bids;
}

/** The ways in which the markets of a grid differ beyond their types, by number. */
export interface Variants {
  readonly size: number;
  at(index: number): Partial<Market>;
}

/** All that differs between kinds of market. The audit, agents, arena and screen ask only this. */
export interface MarketKind {
  readonly name: string;
  /** The rules under which its generated markets are played, unless the user says otherwise. */
  readonly rules?: Partial<Rules>;
  /** Where its generated markets differ in size from auctions, unless the user says otherwise. */
  usualDomain?(isGrid: boolean): Partial<Domain>;
  /** How many times as long as in an auction one lie takes. Default budgets are cut by it. */
  readonly slowness: number;
  recognises(market: Market | DeclarationSpace): boolean;
  /** What is hers to choose. Without values, she has finitely many declarations. */
  readonly chooses: Readonly<Record<'values' | 'sets' | 'bundles', boolean> & { units?: boolean }>;
  valuation(type: Bids, space: DeclarationSpace): Valuation;
  /** The nearest declaration that is allowed. */
  legalise(draft: Bids, space: DeclarationSpace): Bids;
  /** Why a well-formed list may not be declared, if so. */
  objectionTo(declared: Bids, space: DeclarationSpace): string | undefined;
  /** Could this bidder truly hold this declaration? */
  isType(bids: Bids, market: Market, bidder: number): boolean;
  readonly lies: LieCatalogue;
  drawMarket(draw: MarketDraw): DrawnMarket;
  /** `blank` with these types, in a grid on these values. */
  marketWith(types: readonly Bids[], blank: Market, values: readonly number[]): Market;
  variants?(blank: Market): Variants;
  declarations(space: DeclarationSpace, values: readonly number[]): DeclarationGrid;
  /** Candidates for the shrinker, which checks that they are valid and that they still pay. */
  simplerMarkets(deviation: Deviation): Iterable<Deviation>;
  simplerLies(deviation: Deviation): Iterable<Deviation>;
}
