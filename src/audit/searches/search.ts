import type { Dictionary } from '../../kinds/generation/dictionary.js';
import type { Domain } from '../../kinds/generation/domain.js';
import type { Market } from '../../market/model/auction.js';
import { countBids, type Bid } from '../../market/model/bids.js';
import type { Deviation, Plan } from '../../market/model/deviation.js';
import type { Rules } from '../../market/scenario/scenario.js';
import type { Findings, Suspect } from '../findings.js';
import type { Game, Judgement } from '../judge.js';

export type Scope =
  { readonly market: Market; readonly pinned: Deviation['draws'] } | { readonly domain: Domain };

/** Somebody whom the truth leaves short of her best. */
export interface OpenBidder {
  readonly bidder: number;
  /** What it gives her at worst. */
  readonly award: Bid | null;
  /** The number of her likeliest lies. */
  readonly likeliest: number;
  /** How much of the budget is set aside for those. */
  readonly firstPass: number;
}

/** The rounds over which plans are searched. In generated markets, `count` is the most. */
export interface Rounds {
  readonly count: number;
  /** In a given market: everybody's, round by round, repeating. */
  readonly types?: Plan['types'];
}

/** Plain data. A shard depends on this and its number alone, wherever and whenever it runs. */
export interface AuditPlan extends Pick<Rules, 'verifier' | 'notion' | 'seed'> {
  readonly scope: Scope;
  /** The fingerprint of a user's verifier, so that a checkpoint notices an edit. */
  readonly policy?: string;
  /** The most lies to try. */
  readonly budget: number;
  /** Set for a default budget: a lie that meets many coin branches then counts as several. */
  readonly countsRuns: boolean;
  /** Set unless the user chose the sizes: some generated markets are then far larger. */
  readonly triesLargerMarkets?: true;
  /** With those, the numbers and names in a user's code. Some markets are built around them. */
  readonly dictionary?: Dictionary;
  /** Set if it may well be cut short: each pass over the bidders is then as long as all before it. */
  readonly passesGrow?: true;
  /** In a given market. Without it, as in an early checkpoint, all bidders get the same share. */
  readonly sample?: {
    /** In the order in which they are tried. */
    readonly open: readonly OpenBidder[];
    /** After this many runs of the rule, the first pass stops as soon as a lie has paid. */
    readonly enoughRuns?: number;
  };
  /** The values of an exhaustive audit. */
  readonly grid?: readonly number[];
  /** At most one of these four. Without any, a lie is one bidder's, who knows everybody's bids. */
  readonly rounds?: Rounds;
  readonly coalition?: number;
  readonly falseNames?: number;
  readonly rivals?: Game['rivals'];
  readonly gain?: Game['gain'];
}

export function isWider({ rounds, coalition, falseNames, rivals }: AuditPlan): boolean {
  return (rounds ?? coalition ?? falseNames ?? rivals) !== undefined;
}

export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export interface Shard {
  readonly number: number;
  readonly game: Game;
  /** Filled in as it goes, so that a shard which is cut short still has something to show. */
  readonly findings: Findings;
  /** Has the rule used up the runs that this many lies are allowed? */
  readonly isSpent: (lies: number) => boolean;
}

export interface Search {
  readonly shardCount: number;
  /** Set if it tries everything in a grid. */
  readonly grid?: { readonly markets: number; readonly maxBids: number; readonly goods: number };
  runShard(shard: Shard): void;
  isSettled(findings: Findings): boolean;
  /** Within `runs` of the rule. `onBetter` is called at each step, in case it is cut short. */
  shrink(
    start: Judgement,
    game: Game,
    runs: number,
    onBetter: (best: Judgement) => void,
  ): Judgement;
}

const SHARD_LIES = 2048;
// The size of the market, times the lies of a shard.
const SHARD_WORK = 4_000_000;

export function sizeOf(market: Market): number {
  return countBids(market.bids) + market.bids.length + market.supply.length;
}

export function shardSize({ scope, notion }: AuditPlan): number {
  const lies = notion === 'expectation' ? SHARD_LIES / 4 : SHARD_LIES;
  if ('domain' in scope) return lies;
  return Math.max(16, Math.min(lies, Math.floor(SHARD_WORK / sizeOf(scope.market))));
}

/** The shards of a search among generated markets, which ends at the first lie that pays. */
export function untilOnePays(
  plan: AuditPlan,
  search: (shard: Shard, lies: number) => Suspect | undefined,
): Omit<Search, 'shrink'> {
  const size = shardSize(plan);
  return {
    shardCount: Math.ceil(plan.budget / size),
    runShard(shard) {
      const found = search(shard, Math.min(size, plan.budget - shard.number * size));
      if (found) shard.findings.suspects.push(found);
    },
    isSettled: ({ suspects }) => suspects.length > 0,
  };
}
