import { keyedCoins, type RecordedCoins } from '../chance/coins.js';
import { Random } from '../chance/random.js';
import { impliedFacts } from '../demand/wants.js';
import { generateMarket, withTypesOf } from '../generators/registry.js';
import type { Market } from '../model/auction.js';
import { bestFirst, countBids, nearlyEqual, worth, type Bids } from '../model/bids.js';
import { distinctBundles, valued, withEveryUnit, type Bundle } from '../model/bundles.js';
import { publicSets } from '../model/declarations.js';
import { formAround, pointsOf, scoresFor, type Form } from '../model/form.js';
import type { Terms } from '../model/terms.js';
import { termsOf } from '../terms/registry.js';
import { realBidders } from './roster.js';
import type { Bidder, Scenario } from './scenario.js';

/** The markets that a scenario spans: one for each way to give every bidder one of her types. */
export interface Family {
  /** Per bidder, her possible types, each best first. */
  readonly domains: readonly (readonly Bids[])[];
  /** The market in which each bidder has her first type. The others differ only in `bids`. */
  readonly first: Market;
}

export function hasQuantities({ bidders }: Scenario): boolean {
  return bidders.some(({ types }) => types.some((type) => type.some(({ units }) => units)));
}

/** Once anybody has `wants`, or goods clash, a bidder who says nothing wants one good. */
export function wantsOf({ bidders, clashes }: Scenario): number[] | undefined {
  const applies = clashes !== undefined || bidders.some(({ wants }) => wants !== undefined);
  return applies ? realBidders(bidders).map(({ wants }) => wants ?? 1) : undefined;
}

export function termsIn(scenario: Scenario): Terms {
  return termsOf({ ...scenario, wants: wantsOf(scenario) });
}

/** Values that merely differ are no scale, and a sum is a rule only if all lists have the same one. */
function usualFormOf(lists: readonly Bids[], { form, declarations }: Scenario): Form {
  const { length, scale, points, singles } = formAround(lists);
  if (declarations === 'rankings') return { length, ...form };
  const sharePoints =
    length[1] > 1 &&
    lists.length > 2 &&
    lists.every((bids) => bids.length === 0 || nearlyEqual(pointsOf(bids), points));
  const isScale = scale !== undefined && !sharePoints && scale.length < countBids(lists);
  return {
    length,
    ...(singles && { singles }),
    ...(isScale && { scale }),
    ...(sharePoints && { points }),
    ...form,
  };
}

export function familyOf(scenario: Scenario): Family {
  const bidders = realBidders(scenario.bidders);
  const quantities = hasQuantities(scenario);
  const given = bidders.map(({ types }) => (quantities ? types.map(withEveryUnit) : types));
  const known =
    scenario.knowledge === 'known'
      ? given.map((types) => distinctBundles(types.flat()))
      : undefined;
  const written = known
    ? given.map((types, bidder) => types.map((type) => valuing(known[bidder]!, type)))
    : given;
  const terms = termsIn(scenario);
  const domains = written.map((types) => types.map(bestFirst));
  const derived = impliedFacts(written, terms);
  const { form } = scenario;
  const first: Market = {
    supply: scenario.supply,
    bids: domains.map((types) => types[0]!),
    maxSetSize: scenario.statedFacts.maxSetSize ?? derived.maxSetSize,
    maxBids: scenario.statedFacts.maxBids ?? derived.maxBids,
    valueBound: scenario.statedFacts.valueBound ?? derived.valueBound,
    goodNames: scenario.goodNames,
    bidderNames: bidders.map(({ name }) => name),
    ...publicSets(known, quantities),
    ...(quantities && { quantities }),
    ...terms,
    scores: scenario.declarations === 'rankings' ? scoresFor(form, scoresOf(scenario)) : undefined,
    ...(form && { form }),
    ...(scenario.showsForm && { usualForm: usualFormOf(domains.flat(), scenario) }),
  };
  return { domains, first };
}

/** Stated scores, or else the distinct true values from the top. */
export function scoresOf({ scores, bidders }: Scenario): readonly number[] {
  if (scores) return scores.filter((score) => score > 0);
  const values = bidders.flatMap(({ types }) => types.flat().map(({ value }) => value));
  return [...new Set(values)].filter((value) => value > 0).sort((a, b) => b - a);
}

/** With public sets, a type that leaves one out still has a worth for it. */
function valuing(sets: readonly Bundle[], type: Bids): Bids {
  if (type.length === sets.length) return type;
  return sets.map((set) => valued(set, worth(type, set.goods, set.units)));
}

export function profileCount({ domains }: Family): number {
  return domains.reduce((count, types) => count * types.length, 1);
}

/** Each bidder's type index in profile number `profile`; the last bidder's varies fastest. */
export function typeIndices({ domains }: Family, profile: number): number[] {
  const indices = domains.map(() => 0);
  for (let bidder = domains.length - 1, rest = profile; bidder >= 0; bidder--) {
    indices[bidder] = rest % domains[bidder]!.length;
    rest = Math.floor(rest / domains[bidder]!.length);
  }
  return indices;
}

export function marketAt(family: Family, indices: readonly number[]): Market {
  return { ...family.first, bids: family.domains.map((types, at) => types[indices[at]!]!) };
}

function typeDrawn({ name, types, isScheduled }: Bidder, seed: number, round: number): number {
  if (isScheduled) return (round - 1) % types.length;
  return types.length > 1 ? new Random(seed, 'type', name, round).below(types.length) : 0;
}

/** Which of her types a bidder has, counted from 1. */
export interface DrawnType {
  readonly bidder: string;
  readonly type: number;
  readonly of: number;
  readonly isScheduled?: boolean;
}

/** The types that `marketOf` gives those who have several. Undefined if nobody has. */
export function drawnTypesOf({ bidders, seed }: Scenario): DrawnType[] | undefined {
  const drawn = bidders
    .filter(({ types }) => types.length > 1)
    .map((each) => ({
      bidder: each.name,
      type: typeDrawn(each, seed, 1) + 1,
      of: each.types.length,
      ...(each.isScheduled && { isScheduled: true }),
    }));
  return drawn.length > 0 ? drawn : undefined;
}

/** Gives the market of any round, counted from 1. */
export function marketsByRound(scenario: Scenario): (round: number) => Market {
  const { generator, seed, bidders } = scenario;
  const family = familyOf(scenario);
  const fixed = profileCount(family) === 1;
  return (round) => {
    if (generator?.fresh && round > 1) {
      return familyOf(withTypesOf(scenario, generateMarket(generator, seed, round))).first;
    }
    if (fixed) return family.first;
    const indices = realBidders(bidders).map((bidder) => typeDrawn(bidder, seed, round));
    return marketAt(family, indices);
  };
}

/** The market that one-shot commands look at. */
export function marketOf(scenario: Scenario): Market {
  return marketsByRound(scenario)(1);
}

export function mechanismCoins(
  { seed, coins, lottery }: Pick<Scenario, 'seed' | 'coins' | 'lottery'>,
  round: number,
): RecordedCoins {
  return keyedCoins([seed, 'mechanism', round], coins, lottery === 'by-name');
}
