// What must hold between the parts of a scenario. Flags can break it as well as a file can.
import { scriptParameters } from '../../agents/strategies/scripted.js';
import { objectionTo } from '../../kinds/registry.js';
import { bestSet } from '../../market/demand/best-set.js';
import { largestSet } from '../../market/demand/wants.js';
import { auctionWith } from '../../market/model/auction.js';
import { bestFirst, sum, type Bids } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { breachOf, formAround, formPartText, honestUnder } from '../../market/model/form.js';
import { needsSingleGoods } from '../../market/model/terms.js';
import { conflictIn } from '../../market/placing/conflicts.js';
import { familyOf, scoresOf, wantsOf } from '../../market/scenario/family.js';
import { realBidders, rosterOf } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { nearestName, quoted, type KeyPath } from '../../market/validation/errors.js';
import { NameIndex, type Complain } from '../../market/validation/named-bids.js';

/** One true type of a real bidder, and where a file has it. */
interface OwnedType {
  readonly type: Bids;
  readonly bidder: number;
  readonly path: KeyPath;
  readonly owner: string;
}

function* typesIn({ bidders }: Scenario): Generator<OwnedType> {
  for (const [bidder, { name, types, isScheduled }] of realBidders(bidders).entries()) {
    for (const [at, type] of types.entries()) {
      const keys = isScheduled ? ['schedule', at] : types.length > 1 ? ['types', at] : ['bids'];
      yield { type, bidder, path: ['bidders', bidder, ...keys], owner: name };
    }
  }
}

/** Where bidders want several goods, or goods clash, values add up. */
function checkWants(scenario: Scenario, complain: Complain): void {
  const wants = wantsOf(scenario);
  if (!wants) return;
  const { bidders, clashes, statedFacts, generator } = scenario;
  if (generator?.fresh) {
    const reason = 'a fresh market each round cannot have wants or clashes';
    complain({ path: ['generator'], reason });
  }
  const key = bidders.some((bidder) => bidder.wants) ? 'wants' : 'clashes';
  const { maxSetSize = Infinity, valueBound = Infinity } = statedFacts;
  for (const { type, bidder, path, owner } of typesIn(scenario)) {
    const at = type.findIndex(({ goods, units }) => goods.length > 1 || units);
    if (at >= 0) {
      const what = type[at]!.units ? 'a quantity' : `a bundle of ${type[at]!.goods.length} goods`;
      const reason = `${quoted(owner)} bids on ${what}, but in a market with "${key}" every bid is on one single good, and values add up`;
      complain({ path: [...path, at], reason });
    }
    const [singles, query] = [bestFirst(type), { wants: wants[bidder]!, clashes }];
    const size = maxSetSize < query.wants ? largestSet(singles, query) : 0;
    const top = valueBound < Infinity ? (bestSet(singles, query)?.value ?? 0) : 0;
    const breach =
      size > maxSetSize
        ? `may win ${size} goods, but the public maxSetSize is ${maxSetSize}`
        : top > valueBound && `has a set worth ${top}, but the public valueBound is ${valueBound}`;
    if (breach) complain({ path, reason: `${quoted(owner)} ${breach}` });
  }
}

function checkStatedFacts(scenario: Scenario, complain: Complain): void {
  const { maxBids = Infinity, maxSetSize = Infinity, valueBound = Infinity } = scenario.statedFacts;
  if (Object.keys(scenario.statedFacts).length === 0) return;
  for (const { type, path, owner } of typesIn(scenario)) {
    const breach = (has: string, fact: string, ...bid: KeyPath): never =>
      complain({
        path: [...path, ...bid],
        reason: `${quoted(owner)} has ${has}, but the public ${fact}`,
      });
    if (type.length > maxBids) breach(`${type.length} bids`, `maxBids is ${maxBids}`);
    type.forEach((bid, at) => {
      const [size, parts] = [bundleSize(bid), bid.units ? 'units' : 'goods'];
      if (size > maxSetSize) breach(`a set of ${size} ${parts}`, `maxSetSize is ${maxSetSize}`, at);
      if (bid.value > valueBound)
        breach(`the value ${bid.value}`, `valueBound is ${valueBound}`, at);
    });
  }
  if (scenario.knowledge !== 'known') return;
  const crowded = familyOf(scenario).first.knownSets!.findIndex((sets) => sets.length > maxBids);
  if (crowded >= 0) {
    const reason = `her types name more than maxBids (${maxBids}) sets, and all of them are public`;
    complain({ path: ['bidders', crowded, 'types'], reason });
  }
}

function checkRankings(scenario: Scenario, complain: Complain): void {
  const rise = scenario.scores?.findIndex((score, at, all) => score > (all[at - 1] ?? Infinity));
  if (rise !== undefined && rise >= 0) {
    const reason = 'scores must not rise from one position to the next';
    complain({ path: ['scores', rise], reason });
  }
  if (scenario.declarations !== 'rankings') return;
  const scores = new Set(scoresOf(scenario));
  for (const { type, path, owner } of typesIn(scenario)) {
    type.forEach(({ goods, units, value }, at) => {
      const fault =
        goods.length > 1 || units
          ? `bids on ${units ? 'a quantity' : `${goods.length} goods at once`}, but a ranking lists single goods`
          : value > 0 &&
            !scores.has(value) &&
            `has the value ${value}, which is not among the scores`;
      if (fault) complain({ path: [...path, at], reason: `${quoted(owner)} ${fault}` });
    });
  }
}

/** A true list may be too long for the form, and nothing else. */
function checkForm(scenario: Scenario, complain: Complain): void {
  const { form, declarations } = scenario;
  if (!form) return;
  if (declarations === 'rankings' && (form.scale ?? form.points) !== undefined)
    complain({
      path: ['form'],
      reason: 'a ranking has no values of its own, so its form has no scale or points',
    });
  const honestly = (type: Bids): Bids => honestUnder(form, bestFirst(type));
  for (const { type, path, owner } of typesIn(scenario)) {
    const part = breachOf(form, honestly(type));
    if (!part) continue;
    const lists = realBidders(scenario.bidders).flatMap(({ types }) => types.map(honestly));
    const around = formAround(lists);
    const wider = {
      ...around,
      length: [around.length[0], form.length?.[1] ?? 1] as const,
      scale:
        around.scale &&
        [...new Set([...(form.scale ?? []), ...around.scale])].sort((a, b) => a - b),
    };
    const advice =
      part === 'singles' || !wider[part]
        ? 'leave that out of it'
        : `${formPartText(wider, part)} would fit`;
    const reason = `the list of ${quoted(owner)} does not keep to the form (${formPartText(form, part)}); ${advice}`;
    complain({ path, reason });
  }
}

function checkScripts(scenario: Scenario, complain: Complain): void {
  const scripts = scenario.bidders.flatMap(({ strategy }, bidder) =>
    'name' in strategy && strategy.name === 'scripted'
      ? [{ bidder, declare: scriptParameters.parse(strategy.parameters).declare }]
      : [],
  );
  if (scripts.length === 0) return;
  const goods = new NameIndex('good', scenario.goodNames, complain);
  const { domains, first: real } = familyOf(scenario);
  const first = rosterOf(scenario).seated(real);
  for (const { bidder, declare } of scripts) {
    declare.forEach((written, round) => {
      const path = ['bidders', bidder, 'strategy', 'declare', round];
      const bids = bestFirst(goods.bidsOf(written, path));
      const schedule = scenario.bidders[bidder]!.isScheduled && domains[bidder]!;
      const type = schedule ? schedule[round % schedule.length]! : first.bids[bidder]!;
      const objection = objectionTo(bids, type, declarationSpaceOf(first, bidder));
      const owner = quoted(first.bidderNames[bidder]!);
      if (objection) complain({ path, reason: `${owner} may not declare this: ${objection}` });
    });
  }
}

function checkReserves(scenario: Scenario, complain: Complain): void {
  const { reserves, tags = [], supply, goodNames, bidders } = scenario;
  if (!reserves) return;
  const several = bidders.findIndex(({ wants = 1 }) => wants > 1);
  if (several >= 0) {
    const reason = 'reserves are for markets in which each bidder wants one good';
    complain({ path: ['bidders', several], reason });
  }
  const given = new Set(tags.filter((tag) => tag !== null));
  const reserved = new Set(reserves.flat().map(({ tag }) => tag));
  const unreserved = [...given].filter((tag) => !reserved.has(tag));
  for (const [good, own] of reserves.entries()) {
    const refuse = (reason: string): never => complain({ path: ['goods', good], reason });
    const total = sum(own.map(({ places }) => places));
    if (total > supply[good]! && supply[good] !== 0)
      refuse(`${quoted(goodNames[good]!)} reserves ${total} places, but has only ${supply[good]}`);
    for (const { tag } of own) {
      const meant = given.has(tag) ? undefined : nearestName(tag, unreserved);
      if (meant) refuse(`nobody has the tag ${quoted(tag)}; did you mean ${quoted(meant)}?`);
    }
  }
}

/** Minimums, fixed places, filling and reserves must be within reach of some allocation. */
function checkDemands(scenario: Scenario, complain: Complain): void {
  const countsHeads = needsSingleGoods(scenario);
  if (!countsHeads && !scenario.fixed) return;
  if (scenario.generator?.fresh) {
    const reason = 'a fresh market each round cannot have minimums, fixed places or filling';
    complain({ path: ['generator'], reason });
  }
  for (const [at, { name, types, wants = 1 }] of scenario.bidders.entries()) {
    const refuse = (fault: string): never =>
      complain({ path: ['bidders', at], reason: `${quoted(name)} ${fault}` });
    if (countsHeads && types.some((type) => type.some((bid) => bundleSize(bid) > 1)))
      refuse('bids on a bundle, but minimums, filling and reserves are for single goods');
    const least = scenario.wantsAtLeast?.[at] ?? 0;
    if (least > wants) refuse(`must be given at least ${least} goods, but wants at most ${wants}`);
  }
  checkReserves(scenario, complain);
  const { first } = familyOf(scenario);
  const reason = conflictIn(auctionWith(first, first.bids));
  if (reason) complain({ path: [], reason });
}

export function checkConsistency(scenario: Scenario, complain: Complain): void {
  checkWants(scenario, complain);
  checkStatedFacts(scenario, complain);
  checkRankings(scenario, complain);
  checkForm(scenario, complain);
  checkScripts(scenario, complain);
  checkDemands(scenario, complain);
}
