// An audit is a list of numbered shards. Each depends on the plan and its number alone, so threads,
// queues and checkpoints only decide where and when it runs.
import type { Allocate, Market } from '../market/model/auction.js';
import { countBids } from '../market/model/bids.js';
import { refuseAbove } from '../market/scenario/family.js';
import { Random } from '../market/chance/random.js';
import type { Notion, VerifierSettings } from '../market/scenario/scenario.js';
import { attackBidder } from './attack.js';
import { noFindings, type Findings } from './findings.js';
import { DEFAULT_DOMAIN, type Domain } from './generated/domain.js';
import { hunt } from './generated/hunt.js';
import {
  GRID_ADVICE,
  MAX_GRID_LIES,
  gridOfDomain,
  gridOfMarket,
  searchGrid,
  type Grid,
} from './grid/grid.js';
import type { Case, Court } from './judge.js';
import type { Stretch } from './lies/stream.js';

export type Scope =
  { readonly market: Market; readonly pinned: Case['draws'] } | { readonly domain: Domain };

export interface AuditPlan {
  readonly scope: Scope;
  readonly verifier: VerifierSettings;
  readonly notion: Notion;
  readonly seed: number;
  /** The most lies to try. */
  readonly budget: number;
  /** Set for a default budget: a lie that meets many coin branches then counts as several. */
  readonly countsRuns: boolean;
  /** The values of an exhaustive audit. */
  readonly grid?: readonly number[];
}

export const UNLIMITED = Number.MAX_SAFE_INTEGER;

const GENERATED_LIES = 600_000;
const MARKET_LIES = 240_000;
// Bids that the rule reads, over all runs.
const MARKET_WORK = 30_000_000;
const SHARD_LIES = 2048;
const OPENING_LIES = 16;
const SHARD_WORK = 4_000_000;
// Leaves room for the runs of the truth.
const RUNS_PER_LIE = 1.25;

function sizeOf(market: Market): number {
  return countBids(market.bids) + market.bids.length + market.supply.length;
}

/** A few seconds' worth, for a rule that is `slowness` times as slow as greedy. */
export function defaultBudget(scope: Scope, slowness: number): number {
  if ('domain' in scope) {
    const { bidders, maxBids } = scope.domain;
    const usual = DEFAULT_DOMAIN.bidders[1] * DEFAULT_DOMAIN.maxBids;
    return Math.ceil(GENERATED_LIES / slowness / Math.max(1, (bidders[1] * maxBids) / usual));
  }
  const lies = Math.min(MARKET_LIES, MARKET_WORK / sizeOf(scope.market)) / slowness;
  return Math.ceil(Math.max(lies, Math.min(8 * scope.market.bids.length, 400)));
}

const grids = new WeakMap<AuditPlan, Grid>();

/** Refuses a grid that is too large to sweep. */
export function gridOf(plan: AuditPlan): Grid | undefined {
  const { scope, grid: values } = plan;
  if (!values || grids.has(plan)) return grids.get(plan);
  const grid =
    'domain' in scope ? gridOfDomain(scope.domain, values) : gridOfMarket(scope.market, values);
  const limit = plan.budget === UNLIMITED ? MAX_GRID_LIES : plan.budget;
  const lies = Number.isNaN(grid.lies) ? Infinity : grid.lies;
  refuseAbove(
    Math.min(limit, 2 ** 31),
    lies,
    'the grid is too large: its lies number',
    `${GRID_ADVICE}, or raise --budget`,
  );
  grids.set(plan, grid);
  return grid;
}

function shardSize({ scope, notion }: AuditPlan): number {
  const lies = notion === 'expectation' ? SHARD_LIES / 4 : SHARD_LIES;
  return 'domain' in scope
    ? lies
    : Math.max(16, Math.min(lies, Math.floor(SHARD_WORK / sizeOf(scope.market))));
}

/** A long audit starts with a few lies for everybody, so that one cut short has heard them all. */
function openingOf(plan: AuditPlan, bidders: number): number {
  return plan.budget / bidders > shardSize(plan) + OPENING_LIES ? OPENING_LIES : 0;
}

/** The lies of the bidder whose turn this shard is. */
function stretchOf(plan: AuditPlan, shard: number, bidders: number): Stretch {
  const { budget } = plan;
  const [size, opening] = [shardSize(plan), openingOf(plan, bidders)];
  const hers = Math.floor(budget / bidders) + (shard % bidders < budget % bidders ? 1 : 0);
  const pass = Math.floor(shard / bidders) - Math.sign(opening);
  if (pass < 0) return { from: 0, to: opening, opening };
  const from = opening + pass * size;
  return { from, to: Math.min(hers, from + size), opening };
}

export function shardCount(plan: AuditPlan): number {
  const { scope, budget } = plan;
  const grid = gridOf(plan);
  if (grid) return Math.ceil((grid.markets * grid.bidders * grid.stride) / shardSize(plan));
  if ('domain' in scope) return Math.ceil(budget / shardSize(plan));
  // Shards take the bidders in turn.
  const bidders = scope.market.bids.length;
  const opening = openingOf(plan, bidders);
  const passes = Math.ceil((Math.ceil(budget / bidders) - opening) / shardSize(plan));
  return Math.min(budget, bidders * (passes + Math.sign(opening)));
}

/** Generated markets need only one lie that pays; in the user's own, every bidder is heard. */
export function isSettled({ scope }: AuditPlan, findings: Findings): boolean {
  return 'domain' in scope && findings.leads.length > 0;
}

/** Fills in `findings` as it goes, so that a shard which is cut short still has something to show. */
export function runShard(
  plan: AuditPlan,
  shard: number,
  allocate: Allocate,
  findings: Findings = noFindings(),
): Findings {
  const { scope, verifier, notion, seed, budget } = plan;
  const size = shardSize(plan);
  let runs = 0;
  const court: Court = {
    allocate(auction, coins) {
      runs++;
      return allocate(auction, coins);
    },
    verifier,
    notion,
    random: new Random(seed, 'shard', shard),
  };
  const spentAfter = (lies: number) => (): boolean =>
    plan.countsRuns && runs > lies * RUNS_PER_LIE + 32;

  const grid = gridOf(plan);
  if (grid) {
    const end = Math.min((shard + 1) * size, grid.markets * grid.bidders * grid.stride);
    searchGrid(grid, plan.grid!, shard * size, end, court, findings);
  } else if ('domain' in scope) {
    const lies = Math.min(size, budget - shard * size);
    const search = {
      domain: scope.domain,
      lies,
      isFirstShard: shard === 0,
      isSpent: spentAfter(lies),
    };
    const ruling = hunt(search, court, findings);
    if (ruling) {
      const { market, bidder, lie, draws, gain } = ruling;
      findings.leads.push({ market, bidder, lie, draws, gain });
    }
  } else {
    const { market } = scope;
    const bidders = market.bids.length;
    const bidder = shard % bidders;
    const { from, to, opening } = stretchOf(plan, shard, bidders);
    const attack = {
      market,
      bidder,
      from,
      to,
      opening,
      key: [seed, 'lies', bidder],
      pinned: new Map(scope.pinned),
    };
    if (from < to) attackBidder({ ...attack, isSpent: spentAfter(to - from) }, court, findings);
  }
  return findings;
}
