// Who is worth searching in a given market: those whom the truth leaves short of their best.
import { valuationOf } from '../kinds/registry.js';
import { MAX_BRANCHES } from '../market/chance/branches.js';
import { averageOverCoins, freshCoins, type Average } from '../market/chance/expectation.js';
import { Random } from '../market/chance/random.js';
import { awardsOf, statedLotteries, type Allocator } from '../market/model/allocator.js';
import { auctionWith, type Market } from '../market/model/auction.js';
import { sum, type Bid } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import { typesOf } from '../market/scenario/prior.js';
import { canCatch } from '../verifier/verifier.js';
import { likeliestLies } from './lies/likeliest.js';
import { sizeOf, type AuditPlan, type OpenBidder } from './searches/search.js';

// Whoever gets her best on this many draws could hardly gain the 1% that sampling can confirm.
const DRAWS = 512;
// The most work, in bids that the rule reads, for going through the branches of its coins.
const BRANCH_WORK = 30_000_000;
/** Fewer would leave no room to build a coalition on what the first ones show. */
export const FEWEST_JOINT_LIES = 32;

/** Her worst award so far. */
class WorstCase implements Average<Bid | null> {
  award: Bid | null = null;
  worth = Infinity;

  constructor(private readonly valuation: Valuation) {}

  add(award: Bid | null): void {
    const worth = this.valuation.worth(award);
    if (worth < this.worth) [this.award, this.worth] = [award, worth];
  }
}

/** What each bidder gets at worst from the truth. Where that cannot be known, it is nothing. */
function worstAwards(
  { notion, rivals, seed }: AuditPlan,
  market: Market,
  rule: Allocator,
): (Bid | null)[] {
  const unknown = market.bids.map(() => null);
  if (rivals) return unknown;
  const auction = auctionWith(market, market.bids);
  let next = 0;
  const start = (): WorstCase => new WorstCase(valuationOf(market, next++ % market.bids.length));
  const lotteryOf = notion === 'expectation' ? statedLotteries(rule, auction) : undefined;
  if (lotteryOf) {
    return market.bids.map((_, bidder) => {
      const worst = start();
      for (const { award } of lotteryOf(bidder)) worst.add(award);
      return worst.award;
    });
  }
  // Under the notion `universal` a lie need only pay on one rare branch, so no sample rules a bidder out.
  const draws = freshCoins(new Random(seed, 'open'), notion === 'expectation' ? DRAWS : 0);
  const branches = Math.min(MAX_BRANCHES, Math.max(DRAWS, BRANCH_WORK / sizeOf(market)));
  const cases = averageOverCoins((coins) => awardsOf(rule, auction, coins), start, draws, branches);
  return cases.length > 0 ? cases.map(({ award }) => award) : unknown;
}

/** In a seeded random order, so that any first part is a fair sample. With no rule, nobody is ruled out. */
export function openBiddersIn(plan: AuditPlan, market: Market, rule?: Allocator): OpenBidder[] {
  const awards = rule ? worstAwards(plan, market, rule) : market.bids.map(() => null);
  const isAtRisk = canCatch(plan.verifier) && (plan.verifier.noise ?? 0) > 0;
  const fewest = (plan.coalition ?? plan.falseNames) ? FEWEST_JOINT_LIES : 0;
  const open = awards.flatMap((award, bidder): OpenBidder[] => {
    const types = plan.rivals ? typesOf(plan.rivals, market, bidder) : [market.bids[bidder]!];
    const valuations = types.map((type) => valuationOf(market, bidder, type));
    // Under noise, even the best award is worth more with a smaller risk of losing it.
    const isContent = (each: Valuation): boolean =>
      each.ceiling === 0 || (!isAtRisk && each.worth(award) >= each.ceiling);
    if (valuations.every(isContent)) return [];
    const counts = valuations.map(
      (each) => likeliestLies(market, bidder, each, award, plan.verifier).length,
    );
    const firstPass = Math.max(fewest, types.length * Math.max(...counts));
    return [{ bidder, award, likeliest: sum(counts), firstPass }];
  });
  return new Random(plan.seed, 'sample').shuffled(open);
}
