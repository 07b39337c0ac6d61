// Which generated market and bidder to probe next. As a fuzzer does, it prefers what looks new.
import type { Domain, DrawnMarket } from '../../kinds/generation/domain.js';
import { randomEdit } from '../../kinds/lies/edits.js';
import { isTypeIn, legalise, liarViewOf } from '../../kinds/registry.js';
import { streamedCoins } from '../../market/chance/coins.js';
import type { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import { monotone, type Bid } from '../../market/model/bids.js';
import type { Game } from '../judge.js';

/** The bits of a pattern: facts about a bid that was turned down. None is a fault in itself. */
const [MISSED, GOODS_REMAIN, OUTBIDS_HOLDERS, TIES_HOLDERS, PRECEDES_HOLDERS, WON_ANOTHER] = [
  1, 2, 4, 8, 16, 32,
];
const PATTERNS = 64;

/** A bidder who got her best bid can only be tempted by the types that her lies suggest. */
const SATISFIED_WEIGHT = 0.5;

const MOST_KEPT = 6;
const REUSE_CHANCE = 0.4;

/** For each bidder, how her better bids were turned down; 0 if none was. */
function patternsIn({ bids, supply }: Market, awards: readonly (Bid | null)[]): number[] {
  const left = supply.slice();
  const lowest = supply.map(() => Infinity);
  const latest = supply.map(() => -1);
  awards.forEach((award, bidder) => {
    for (const good of award?.goods ?? []) {
      left[good]!--;
      lowest[good] = Math.min(lowest[good]!, award!.value);
      latest[good] = bidder;
    }
  });
  return bids.map((type, bidder) => {
    const award = awards[bidder];
    let pattern = 0;
    for (const { goods, value } of type) {
      if (award && value <= award.value) break;
      let holds = GOODS_REMAIN | OUTBIDS_HOLDERS | TIES_HOLDERS | PRECEDES_HOLDERS;
      for (const good of goods) {
        if (left[good]! > 0 || award?.goods.includes(good)) continue;
        holds &=
          (value > lowest[good]! ? OUTBIDS_HOLDERS : 0) |
          (value >= lowest[good]! ? TIES_HOLDERS : 0) |
          (bidder < latest[good]! ? PRECEDES_HOLDERS : 0);
      }
      pattern |= holds | MISSED | (award ? WON_ANOTHER : 0);
    }
    return pattern;
  });
}

/**
 * A rule mostly turns bids down in the same few patterns. Behind a rare pattern a rare branch of
 * its code has probably run, so that bidder is the one to probe.
 */
export class Novelty {
  private readonly timesProbed = new Array<number>(PATTERNS).fill(0);

  /** The bidder to probe, and how often her pattern has been probed before. */
  choose(
    market: Market,
    { rule, random }: Game,
  ): { bidder: number; isSatisfied: boolean; seen: number } {
    const awards = awardsOf(rule, auctionWith(market, market.bids), streamedCoins(random));
    const patterns = patternsIn(market, awards);
    const crowd = new Array<number>(PATTERNS).fill(0);
    for (const pattern of patterns) crowd[pattern]!++;
    const bidder = random.weighted(
      patterns.map((pattern) => {
        const familiarity = 1 + this.timesProbed[pattern]!;
        return (
          (pattern === 0 ? SATISFIED_WEIGHT : 1) / (familiarity * familiarity * crowd[pattern]!)
        );
      }),
    );
    const pattern = patterns[bidder]!;
    return { bidder, isSatisfied: pattern === 0, seen: this.timesProbed[pattern]!++ };
  }
}

/** One bidder's type, edited as a lie would be. */
function mutated({ market, drawValue }: DrawnMarket, domain: Domain, random: Random): Market {
  const bidder = random.below(market.bids.length);
  const view = liarViewOf(market, bidder, undefined, drawValue);
  const { bids } = randomEdit(market.bids[bidder]!, view, random);
  const type = legalise(monotone(bids), view.space);
  if (!isTypeIn(domain, type, market, bidder)) return market;
  return { ...market, bids: market.bids.with(bidder, type) };
}

/** Keeps the markets that are worth another look, and varies them. */
export class MarketPool {
  private readonly kept: DrawnMarket[] = [];

  constructor(
    private readonly domain: Domain,
    private readonly random: Random,
  ) {}

  keep(drawn: DrawnMarket): void {
    if (this.kept.push(drawn) > MOST_KEPT) this.kept.shift();
  }

  /** Now and then takes a market out of the pool, as it is or mutated. */
  next(): DrawnMarket | undefined {
    const { kept, domain, random } = this;
    if (kept.length === 0 || !random.chance(REUSE_CHANCE)) return undefined;
    const [drawn] = kept.splice(random.below(kept.length), 1) as [DrawnMarket];
    return random.chance(0.5) ? drawn : { ...drawn, market: mutated(drawn, domain, random) };
  }
}
