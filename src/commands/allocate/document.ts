import type { Estimate } from '../../market/chance/expectation.js';

interface Won {
  readonly bidder: string;
  readonly goods: readonly string[];
  /** Parallel to `goods`; only with quantities. */
  readonly units?: readonly number[];
  readonly value: number;
}

export interface Award extends Won {
  /** In a ranking, 1 for her first choice. */
  readonly rank?: number;
  /** Some of it is not on her list, and counts as 0. */
  readonly unlisted?: true;
  readonly unlistedGoods?: readonly string[];
  /** Some of it was hers beforehand. */
  readonly fixed?: true;
}

/** Who and what is left over, in a market of single goods. */
export interface Placement {
  readonly unplaced: readonly string[];
  /** Those with an empty list, placed or not. */
  readonly unanswered: readonly string[];
  /** How many have something from their own lists, and the most who could. */
  readonly placedAsListed: number;
  readonly couldPlace: number;
  /** In all. Those of `spare` may add up to more, since goods of one group share its places. */
  readonly sparePlaces: number;
  readonly spare: readonly { readonly good: string; readonly places: number }[];
  /** The goods that are not full. `closed` ones have nobody in place of their minimum. */
  readonly short: readonly {
    readonly good: string;
    readonly awarded: number;
    readonly supply: number;
    readonly min?: number;
    readonly closed?: true;
  }[];
}

/** How one allocation serves a ranking market. */
export interface Ranking {
  /** How many got their first, second, … choice. */
  readonly rankProfile: readonly number[];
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

export interface Figures extends Partial<Placement>, Partial<Ranking> {
  readonly awards: readonly Award[];
  readonly welfare: number;
}

export interface AllocationResult extends Figures {
  /** If chance decided, the seed that draws this allocation again. */
  readonly seed?: number;
  /** The market has priorities, and this built-in rule reads none. */
  readonly ignoresPriorities?: true;
  readonly expectedWelfare: Estimate;
  /** Each bidder's chance of winning anything, if the rule asked for coins. */
  readonly chances?: readonly ({ readonly bidder: string } & Estimate)[];
  /** The same for each award that she may win. It is exact if `expectedWelfare` is. */
  readonly lottery?: readonly (Won & { readonly chance: number })[];
  readonly steps?: readonly string[];
}

/** How the last who got a place stood, and how she did. Priorities, tickets and rows count from 1. */
export interface CutOff {
  readonly by: 'priority' | 'value' | 'ticket' | 'listed-order';
  readonly last: number;
  readonly hers: number;
  /** What the two were equal in, if `by` only broke a tie. */
  readonly tiedOn?: CutOff['by'];
  /** The cells that the priorities came from. */
  readonly columns?: readonly Readonly<Record<'header' | 'last' | 'hers', string>>[];
}

export type PlacementObstacle =
  | { readonly reason: 'fixed' | 'minimums' | 'rule' }
  | { readonly reason: 'barred' | 'closed' | 'clash'; readonly good: string }
  | { readonly reason: 'not-opened'; readonly min: number }
  | {
      readonly reason: 'full' | 'group-full';
      readonly good: string;
      readonly group?: string;
      readonly places: number;
      /** How many of them were fixed or reserved. */
      readonly setAside: number;
      /** How many of them are her own, where she may have several. */
      readonly hers?: number;
      /** All the rest had gone before the round in which she asked. */
      readonly inEarlierRounds?: true;
      readonly cutOff?: CutOff;
    };

export interface Appeal {
  readonly bidder: string;
  readonly seed?: number;
  readonly award: Award | null;
  readonly answered: boolean;
  readonly betterChoices: readonly (Pick<Award, 'goods' | 'units' | 'rank'> & PlacementObstacle)[];
}
