// Climbs towards the market on which a rule's ratio is highest.
import { bidderNamesFor, goodNamesFor, isType, type Domain } from '../audit/generated/domain.js';
import { drawMarket } from '../audit/generated/markets.js';
import { rivalBidsOf } from '../audit/lies/aim.js';
import { randomEdit } from '../audit/lies/edits.js';
import { rounderThan } from '../audit/shrink/simplicity.js';
import { factsOf, type Market } from '../market/model/auction.js';
import { monotone, type Bids } from '../market/model/bids.js';
import { legalise } from '../market/model/declarations.js';
import { revalued, without } from '../market/model/edits.js';
import type { Random } from '../market/chance/random.js';

const STEPS_WITHOUT_GAIN = 1200;
// Keeps the climb among values that a double adds up without losing the small ones.
const VALUE_SPAN = [1e-6, 1e9] as const;

export interface Climb {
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
  const latitude = { goodCount: supply.length, maxBids: domain.maxBids };
  const bids = drafts.map((draft) => legalise(monotone(legalise(draft, latitude)), latitude));
  const market: Market = {
    ...factsOf(bids),
    supply,
    bids,
    goodNames: goodNamesFor(supply.length),
    bidderNames: bidderNamesFor(bids.length),
    knownSets:
      domain.knowledge === 'known' ? bids.map((type) => type.map(({ goods }) => goods)) : undefined,
  };
  const fits =
    market.maxSetSize <= domain.maxSetSize &&
    bids.every((type, at) => isType(type, market, at, domain.values ?? VALUE_SPAN));
  return fits ? market : undefined;
}

function neighbourOf(market: Market, { domain, random }: Climb): Market | undefined {
  let bids = market.bids;
  do {
    const bidder = random.below(bids.length);
    const latitude = { goodCount: market.supply.length, maxBids: domain.maxBids };
    const target = {
      latitude,
      rivalBids: rivalBidsOf(market, bidder),
      valueBound: market.valueBound,
    };
    if (random.chance(0.05)) {
      const other = random.below(bids.length);
      bids = bids.with(bidder, bids[other]!).with(other, bids[bidder]!);
    } else {
      bids = bids.with(bidder, randomEdit(bids[bidder]!, target, random).bids);
    }
  } while (random.chance(0.3));
  return marketOfTypes(bids, market.supply, domain);
}

function* plainerMarkets({ bids, supply }: Market, domain: Domain): Generator<Market | undefined> {
  for (const [bidder, type] of bids.entries()) {
    if (bids.length > domain.bidders[0])
      yield marketOfTypes(bids.toSpliced(bidder, 1), supply, domain);
    for (const index of type.keys())
      yield marketOfTypes(bids.with(bidder, without(type, index)), supply, domain);
  }
  const top = Math.max(...bids.flat().map(({ value }) => value));
  for (const digits of [1, 2, 3, 4, 6]) {
    const rounded = bids.map((type) =>
      type.map(({ goods, value }) => ({
        goods,
        value: Number(((100 * value) / top).toPrecision(digits)),
      })),
    );
    if (JSON.stringify(rounded).length < JSON.stringify(bids).length)
      yield marketOfTypes(rounded, supply, domain);
  }
  for (const [bidder, type] of bids.entries()) {
    for (const [index, { value }] of type.entries()) {
      for (const rounder of rounderThan(value))
        yield marketOfTypes(bids.with(bidder, revalued(type, index, rounder)), supply, domain);
    }
  }
}

/** Fewer bids and rounder numbers, at a cost of at most a thousandth of the ratio. */
export function plainest(worst: Market, climb: Climb): Market {
  const floor = climb.ratioOn(worst) * 0.999;
  const length = ({ bids }: Market): number => JSON.stringify(bids).length;
  for (let current = worst, simpler; ; current = simpler) {
    simpler = [...plainerMarkets(current, climb.domain)].find(
      (market) => market && length(market) < length(current) && climb.ratioOn(market) >= floor,
    );
    if (!simpler) return current;
  }
}

/** Accepts any step that is no worse, and starts afresh when it stalls. */
export function climbToWorst(climb: Climb): void {
  const { domain, random } = climb;
  const largest: Domain = {
    ...domain,
    bidders: [domain.bidders[1], domain.bidders[1]],
    goods: [domain.goods[1], domain.goods[1]],
    values: domain.values ?? [1, 100],
    declarations: 'bids',
  };
  let record = 0;
  for (let start = climb.start; !climb.isSpent() && record < Infinity; start = undefined) {
    const { bids, supply } = start ?? drawMarket(largest, 1, true, random).market;
    let current = marketOfTypes(bids, supply, domain);
    let height = 0;
    for (
      let stalled = 0;
      current && stalled < STEPS_WITHOUT_GAIN && !climb.isSpent() && record < Infinity;
      stalled++
    ) {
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
