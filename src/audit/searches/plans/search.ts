// The audit of a rule with memory, or of types that follow a schedule: a lie is a plan for all rounds.
import type { Domain, DrawnMarket } from '../../../kinds/generation/domain.js';
import { isTypeIn, kindFor, nearestType } from '../../../kinds/registry.js';
import { prefixedCoins, type Coins } from '../../../market/chance/coins.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { Random } from '../../../market/chance/random.js';
import { roundOf, type Allocator } from '../../../market/model/allocator.js';
import { auctionWith, factsOf, type Market } from '../../../market/model/auction.js';
import { range, type Bids } from '../../../market/model/bids.js';
import { valued } from '../../../market/model/bundles.js';
import { declarationSpaceOf } from '../../../market/model/declarations.js';
import type { Deviation } from '../../../market/model/deviation.js';
import { risksExpulsion } from '../../../verifier/utility.js';
import { canCatch } from '../../../verifier/verifier.js';
import { count, offerSuspect, recountAsPaid, type Findings } from '../../findings.js';
import type { Game, Judgement } from '../../judge.js';
import type { Attack } from '../attack.js';
import { givenMarketSearch } from '../given-market.js';
import {
  shardSize,
  type AuditPlan,
  type OpenBidder,
  type Rounds,
  type Search,
  type Shard,
} from '../search.js';
import { judgePlan } from './judge.js';
import { Options } from './options.js';
import { Horizon } from './planned-run.js';
import { Planner, type OnPlan } from './planner.js';
import { shrinkPlan, shrinkerWithin } from './shrink.js';

const PLANS_PER_MARKET = 96;
const SEEDS = 2 ** 30;
// As in one round: whoever gets her best on this many runs could hardly gain what sampling can confirm.
const RUNS = 256;

/** On average, one fall of the coins on which she is expelled outweighs all the others. */
function admitted(
  horizon: Horizon,
  { notion, verifier }: Pick<AuditPlan, 'notion' | 'verifier'>,
): (bids: Bids, at: number) => boolean {
  return (bids, at) =>
    notion === 'universal' || !risksExpulsion(verifier, bids, horizon.valuationIn(at));
}

function convictionOf(
  { bestPlan: declared }: Planner,
  { market, types, bidder }: Horizon,
  { seed, draws }: { seed: number; draws: Deviation['draws'] },
  game: Game,
): Judgement | undefined {
  const judgement =
    declared &&
    judgePlan({ market, members: [{ bidder, lie: [] }], draws }, { types, declared, seed }, game);
  return judgement?.gain ? judgement : undefined;
}

/** What seemed to pay on a few falls of the coins is counted as paying only if the judge agrees. */
function tally(findings: Findings): { onPlan: OnPlan; settle(isConvicted: boolean): void } {
  const seeming: Parameters<OnPlan>[0][] = [];
  return {
    onPlan(kind, result) {
      count(findings, kind, result === 'paid' ? 'harmless' : result);
      if (result === 'paid') seeming.push(kind);
    },
    settle(isConvicted) {
      if (isConvicted) for (const kind of seeming) recountAsPaid(findings, kind, 'harmless');
    },
  };
}

function attack(
  plan: AuditPlan,
  rounds: Rounds,
  { market, bidder, key, lies, pinned }: Attack,
  game: Game,
  findings: Findings,
): void {
  const horizon = new Horizon(market, rounds.types ?? [market.bids], rounds.count, bidder);
  const random = new Random(...key, lies.from);
  const luck = { seed: lies.from === 0 ? plan.seed : random.below(SEEDS), draws: [...pinned] };
  const planner = new Planner(horizon, game, { ...luck, random, admits: admitted(horizon, game) });
  const counter = tally(findings);
  const onPlan: OnPlan = (kind, result) => {
    counter.onPlan(kind, result);
    findings.liesByBidder[bidder] = findings.liesTried;
  };
  // A later shard starts from the likeliest plans too, which the first has counted.
  if (lies.from === 0) planner.tryLikeliest(lies.to, onPlan);
  else planner.tryLikeliest(Infinity);
  planner.improve(lies.to - lies.from - findings.liesTried, onPlan);
  const found = convictionOf(planner, horizon, luck, game);
  counter.settle(found !== undefined);
  if (!found) return;
  const { members, draws, gain } = found;
  const { declared, seed } = found.plan!;
  offerSuspect(findings, {
    members: [{ bidder, lie: members[0]!.lie }],
    draws,
    gain,
    plan: { declared, seed },
  });
}

/** In a given market: those whom the truth leaves short of their best in some round, on some fall of the coins. */
export function openToPlans(
  plan: AuditPlan,
  { count, types }: Rounds,
  market: Market,
  rule?: Allocator,
): OpenBidder[] {
  const horizons = market.bids.map(
    (_, bidder) => new Horizon(market, types ?? [market.bids], count, bidder),
  );
  const isShort = market.bids.map(() => false);
  function playTruthfully(coins: Coins): boolean[] {
    let memory: unknown;
    for (const at of range(count)) {
      const { bids, round } = horizons[0]!.marketIn(at);
      const auction = auctionWith(rule!.remember ? { ...market, round, memory } : market, bids);
      const played = roundOf(rule!, auction, prefixedCoins(coins, `${round} `));
      ({ memory } = played);
      played.awards.forEach((award, bidder) => {
        const valuation = horizons[bidder]!.valuationIn(at);
        isShort[bidder] ||= valuation.worth(award) < valuation.ceiling;
      });
    }
    return [true];
  }
  // Under the notion `universal` one rare fall convicts, and under noise even the best award is at risk.
  const draws = freshCoins(new Random(plan.seed, 'open'), plan.notion === 'expectation' ? RUNS : 0);
  const isKnown =
    rule &&
    !(canCatch(plan.verifier) && plan.verifier.noise) &&
    averageOverCoins(playTruthfully, () => ({ add() {} }), draws, RUNS).length > 0;
  const open = horizons.flatMap((horizon, bidder): OpenBidder[] => {
    if (isKnown ? !isShort[bidder] : horizon.truth.every((type) => type.length === 0)) return [];
    const { length } = new Options(horizon, plan.verifier, admitted(horizon, plan)).likeliest();
    return [{ bidder, award: null, likeliest: length, firstPass: length }];
  });
  return new Random(plan.seed, 'sample').shuffled(open);
}

/** Demand that comes and goes: in each round she has her type, no need, or other values for her sets. */
function drawTypes(
  { market, drawValue }: DrawnMarket,
  rounds: number,
  domain: Domain,
  random: Random,
): [Market, Bids[][]] {
  const [idle, steady] = [random.pick([0, 0, 0.2, 0.4]), random.pick([0, 0.3, 0.7])];
  const drafts = range(rounds).map(() =>
    market.bids.map((type, bidder): Bids => {
      if (random.chance(idle)) return [];
      if (random.chance(steady)) return type;
      const sets = random.chance(0.2) ? random.pick(market.bids) : type;
      const draft = sets.map((bid) => valued(bid, drawValue()));
      return nearestType(draft, declarationSpaceOf(market, bidder));
    }),
  );
  const bounded = {
    ...market,
    valueBound: Math.max(market.valueBound, factsOf(drafts.flat()).valueBound),
  };
  const typeFrom = (draft: Bids, bidder: number): Bids =>
    isTypeIn(domain, draft, bounded, bidder) ? draft : market.bids[bidder]!;
  return [bounded, drafts.map((round) => round.map(typeFrom))];
}

function exploreMarkets(domain: Domain, mostRounds: number, plans: number, shard: Shard): void {
  const { game, findings } = shard;
  const { random } = game;
  // A tiny domain runs out of new plans, so markets are bounded as well.
  while (
    findings.liesTried < plans &&
    findings.markets < plans &&
    !shard.isSpent(plans * mostRounds)
  ) {
    // Mostly small markets, where bidders are in each other's way.
    const drawn = kindFor(domain).drawMarket({
      domain,
      reach: random.next() ** 2,
      mayRepeat: true,
      random,
    });
    const rounds = random.between(Math.min(2, mostRounds), mostRounds);
    const [market, types] = drawTypes(drawn, rounds, domain, random);
    findings.markets++;
    const horizon = new Horizon(market, types, rounds, random.below(market.bids.length));
    const luck = { seed: random.below(SEEDS), draws: [] };
    const planner = new Planner(horizon, game, {
      ...luck,
      random,
      admits: admitted(horizon, game),
    });
    if (planner.isContent) continue;
    const counter = tally(findings);
    const end = Math.min(plans, findings.liesTried + PLANS_PER_MARKET);
    planner.tryLikeliest(end - findings.liesTried, counter.onPlan);
    planner.improve(end - findings.liesTried, counter.onPlan);
    const found = convictionOf(planner, horizon, luck, game);
    counter.settle(found !== undefined);
    if (!found) continue;
    const { members, draws, gain } = found;
    const plan = { ...found.plan!, awards: undefined };
    return void findings.suspects.push({
      market,
      members: [{ bidder: horizon.bidder, lie: members[0]!.lie }],
      draws,
      gain,
      plan,
    });
  }
}

export function planSearch(plan: AuditPlan, rounds: Rounds): Search {
  const { scope, budget } = plan;
  if ('market' in scope) {
    const search = givenMarketSearch(plan, scope.market, new Map(scope.pinned), (...args) =>
      attack(plan, rounds, ...args),
    );
    return { ...search, shrink: shrinkPlan };
  }
  const size = shardSize(plan);
  return {
    shardCount: Math.ceil(budget / size),
    runShard: (shard) =>
      exploreMarkets(
        scope.domain,
        rounds.count,
        Math.min(size, budget - shard.number * size),
        shard,
      ),
    isSettled: ({ suspects }) => suspects.length > 0,
    shrink: shrinkerWithin(scope.domain),
  };
}
