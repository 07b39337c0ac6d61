// The audit of a rule with memory, or of types that follow a schedule: a lie is a plan for all rounds.
import type { Domain, DrawnMarket } from '../../../kinds/generation/domain.js';
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import { isTypeIn, kindFor, nearestType } from '../../../kinds/registry.js';
import { prefixedCoins, type Coins } from '../../../market/chance/coins.js';
import { averageOverCoins, freshCoins } from '../../../market/chance/expectation.js';
import { Random } from '../../../market/chance/random.js';
import { roundOf, type Allocator } from '../../../market/model/allocator.js';
import { auctionWith, factsOf, type Market } from '../../../market/model/auction.js';
import { range, type Bids } from '../../../market/model/bids.js';
import { valued } from '../../../market/model/bundles.js';
import { declarationSpaceOf } from '../../../market/model/declarations.js';
import type { Plan } from '../../../market/model/deviation.js';
import { risksExpulsion } from '../../../verifier/utility.js';
import { canCatch } from '../../../verifier/verifier.js';
import {
  count,
  offerSuspect,
  recountAsPaid,
  suspectOf,
  type Findings,
  type Suspect,
} from '../../findings.js';
import type { Game } from '../../judge.js';
import type { Attack } from '../attack.js';
import { givenMarketSearch } from '../given-market.js';
import {
  untilOnePays,
  type AuditPlan,
  type OpenBidder,
  type Rounds,
  type Search,
  type Shard,
} from '../search.js';
import { judgePlan } from './judge.js';
import { Options } from './options.js';
import { Horizon } from './planned-run.js';
import { Planner, type OnPlan, type PlanningTerms } from './planner.js';
import { shrinkPlan, shrinkerWithin } from './shrink.js';

const PLANS_PER_MARKET = 96;
const SEEDS = 2 ** 30;
// As in one round: whoever gets her best on this many runs could hardly gain what sampling can confirm.
const RUNS = 256;

/** In expectation, any chance of being expelled outweighs every gain, so such lies are not tried. */
function admitted(
  horizon: Horizon,
  { notion, verifier }: Pick<AuditPlan, 'notion' | 'verifier'>,
): (bids: Bids, at: number) => boolean {
  return (bids, at) =>
    notion === 'universal' || !risksExpulsion(verifier, bids, horizon.valuationIn(at));
}

/** The best plan that `search` tries, if the judge confirms it. Only then do any count as paid. */
function searchPlans(
  horizon: Horizon,
  terms: Required<Omit<PlanningTerms, 'admits'>>,
  game: Game,
  findings: Findings,
  search: (planner: Planner, onPlan: OnPlan) => void,
): (Suspect & { plan: Plan }) | undefined {
  const planner = new Planner(horizon, game, { ...terms, admits: admitted(horizon, game) });
  const seemToPay: LieKind[] = [];
  search(planner, (kind, result) => {
    count(findings, kind, result === 'paid' ? 'harmless' : result);
    if (result === 'paid') seemToPay.push(kind);
  });
  const declared = planner.bestPlan;
  if (!declared) return undefined;
  const [{ market, types, bidder }, { seed, draws }] = [horizon, terms];
  const deviation = { market, members: [{ bidder, lie: [] }], draws };
  const judgement = judgePlan(deviation, { types, declared, seed }, game);
  if (!judgement.gain) return undefined;
  for (const kind of seemToPay) recountAsPaid(findings, kind, 'harmless');
  return { ...suspectOf(judgement), plan: { declared, seed } };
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
  const seed = lies.from === 0 ? plan.seed : random.below(SEEDS);
  const terms = { seed, draws: [...pinned], random };
  const found = searchPlans(horizon, terms, game, findings, (planner, countPlan) => {
    const onPlan: OnPlan = (kind, result) => {
      countPlan(kind, result);
      findings.liesByBidder[bidder] = findings.liesTried;
    };
    // A later shard starts from the likeliest plans too, which the first has counted.
    if (lies.from === 0) planner.tryLikeliest(lies.to, onPlan);
    else planner.tryLikeliest(Infinity);
    planner.improve(lies.to - lies.from - findings.liesTried, onPlan);
  });
  if (found) offerSuspect(findings, found);
}

/** In a given market: those whom the truth leaves short of their best in some round, on some coins. */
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
  // Under `universal` no sample rules a bidder out, and under noise even the best award is at risk.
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

function exploreMarkets(
  domain: Domain,
  mostRounds: number,
  plans: number,
  shard: Shard,
): Suspect | undefined {
  const { game, findings } = shard;
  const { random } = game;
  // A tiny domain runs out of new plans, so markets are bounded as well.
  while (
    findings.liesTried < plans &&
    findings.markets < plans &&
    !shard.isSpent(plans * mostRounds)
  ) {
    // Mostly small markets, where bidders are in each other's way.
    const reach = random.next() ** 2;
    const drawn = kindFor(domain).drawMarket({ domain, reach, mayRepeat: true, random });
    const rounds = random.between(Math.min(2, mostRounds), mostRounds);
    const [market, types] = drawTypes(drawn, rounds, domain, random);
    findings.markets++;
    const horizon = new Horizon(market, types, rounds, random.below(market.bids.length));
    const terms = { seed: random.below(SEEDS), draws: [], random };
    const found = searchPlans(horizon, terms, game, findings, (planner, onPlan) => {
      if (planner.isContent) return;
      const end = Math.min(plans, findings.liesTried + PLANS_PER_MARKET);
      planner.tryLikeliest(end - findings.liesTried, onPlan);
      planner.improve(end - findings.liesTried, onPlan);
    });
    if (found) return { ...found, market, plan: { ...found.plan, types } };
  }
  return undefined;
}

export function planSearch(plan: AuditPlan, rounds: Rounds): Search {
  const { scope } = plan;
  if ('market' in scope) {
    const search = givenMarketSearch(plan, scope.market, new Map(scope.pinned), (...args) =>
      attack(plan, rounds, ...args),
    );
    return { ...search, shrink: shrinkPlan };
  }
  return {
    ...untilOnePays(plan, (shard, plans) =>
      exploreMarkets(scope.domain, rounds.count, plans, shard),
    ),
    shrink: shrinkerWithin(scope.domain),
  };
}
