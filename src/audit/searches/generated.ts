// The search among generated markets, which needs only one lie that pays.
import type { Domain, Span } from '../../kinds/generation/domain.js';
import { kindFor } from '../../kinds/registry.js';
import { isSimpler } from '../../kinds/shrinking/simplicity.js';
import { noFindings } from '../findings.js';
import type { Judgement } from '../judge.js';
import { convictOnAnyCoins, limitedTo, shrinkMarket } from '../shrink.js';
import { probeBidder } from './probe.js';
import { shardSize, type AuditPlan, type Search, type Shard } from './search.js';

// Variety convicts in fewer lies, and depth makes each lie cheaper. So the search starts with
// variety, which settles most broken rules, and goes on with depth.
const FIRST_LIES_PER_MARKET = 4;
const LIES_PER_MARKET = 48;
// The first shard grows its markets to full size over this many.
const WARM_UP_MARKETS = 30;
const FRESH_STARTS = 8;

/** Draws markets and probes one bidder of each, until a lie pays or the lies are used up. */
function probeMarkets(domain: Domain, lies: number, shard: Shard): Judgement | undefined {
  const { game, findings } = shard;
  const { random } = game;
  const isFirst = shard.number === 0;
  const counted = new Map<number, Set<number>>();
  // A tiny domain runs out of new lies, so markets are bounded as well.
  const mostMarkets = 16 + (isFirst ? lies : lies / 4);
  for (
    let number = 1;
    findings.liesTried < lies && number <= mostMarkets && !shard.isSpent(lies);
    number++
  ) {
    const reach = isFirst ? Math.min(1, number / WARM_UP_MARKETS) : 1;
    const { market, drawValue } = kindFor(domain).drawMarket({
      domain,
      reach,
      mayRepeat: isFirst,
      random,
    });
    findings.markets++;
    const probe = {
      market,
      drawValue,
      bidder: random.below(market.bids.length),
      lies: Math.min(isFirst ? FIRST_LIES_PER_MARKET : LIES_PER_MARKET, lies - findings.liesTried),
      onlyIfDisappointed: isFirst && random.chance(0.8),
      values: domain.values,
      counted,
    };
    const judgement = probeBidder(probe, game, findings);
    if (judgement) return judgement;
  }
  return undefined;
}

/** Small steps get stuck where two things must change at once, so it also starts afresh. */
function shrinkAndRestart(
  domain: Domain,
  ...[start, unmetered, runs, onBetter]: Parameters<Search['shrink']>
): Judgement {
  const { game, isSpent } = limitedTo(runs, unmetered);
  let best = start;
  function keep<T extends Judgement | undefined>(found: T): T {
    if (found && isSimpler(found, best)) onBetter((best = found));
    return found;
  }
  const shrinkFrom = (from: Judgement): Judgement =>
    shrinkMarket(from, domain, (candidate) => keep(convictOnAnyCoins(candidate, game)), isSpent);

  shrinkFrom(start);
  for (let attempt = 0; attempt < FRESH_STARTS && !isSpent(); attempt++) {
    const upTo = ([least]: Span, most: number): Span => [least, Math.max(least, most)];
    const smaller: Domain = {
      ...domain,
      bidders: upTo(domain.bidders, best.market.bids.length - (attempt % 3 === 0 ? 1 : 0)),
      goods: upTo(domain.goods, best.market.supply.length - (attempt % 3 === 1 ? 1 : 0)),
    };
    const shard = { number: 0, game, findings: noFindings(), isSpent };
    const found = keep(probeMarkets(smaller, Math.ceil(runs / 24), shard));
    if (found) shrinkFrom(found);
  }
  return best;
}

export function generatedSearch(plan: AuditPlan, domain: Domain): Search {
  const size = shardSize(plan);
  return {
    shardCount: Math.ceil(plan.budget / size),
    runShard(shard) {
      const found = probeMarkets(domain, Math.min(size, plan.budget - shard.number * size), shard);
      if (!found) return;
      const { market, members, draws, gain } = found;
      shard.findings.suspects.push({
        market,
        members: members.map(({ bidder, lie }) => ({ bidder, lie })),
        draws,
        gain,
      });
    },
    isSettled: ({ suspects }) => suspects.length > 0,
    shrink: (...args) => shrinkAndRestart(domain, ...args),
  };
}
