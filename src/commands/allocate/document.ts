import type { Estimate } from '../../market/chance/expectation.js';

interface Won {
  readonly bidder: string;
  readonly goods: readonly string[];
  /** Parallel to `goods`; only with quantities. */
  readonly units?: readonly number[];
  readonly value: number;
}

/** How one allocation serves a ranking market. */
export interface Placement {
  /** How many got their first, second, … choice. */
  readonly rankProfile: readonly number[];
  readonly unplaced: readonly string[];
  /** In all. Those of `spare` may add up to more, since goods of one group share its places. */
  readonly sparePlaces: number;
  readonly spare: readonly { readonly good: string; readonly places: number }[];
  /** How many bidders lost a good that they prefer, or its group's place, to a strictly lower priority. */
  readonly justifiedEnvy: number;
  /** For each of them, the best such good. With `group`, it has room, and `holder` has the place. */
  readonly envy: readonly {
    readonly bidder: string;
    readonly good: string;
    readonly holder: string;
    readonly group?: string;
  }[];
}

export interface AllocationResult extends Partial<Placement> {
  /** In a ranking, `rank` is 1 for her first choice. */
  readonly awards: readonly (Won & { readonly rank?: number })[];
  /** If chance decided, the seed that draws this allocation again. */
  readonly seed?: number;
  /** The market has priorities, and this built-in rule reads none. */
  readonly ignoresPriorities?: true;
  /** On this seed's coins. */
  readonly welfare: number;
  readonly expectedWelfare: Estimate;
  /** Each bidder's chance of winning anything, if the rule asked for coins. */
  readonly chances?: readonly ({ readonly bidder: string } & Estimate)[];
  /** The same for each award that she may win. It is exact if `expectedWelfare` is. */
  readonly lottery?: readonly (Won & { readonly chance: number })[];
  readonly steps?: readonly string[];
}
