// The search among generated markets, which needs only one lie that pays.
import {
  drawColliding,
  drawWithDictionary,
  type Dictionary,
} from '../../kinds/generation/dictionary.js';
import {
  exactly,
  type Domain,
  type DrawnMarket,
  type Span,
} from '../../kinds/generation/domain.js';
import { beyondOf, cornerOf } from '../../kinds/generation/sizes.js';
import { kindFor } from '../../kinds/registry.js';
import { isSimpler } from '../../kinds/shrinking/simplicity.js';
import type { Random } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import { noFindings, suspectOf } from '../findings.js';
import type { Judgement } from '../judge.js';
import { convictOnAnyCoins, limitedTo, shrinkMarket } from '../shrink.js';
import { MarketPool, Novelty } from './guidance.js';
import { probeBidder } from './probe.js';
import { sizeOf, untilOnePays, type AuditPlan, type Search, type Shard } from './search.js';

// Many markets with few lies each expose most broken rules soonest, so the first shard does that.
// Later shards try more lies in each market, which makes each lie cheaper.
const FIRST_LIES_PER_MARKET = 4;
const LIES_PER_MARKET = 48;
// The first shard grows its markets to full size over this many.
const WARM_UP_MARKETS = 30;
// Of a shard's lies, those in markets beyond the usual sizes. Each costs several ordinary ones.
const SHARE_BEYOND = 1 / 6;
const LIES_PER_LARGE_MARKET = 24;
// Of a shard's lies, those in markets that are built around a rule's own code. Those get few lies each.
const SHARE_FROM_CODE = 1 / 8;
const LIES_PER_TAILORED_MARKET = 6;
const MEAN_TAILORED_SIZE = 150;
// A market is kept if its pattern of refused bids has been probed fewer times than this.
const STILL_NEW = 2;
const FRESH_STARTS = 9;
// Fresh starts take most of the runs of shrinking, so a slow rule or a small budget gets none.
const RUNS_FOR_FRESH_STARTS = 5000;
// Bidders plus goods. No smaller witness is worth improving, and a larger one needs `narrowerThan`.
const WORTH_A_FRESH_START: Span = [4, 22];
const LARGE_STARTS = 3;
const FEW = 3;
// Indices joined in decimal collide among a dozen bidders, so a witness with more idle ones may be beaten.
const [DECIMAL, MANY_IDLE] = [10, 24];

/** How one market is searched. */
export interface Prober {
  readonly probe: typeof probeBidder;
  readonly fewestLies: number;
}

const ALONE: Prober = { probe: probeBidder, fewestLies: 1 };

interface Exploration {
  readonly domain: Domain;
  /** It goes on until the shard has tried this many lies. */
  readonly lies: number;
  readonly liesPerMarket: number;
  /** Where each new market comes from, if not from the whole domain. */
  readonly draw?: () => DrawnMarket;
}

/** Probes one bidder of each market, until a lie pays or the lies are used up. */
function explore(
  prober: Prober,
  { domain, lies, liesPerMarket, draw }: Exploration,
  shard: Shard,
): Judgement | undefined {
  const { game, findings } = shard;
  const { random } = game;
  const isFirst = shard.number === 0;
  const [novelty, pool] = [new Novelty(), new MarketPool(domain, random)];
  const counted = new Map<number, Set<number>>();
  // A tiny domain runs out of new lies, so markets are bounded as well.
  const mostMarkets = 16 + (isFirst ? lies : lies / 4);
  for (
    let number = 1;
    findings.liesTried < lies && number <= mostMarkets && !shard.isSpent(lies);
    number++
  ) {
    const reach = isFirst ? Math.min(1, number / WARM_UP_MARKETS) : 1;
    const drawn =
      pool.next() ??
      draw?.() ??
      kindFor(domain).drawMarket({ domain, reach, mayRepeat: isFirst, random });
    findings.markets++;
    const { bidder, isSatisfied, seen } = novelty.choose(drawn.market, game);
    if (isFirst && isSatisfied && random.chance(0.8)) continue;
    const { market, drawValue } = drawn;
    const most = Math.min(Math.max(liesPerMarket, prober.fewestLies), lies - findings.liesTried);
    const probe = { market, drawValue, bidder, lies: most, values: domain.values, counted };
    const { conviction, balanced } = prober.probe(probe, game, findings);
    if (conviction) return conviction;
    if (balanced) pool.keep({ market: balanced, drawValue });
    else if (!isFirst && !isSatisfied && seen < STILL_NEW) pool.keep(drawn);
  }
  return undefined;
}

function drawIn(domain: Domain, random: Random): DrawnMarket {
  return kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: false, random });
}

/** Spends a share of `lies` on markets built around the rule's code. Large ones use it up sooner. */
function exploreFromCode(
  dictionary: Dictionary,
  prober: Prober,
  domain: Domain,
  lies: number,
  shard: Shard,
): Judgement | undefined {
  const { random } = shard.game;
  let work = 0;
  function draw(): DrawnMarket {
    const drawn = drawWithDictionary(kindFor(domain), { dictionary, domain, random });
    work += sizeOf(drawn.market) * LIES_PER_TAILORED_MARKET;
    return drawn;
  }
  const share = Math.ceil(lies * SHARE_FROM_CODE);
  const found = explore(
    prober,
    { domain, lies: share, liesPerMarket: LIES_PER_TAILORED_MARKET, draw },
    { ...shard, isSpent: () => work > share * MEAN_TAILORED_SIZE || shard.isSpent(share) },
  );
  shard.findings.liesFromCode = shard.findings.liesTried;
  return found;
}

/** The domain, widened to hold a market that lies beyond it. */
function widenedFor({ bids, supply }: Market, domain: Domain): Domain {
  const holding = ([least, most]: Span, size: number): Span => [least, Math.max(most, size)];
  return {
    ...domain,
    bidders: holding(domain.bidders, bids.length),
    goods: holding(domain.goods, supply.length),
    supply: holding(domain.supply, Math.max(...supply)),
  };
}

const upTo = ([least]: Span, most: number): Span => [least, Math.max(least, most)];

/** Markets with a bidder or a good fewer than this one, or none larger. */
function smallerThan({ bids, supply, maxBids }: Market, domain: Domain, attempt: number): Domain {
  return {
    ...domain,
    bidders: upTo(domain.bidders, bids.length - (attempt % 3 === 0 ? 1 : 0)),
    goods: upTo(domain.goods, supply.length - (attempt % 3 === 1 ? 1 : 0)),
    supply: upTo(domain.supply, Math.max(...supply)),
    maxBids: Math.min(domain.maxBids, maxBids + 1),
  };
}

/**
 * Most faults of a large market need only one of its sizes. So these keep all but the bidders, or keep
 * the bidders and have few goods, or have few bidders and any other sizes.
 */
function narrowerThan(market: Market, domain: Domain, attempt: number): Domain {
  const { bids, supply, maxBids } = market;
  const few = (span: Span, size: number): Span => upTo(span, Math.min(FEW, size - 1));
  const same = { ...domain, supply: [Math.min(...supply), Math.max(...supply)] as const, maxBids };
  if (attempt % 3 === 1)
    return { ...same, bidders: exactly(bids.length), goods: few(domain.goods, supply.length) };
  const bidders = few(domain.bidders, bids.length);
  return attempt % 3 === 0
    ? { ...same, bidders, goods: exactly(supply.length) }
    : { ...domain, bidders };
}

/** Small steps get stuck where two things must change at once, so it also starts afresh. */
function shrinkAndRestart(
  prober: Prober,
  domain: Domain,
  dictionary: Dictionary | undefined,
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
  const attempts = runs < RUNS_FOR_FRESH_STARTS ? 0 : FRESH_STARTS;

  function restart(exploration: Omit<Exploration, 'liesPerMarket'>): void {
    const shard = { number: 0, game, findings: noFindings(), isSpent };
    const found = explore(prober, { ...exploration, liesPerMarket: FIRST_LIES_PER_MARKET }, shard);
    if (found) shrinkFrom(keep(found));
  }

  shrinkFrom(start);
  // Idle bidders are there for the others' indices, which cannot be lowered one at a time.
  const idle = best.market.bids.filter(({ length }) => length === 0).length;
  if (dictionary && attempts > 0 && idle > MANY_IDLE) {
    const context = { dictionary, domain, random: game.random };
    const draw = (): DrawnMarket => drawColliding(kindFor(domain), context, DECIMAL);
    restart({ domain, lies: Math.ceil(runs / 4), draw });
  }
  for (let attempt = 0, large = 0; attempt < attempts && !isSpent(); attempt++) {
    const size = best.market.bids.length + best.market.supply.length;
    const isLarge = size > WORTH_A_FRESH_START[1];
    if (size < WORTH_A_FRESH_START[0] || (isLarge && large++ === LARGE_STARTS)) break;
    // With one bidder left, only the attempt with few goods can do better.
    if (isLarge && best.market.bids.length === 1 && attempt % 3 !== 1) continue;
    const sizes = (isLarge ? narrowerThan : smallerThan)(best.market, domain, attempt);
    const lies = Math.ceil(runs / (isLarge ? 48 : 24));
    restart({ domain: sizes, lies, draw: isLarge ? () => drawIn(sizes, game.random) : undefined });
  }
  return best;
}

export function generatedSearch(plan: AuditPlan, domain: Domain, prober = ALONE): Search {
  const { dictionary } = plan;
  const beyond = plan.triesLargerMarkets ? beyondOf(domain) : undefined;

  function search(shard: Shard, lies: number): Judgement | undefined {
    const { findings, game } = shard;
    if (shard.number === 0)
      return explore(prober, { domain, lies, liesPerMarket: FIRST_LIES_PER_MARKET }, shard);
    const tailored = dictionary && exploreFromCode(dictionary, prober, domain, lies, shard);
    if (tailored) return tailored;
    const usual = lies - (beyond ? Math.floor((lies - findings.liesTried) * SHARE_BEYOND) : 0);
    const found = explore(prober, { domain, lies: usual, liesPerMarket: LIES_PER_MARKET }, shard);
    if (found || !beyond) return found;
    const draw = (): DrawnMarket => drawIn(cornerOf(beyond, domain, game.random), game.random);
    const before = findings.liesTried;
    const large = explore(
      prober,
      { domain, lies, liesPerMarket: LIES_PER_LARGE_MARKET, draw },
      shard,
    );
    findings.liesBeyond = findings.liesTried - before;
    return large;
  }

  return {
    ...untilOnePays(plan, (shard, lies) => {
      const found = search(shard, lies);
      return found && { market: found.market, ...suspectOf(found) };
    }),
    shrink(start, ...rest) {
      const sizes = beyond ? widenedFor(start.market, beyond) : domain;
      return shrinkAndRestart(prober, sizes, dictionary, start, ...rest);
    },
  };
}
