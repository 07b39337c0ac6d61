// A rule mostly turns bids down in the same few ways. Where it does so in a rare way, a rare branch
// of it has probably run, so that bidder is the one to probe.
import { streamedCoins } from '../../market/chance/coins.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import type { Game } from '../judge.js';

/** What could be said of a bid that was turned down. None of it is a fault in itself. */
const [MISSED, GOODS_REMAIN, OUTBIDS_HOLDERS, TIES_HOLDERS, PRECEDES_HOLDERS, WON_ANOTHER] = [
  1, 2, 4, 8, 16, 32,
];
const PATTERNS = 64;

/** A bidder who got her best bid can only be tempted by the types that her lies suggest. */
const SATISFIED_WEIGHT = 0.5;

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

export class Novelty {
  private readonly timesProbed = new Array<number>(PATTERNS).fill(0);
  private readonly crowd = new Array<number>(PATTERNS);

  /** The bidder to probe, and how often her pattern has been probed before. */
  choose(
    market: Market,
    { rule, random }: Game,
  ): { bidder: number; isSatisfied: boolean; seen: number } {
    const patterns = patternsIn(
      market,
      awardsOf(rule, auctionWith(market, market.bids), streamedCoins(random)),
    );
    const crowd = this.crowd.fill(0);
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
