import type { Findings } from '../findings.js';
import type { Court, Ruling } from '../judge.js';
import type { Domain } from './domain.js';
import { drawMarket } from './markets.js';
import { probeBidder } from './probe.js';

// Variety convicts in fewer lies, and depth makes each lie cheaper. So the search starts with
// variety, which settles most broken rules, and goes on with depth.
const FIRST_LIES_PER_MARKET = 4;
const LIES_PER_MARKET = 48;
// The first shard grows its markets to full size over this many.
const WARM_UP_MARKETS = 30;

export interface Hunt {
  readonly domain: Domain;
  readonly lies: number;
  readonly isFirstShard: boolean;
  readonly isSpent: () => boolean;
}

/** Draws markets and probes one bidder of each, until a lie pays or the lies are used up. */
export function hunt(
  { domain, lies, isFirstShard, isSpent }: Hunt,
  court: Court,
  findings: Findings,
): Ruling | undefined {
  const counted = new Map<number, Set<number>>();
  // A tiny domain runs out of new lies, so markets are bounded as well.
  const mostMarkets = 16 + (isFirstShard ? lies : lies / 4);
  for (let number = 1; findings.liesTried < lies && number <= mostMarkets && !isSpent(); number++) {
    const reach = isFirstShard ? Math.min(1, number / WARM_UP_MARKETS) : 1;
    const drawn = drawMarket(domain, reach, isFirstShard, court.random);
    findings.markets++;
    const probe = {
      market: drawn.market,
      drawValue: drawn.drawValue,
      bidder: court.random.below(drawn.market.bids.length),
      lies: Math.min(
        isFirstShard ? FIRST_LIES_PER_MARKET : LIES_PER_MARKET,
        lies - findings.liesTried,
      ),
      onlyIfDisappointed: isFirstShard && court.random.chance(0.8),
      values: domain.values,
      counted,
    };
    const ruling = probeBidder(probe, court, findings);
    if (ruling) return ruling;
  }
  return undefined;
}
