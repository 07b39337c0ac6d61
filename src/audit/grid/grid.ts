// The exhaustive audit: every declaration of the grid, in one market or in all of a small domain.
import { powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { range, sameBids, sum, type Bids } from '../../market/model/bids.js';
import { forEachBranch } from '../../market/chance/branches.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { refuseAbove } from '../../market/scenario/family.js';
import { Examiner, graver } from '../attack.js';
import { count, type Fate, type Findings } from '../findings.js';
import { bidderNamesFor, goodNamesFor, isType, type Domain } from '../generated/domain.js';
import type { Court } from '../judge.js';
import { averagingLens, fixedLens } from '../lenses.js';
import { certain, exactOutcome, playFor, worthOf, type Play } from '../outcome.js';
import { declarationGrid } from './declarations.js';

export const MAX_GRID_LIES = 50_000_000;

/** Markets by number. Each bidder of each has `stride` slots, one for each of her declarations. */
export interface Grid {
  readonly markets: number;
  readonly bidders: number;
  readonly stride: number;
  /** The most lies that it holds. */
  readonly lies: number;
  marketAt(index: number): Market;
}

/** The market's own values, one between each two, one below and one above. */
export function gridValuesFor({ bids }: Market): number[] {
  const own = [...new Set(bids.flat().map(({ value }) => value))].sort((a, b) => a - b);
  const values = own.flatMap((value, at) => [((own[at - 1] ?? 0) + value) / 2, value]);
  return [...new Set([...values, 2 * (own.at(-1) ?? 0.5)])];
}

export function gridOfMarket(market: Market, values: readonly number[]): Grid {
  const sizes = market.bids.map(
    (_, bidder) => declarationGrid(declarationSpaceOf(market, bidder), values).size,
  );
  const stride = sizes.reduce((most, size) => Math.max(most, size), 1);
  return { markets: 1, bidders: sizes.length, stride, lies: sum(sizes), marketAt: () => market };
}

/** All markets of the domain's largest size. Smaller ones appear as bidders who want nothing. */
export function gridOfDomain(domain: Domain, values: readonly number[]): Grid {
  const [bidders, goods] = [domain.bidders[1], domain.goods[1]];
  const isRanked = domain.declarations === 'rankings';
  const blank: Market = {
    supply: range(goods).map(() => domain.supply[1]),
    bids: [],
    maxSetSize: isRanked ? 1 : Math.min(goods, domain.maxSetSize),
    maxBids: domain.maxBids,
    valueBound: powerOfTwoAbove(Math.max(...values)),
    goodNames: goodNamesFor(goods),
    bidderNames: bidderNamesFor(bidders),
    scores: isRanked ? values.toSorted((a, b) => b - a) : undefined,
  };
  const grid = declarationGrid(declarationSpaceOf(blank, 0), values);
  refuseAbove(1e6, grid.size, 'for one bidder alone, this grid’s declarations number', GRID_ADVICE);
  const all = range(grid.size).map((index) => grid.at(index));
  const types: Bids[] = [[], ...all.filter((bids) => isType(bids, blank, 0, domain.values))];
  const markets = types.length ** bidders;
  return {
    markets,
    bidders,
    stride: grid.size,
    lies: markets * bidders * grid.size,
    marketAt(index) {
      const bids = range(bidders).map(
        (at) => types[Math.floor(index / types.length ** at) % types.length]!,
      );
      const known = domain.knowledge === 'known';
      return {
        ...blank,
        bids,
        knownSets: known ? bids.map((type) => type.map((bid) => bid.goods)) : undefined,
      };
    },
  };
}

export const GRID_ADVICE =
  'use fewer values (--grid), bids (--max-bids), goods or bidders, or --knowledge known';

/** Over every branch of the coins; if there are too many, over a sample, and `findings` says so. */
function examine(
  play: Play,
  type: Bids,
  lie: Bids,
  examiner: Examiner,
  court: Court,
  findings: Findings,
): Fate {
  let fate: Fate = 'harmless';
  if (court.notion === 'expectation') {
    const [honest, lying] = [exactOutcome(play, type), exactOutcome(play, lie)];
    if (honest && lying) return examiner.weigh(worthOf(type, honest), lying, () => undefined);
  } else {
    const complete = forEachBranch(
      (coins) => [play(type, coins), play(lie, coins)] as const,
      ([honest, award], branch) => {
        fate = graver(
          fate,
          examiner.weigh(honest?.value ?? 0, certain(lie, award), () => branch.draws()),
        );
      },
    );
    if (complete) return fate;
  }
  findings.coinsLeftOver = true;
  const lens = (court.notion === 'expectation' ? averagingLens : fixedLens)(play, court.random);
  return graver(
    fate,
    examiner.weigh(worthOf(type, lens.see(type)), lens.see(lie), () => lens.draws),
  );
}

/** Tries the slots from `from` up to `to`. Among many markets, it stops at the first lie that pays. */
export function searchGrid(
  grid: Grid,
  values: readonly number[],
  from: number,
  to: number,
  court: Court,
  findings: Findings,
): void {
  const { stride, bidders } = grid;
  for (let seat = Math.floor(from / stride); seat * stride < to; seat++) {
    const market = grid.marketAt(Math.floor(seat / bidders));
    const bidder = seat % bidders;
    const type = market.bids[bidder]!;
    const declarations = declarationGrid(declarationSpaceOf(market, bidder), values);
    const play = playFor(market, bidder, court.allocate);
    const examiner = new Examiner(market, bidder, court, findings);
    const [first, before] = [Math.max(0, from - seat * stride), findings.liesTried];
    if (bidder === 0 && first === 0) findings.markets++;
    for (let slot = first; slot < Math.min(declarations.size, to - seat * stride); slot++) {
      const lie = declarations.at(slot);
      if (!sameBids(lie, type))
        count(findings, 'grid', examine(play, type, lie, examiner, court, findings));
    }
    if (grid.markets === 1) findings.liesByBidder[bidder] = findings.liesTried - before;
    else if (findings.leads.length > 0) {
      findings.leads = [{ ...findings.leads[0]!, market }];
      break;
    }
  }
  if (grid.markets > 1) findings.temptation = undefined;
}
