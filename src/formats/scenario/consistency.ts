// What must hold between the parts of a scenario. Flags can break it as well as a file can.
import { scriptParameters } from '../../agents/strategies/scripted.js';
import { objectionTo } from '../../kinds/registry.js';
import { bestFirst, type Bids } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { breachOf, formAround, formPartText, honestUnder } from '../../market/model/form.js';
import { familyOf, scoresOf } from '../../market/scenario/family.js';
import { realBidders, rosterOf } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted, type KeyPath } from '../../market/validation/errors.js';
import { NameIndex, type Complain } from '../../market/validation/named-bids.js';
import { problemWithDemands } from './demands.js';
import { wantsChecker } from './wants.js';

function forEachType(
  { bidders }: Scenario,
  check: (type: Bids, owner: string, path: KeyPath, bidder: number) => void,
): void {
  realBidders(bidders).forEach(({ name, types, isScheduled }, bidder) =>
    types.forEach((type, at) => {
      check(
        type,
        name,
        [
          'bidders',
          bidder,
          ...(isScheduled ? ['schedule', at] : types.length > 1 ? ['types', at] : ['bids']),
        ],
        bidder,
      );
    }),
  );
}

function checkStatedFacts(scenario: Scenario, complain: Complain): void {
  const { maxBids = Infinity, maxSetSize = Infinity, valueBound = Infinity } = scenario.statedFacts;
  if (Object.keys(scenario.statedFacts).length === 0) return;
  forEachType(scenario, (type, owner, path) => {
    const breach = (has: string, fact: string, where: KeyPath): never =>
      complain({ path: where, reason: `${quoted(owner)} has ${has}, but the public ${fact}` });
    if (type.length > maxBids) breach(`${type.length} bids`, `maxBids is ${maxBids}`, path);
    type.forEach((bid, at) => {
      const [size, { value }] = [bundleSize(bid), bid];
      if (size > maxSetSize) {
        breach(`a set of ${size} ${bid.units ? 'units' : 'goods'}`, `maxSetSize is ${maxSetSize}`, [
          ...path,
          at,
        ]);
      }
      if (value > valueBound) {
        breach(`the value ${value}`, `valueBound is ${valueBound}`, [...path, at]);
      }
    });
  });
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
    complain({
      path: ['scores', rise],
      reason: 'scores must not rise from one position to the next',
    });
  }
  if (scenario.declarations !== 'rankings') return;
  const scores = new Set(scoresOf(scenario));
  forEachType(scenario, (type, owner, path) =>
    type.forEach(({ goods, units, value }, at) => {
      const fault =
        goods.length > 1 || units
          ? `bids on ${units ? 'a quantity' : `${goods.length} goods at once`}, but a ranking lists single goods`
          : value > 0 &&
            !scores.has(value) &&
            `has the value ${value}, which is not among the scores`;
      if (fault) complain({ path: [...path, at], reason: `${quoted(owner)} ${fault}` });
    }),
  );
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
  forEachType(scenario, (type, owner, path) => {
    const part = breachOf(form, honestly(type));
    if (!part) return;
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
    complain({
      path,
      reason: `the list of ${quoted(owner)} does not keep to the form (${formPartText(form, part)}); ${advice}`,
    });
  });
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

export function checkConsistency(scenario: Scenario, complain: Complain): void {
  const checkWants = wantsChecker(scenario, complain);
  if (checkWants)
    forEachType(scenario, (type, _owner, path, bidder) => checkWants(type, bidder, path));
  checkStatedFacts(scenario, complain);
  checkRankings(scenario, complain);
  checkForm(scenario, complain);
  checkScripts(scenario, complain);
  const problem = problemWithDemands(scenario);
  if (problem) complain(problem);
}
