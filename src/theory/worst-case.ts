// Climbs towards the market on which a rule's ratio is highest.
import { shrinkMarket } from '../audit/shrink.js';
import {
  bidderNamesFor,
  goodNamesFor,
  hasValuesIn,
  type Domain,
} from '../kinds/generation/domain.js';
import { randomEdit } from '../kinds/lies/edits.js';
import { kindFor, legalise, liarViewOf } from '../kinds/registry.js';
import type { Random } from '../market/chance/random.js';
import { factsOf, type Market } from '../market/model/auction.js';
import { monotone, type Bids } from '../market/model/bids.js';
import type { Deviation } from '../market/model/deviation.js';

const STEPS_WITHOUT_GAIN = 1200;
// Keeps the climb among values that a double adds up without losing the small ones.
const VALUE_SPAN = [1e-6, 1e9] as const;

export interface HillClimb {
  readonly domain: Domain;
  readonly random: Random;
  readonly start?: Market;
  ratioOn(market: Market): number;
  isSpent(): boolean;
  /** Called with each market that beats all before it. */
  onBetter(market: Market): void;
}

/** The market of these types, with the public facts that they imply; undefined outside the domain. */
function marketOfTypes(
  drafts: readonly Bids[],
  supply: readonly number[],
  domain: Domain,
): Market | undefined {
  const space = { goodCount: supply.length, maxBids: domain.maxBids };
  const bids = drafts.map((draft) => legalise(monotone(legalise(draft, space)), space));
  const names = {
    goodNames: goodNamesFor(supply.length),
    bidderNames: bidderNamesFor(bids.length),
  };
  const market = kindFor(domain).marketWith(bids, { ...factsOf(bids), supply, bids, ...names }, []);
  const values = domain.values ?? VALUE_SPAN;
  const fits =
    market.maxSetSize <= domain.maxSetSize && bids.every((type) => hasValuesIn({ values }, type));
  return fits ? market : undefined;
}

function neighbourOf(market: Market, { domain, random }: HillClimb): Market | undefined {
  let bids = market.bids;
  do {
    const bidder = random.below(bids.length);
    const space = { goodCount: market.supply.length, maxBids: domain.maxBids };
    if (random.chance(0.05)) {
      const other = random.below(bids.length);
      bids = bids.with(bidder, bids[other]!).with(other, bids[bidder]!);
    } else {
      const edited = randomEdit(bids[bidder]!, liarViewOf(market, bidder, space), random);
      bids = bids.with(bidder, edited.bids);
    }
  } while (random.chance(0.3));
  return marketOfTypes(bids, market.supply, domain);
}

/** Fewer bids and rounder numbers, at a cost of at most a thousandth of the ratio. */
export function plainest(worst: Market, climb: HillClimb): Market {
  const floor = climb.ratioOn(worst) * 0.999;
  function keepsRatio({ market: { bids, supply } }: Deviation): Deviation | undefined {
    const market = marketOfTypes(bids, supply, climb.domain);
    return market && climb.ratioOn(market) >= floor ? { ...start, market } : undefined;
  }
  const start = { market: worst, members: [], draws: [] };
  return shrinkMarket<Deviation>(start, climb.domain, keepsRatio, () => false).market;
}

/** Accepts any step that is no worse, and starts afresh when it stalls. */
export function climbToWorst(climb: HillClimb): void {
  const { domain, random } = climb;
  const largest: Domain = {
    ...domain,
    bidders: [domain.bidders[1], domain.bidders[1]],
    goods: [domain.goods[1], domain.goods[1]],
    values: domain.values ?? [1, 100],
  };
  let record = 0;
  const isOver = (): boolean => climb.isSpent() || record === Infinity;
  for (let start = climb.start; !isOver(); start = undefined) {
    const { bids, supply } =
      start ??
      kindFor(domain).drawMarket({ domain: largest, reach: 1, mayRepeat: true, random }).market;
    let current = marketOfTypes(bids, supply, domain);
    let height = 0;
    for (let stalled = 0; current && stalled < STEPS_WITHOUT_GAIN && !isOver(); stalled++) {
      const next: Market | undefined = height === 0 ? current : neighbourOf(current, climb);
      const ratio = next ? climb.ratioOn(next) : 0;
      if (!next || ratio < height) continue;
      if (ratio > height * 1.001) stalled = 0;
      [current, height] = [next, ratio];
      if (ratio > record) climb.onBetter(next);
      record = Math.max(record, ratio);
    }
  }
}
