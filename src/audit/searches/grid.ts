// The exhaustive audit: every declaration of the grid, in one market or in all of a small domain.
import {
  bidderNamesFor,
  goodNamesFor,
  hasValuesIn,
  type Domain,
} from '../../kinds/generation/domain.js';
import type { DeclarationGrid } from '../../kinds/kind.js';
import { kindFor, kindOf } from '../../kinds/registry.js';
import { forEachBranch } from '../../market/chance/branches.js';
import { honestOf, powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { range, sameBids, sum, type Bids } from '../../market/model/bids.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { refuseAbove } from '../../market/validation/errors.js';
import { evaluatorFor } from '../evaluators.js';
import { count, mostSerious, type Findings, type LieResult } from '../findings.js';
import type { Game } from '../judge.js';
import { certain, expectedOutcome } from '../outcome.js';
import { BestLie } from './best-lie.js';
import { UNLIMITED, shardSize, type AuditPlan, type Search, type Shard } from './search.js';

const MAX_GRID_LIES = 50_000_000;
const ADVICE =
  'use fewer values (--grid), bids (--max-bids), goods or bidders, or --knowledge known';

/** Markets by number. */
interface Grid {
  readonly markets: number;
  /** For each bidder, the most that she has in any of them. */
  readonly declarations: readonly number[];
  marketAt(index: number): Market;
}

/** One bidder's slots, from `from` up to `to`. */
export interface SlotRange {
  readonly market: Market;
  readonly bidder: number;
  readonly from: number;
  readonly to: number;
  readonly values: readonly number[];
}

/** How a grid's lies are numbered and tried. Each bidder of each market has `stride` slots, some empty. */
export interface GridWalk {
  /** `lies` is the most that one market holds. */
  measure(declarations: readonly number[]): { lies: number; stride: number };
  run(seat: SlotRange, game: Game, findings: Findings): void;
}

/** The market's own values, one between each two, one below and one above. */
export function gridValuesFor({ bids, form }: Pick<Market, 'bids' | 'form'>): number[] {
  if (form?.scale) return [...form.scale];
  const own = [...new Set(bids.flat().map(({ value }) => value))].sort((a, b) => a - b);
  const values = own.flatMap((value, at) => [((own[at - 1] ?? 0) + value) / 2, value]);
  return [...new Set([...values, 2 * (own.at(-1) ?? 0.5)])];
}

export function declarationsOf(
  market: Market,
  bidder: number,
  values: readonly number[],
): DeclarationGrid {
  return kindOf(market).declarations(declarationSpaceOf(market, bidder), values);
}

function gridOfMarket(market: Market, values: readonly number[]): Grid {
  const sizes = market.bids.map((_, bidder) => declarationsOf(market, bidder, values).size);
  return { markets: 1, declarations: sizes, marketAt: () => market };
}

/** All markets of the domain's largest size. Smaller ones appear as bidders who want nothing. */
function gridOfDomain(domain: Domain, values: readonly number[]): Grid {
  const [bidders, goods] = [domain.bidders[1], domain.goods[1]];
  const sizes: Market = {
    supply: range(goods).map(() => domain.supply[1]),
    bids: [],
    maxSetSize: Math.min(goods, domain.maxSetSize),
    maxBids: domain.maxBids,
    valueBound: powerOfTwoAbove(Math.max(...values)),
    goodNames: goodNamesFor(goods),
    bidderNames: bidderNamesFor(bidders),
    ...(domain.form && { form: domain.form }),
  };
  // Public sets follow from the types, so those are listed as if any sets could be named.
  const kind = kindFor({ ...domain, knowledge: 'unknown' });
  const blank = kind.marketWith([[]], sizes, values);
  const grid = declarationsOf(blank, 0, values);
  const candidates = declarationsOf({ ...blank, form: undefined }, 0, values);
  refuseAbove(
    1e6,
    candidates.size,
    'for one bidder alone, this grid’s declarations number',
    ADVICE,
  );
  const all = range(candidates.size).map((index) => candidates.at(index));
  const types = [
    [],
    ...all.filter((bids) => hasValuesIn(domain, bids) && kind.isType(bids, blank, 0)),
  ];
  const profiles = types.length ** bidders;
  const variants = kind.variants?.(blank);
  const markets = profiles * (variants?.size ?? 1);
  function marketAt(index: number): Market {
    const bids = range(bidders).map(
      (at) => types[Math.floor(index / types.length ** at) % types.length]!,
    );
    const variant = { ...sizes, ...variants?.at(Math.floor(index / profiles)) };
    return kindFor(domain).marketWith(bids, variant, values);
  }
  return { markets, declarations: range(bidders).map(() => grid.size), marketAt };
}

/** Over every branch of the coins; if there are too many, over a sample, and `findings` says so. */
function examine(lie: Bids, type: Bids, best: BestLie, findings: Findings): LieResult {
  const { play, game } = best;
  let result: LieResult = 'harmless';
  function note(...observed: Parameters<BestLie['weigh']>): void {
    result = mostSerious(result, best.weigh(...observed));
  }
  if (game.notion === 'expectation') {
    const [honest, lying] = [expectedOutcome(play, type), expectedOutcome(play, lie)];
    if (honest && lying) return best.weigh(honest, lying);
  } else {
    const complete = forEachBranch(
      (coins) => [certain(type, play(type, coins)), certain(lie, play(lie, coins))] as const,
      ([honest, lying], branch) => note(honest, lying, () => branch.draws()),
    );
    if (complete) return result;
  }
  findings.coinsLeftOver = true;
  const sample = evaluatorFor(play, game);
  note(sample.see(type), sample.see(lie), () => sample.draws);
  return result;
}

export const LONE_WALK: GridWalk = {
  measure: (sizes) => ({ lies: sum(sizes), stride: sizes.reduce((a, b) => Math.max(a, b), 1) }),
  run({ market, bidder, from, to, values }, game, findings) {
    const declarations = declarationsOf(market, bidder, values);
    const best = new BestLie(market, bidder, game, findings);
    for (let slot = from; slot < Math.min(declarations.size, to); slot++) {
      const lie = declarations.at(slot);
      if (lie.length > 0 && !sameBids(lie, honestOf(market, bidder)))
        count(findings, 'grid', examine(lie, market.bids[bidder]!, best, findings));
    }
  },
};

/** Among many markets, a shard stops at the first lie that pays. */
export function gridSearch(
  plan: AuditPlan,
  values: readonly number[],
  walk = LONE_WALK,
): Pick<Search, 'grid' | 'shardCount' | 'runShard'> {
  const { scope, budget } = plan;
  const grid =
    'domain' in scope ? gridOfDomain(scope.domain, values) : gridOfMarket(scope.market, values);
  const { markets, declarations } = grid;
  const { stride, lies: liesInEach } = walk.measure(declarations);
  const [bidders, lies] = [declarations.length, markets * liesInEach];
  const limit = Math.min(budget === UNLIMITED ? MAX_GRID_LIES : budget, 2 ** 31);
  refuseAbove(
    limit,
    Number.isNaN(lies) ? Infinity : lies,
    'the grid is too large: its lies number',
    `${ADVICE}, or raise --budget`,
  );
  const [size, slots] = [shardSize(plan), markets * bidders * stride];

  function runShard({ number, game, findings }: Shard): void {
    const [from, to] = [number * size, Math.min((number + 1) * size, slots)];
    for (let seat = Math.floor(from / stride); seat * stride < to; seat++) {
      const [market, bidder] = [grid.marketAt(Math.floor(seat / bidders)), seat % bidders];
      const [first, before] = [Math.max(0, from - seat * stride), findings.liesTried];
      if (bidder === 0 && first === 0) findings.markets++;
      const last = Math.min(stride, to - seat * stride);
      walk.run({ market, bidder, from: first, to: last, values }, game, findings);
      if (markets === 1) findings.liesByBidder[bidder] = findings.liesTried - before;
      else if (findings.suspects.length > 0) {
        findings.suspects = [{ ...findings.suspects[0]!, market }];
        break;
      }
    }
    if (markets > 1) findings.temptations = undefined;
  }

  const { maxBids, supply } = grid.marketAt(0);
  return {
    grid: { markets, maxBids, goods: supply.length },
    shardCount: Math.ceil(slots / size),
    runShard,
  };
}
