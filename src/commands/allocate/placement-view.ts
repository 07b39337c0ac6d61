// One allocation of single goods, in the words of whoever shares out the places.
import { hasPriorities } from '../../market/model/priorities.js';
import { wantsOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { bar, counted, ordinal, someOf, withCommas } from '../../report/text.js';
import { paragraphs, table, tight, type View } from '../../report/view.js';
import type { Figures, Placement, Ranking } from './document.js';

const MOST_NAMED = 12;
const MOST_CLAIMS = 5;

export function isRanked(figures: Figures): figures is Figures & Ranking {
  return figures.rankProfile !== undefined;
}

function isPlacement(figures: Figures): figures is Figures & Placement {
  return figures.unplaced !== undefined;
}

/** How many got each choice, a good from outside their lists, or nothing. */
export function profileRows(figures: Figures): (readonly [string, number])[] {
  const { rankProfile = [], unplaced = [], awards } = figures;
  const reached = rankProfile.slice(0, rankProfile.findLastIndex((count) => count > 0) + 1);
  const unlisted = awards.flatMap(({ unlistedGoods = [] }) => unlistedGoods).length;
  return [
    ...reached.map((count, at) => [ordinal(at + 1), count] as const),
    ...(unlisted > 0 ? [['unlisted', unlisted] as const] : []),
    ['none', unplaced.length] as const,
  ];
}

function profileTable(figures: Figures): View {
  const rows = profileRows(figures);
  const most = rows.reduce((top, [, count]) => Math.max(top, count), 1);
  return table(
    ['choice', '>bidders', ''],
    rows.map(([label, count]) => [label, withCommas(count), bar(count / most, 24)]),
  );
}

function unplacedLines({ unplaced, unanswered }: Placement): string[] {
  const silent = new Set(unanswered);
  const lost = unplaced.filter((name) => !silent.has(name));
  const absent = unplaced.filter((name) => silent.has(name));
  if (absent.length === 0) return [`Unplaced: ${someOf(lost, MOST_NAMED) || 'nobody'}.`];
  return [
    `Unplaced, having lost every choice: ${someOf(lost, MOST_NAMED) || 'nobody'}.`,
    `Unplaced, having listed nothing: ${someOf(absent, MOST_NAMED)}.`,
  ];
}

function unlistedText({ awards }: Figures): string | false {
  const names = awards
    .filter(({ unlisted }) => unlisted)
    .map(({ bidder, fixed, goods }) =>
      fixed && goods.length === 1 ? `${bidder} (fixed)` : bidder,
    );
  return names.length > 0 && `Given a good that they did not list: ${someOf(names, MOST_NAMED)}.`;
}

function couldPlaceText(
  { placedAsListed, couldPlace }: Placement,
  { bidders, reserves }: Scenario,
): string | false {
  const most =
    couldPlace === bidders.length ? `All ${withCommas(couldPlace)}` : withCommas(couldPlace);
  const how = reserves
    ? 'most-placed would do it, but without the reserves'
    : '-m most-placed does it';
  return (
    couldPlace > placedAsListed &&
    `${most} could be placed within their own lists, in place of ${withCommas(placedAsListed)}: ${how}.`
  );
}

function spareText({ sparePlaces, spare }: Placement, { groups }: Scenario): string {
  if (sparePlaces === 0) return 'Spare places: none.';
  const goods = spare.map(({ good, places }) => (places > 1 ? `${good} (${places})` : good));
  const limit = groups ? ', as far as the groups allow' : '';
  return `Spare places: ${withCommas(sparePlaces)}${limit}, in ${someOf(goods, MOST_NAMED)}.`;
}

function shortLines({ short }: Placement, scenario: Scenario): (string | false)[] {
  const closed = short
    .filter((each) => each.closed)
    .map(({ good, min }) => `${good} (needs ${min})`);
  const empty = short.filter((each) => each.awarded === 0 && !each.closed);
  const names = empty.map(({ good }) => good);
  // Where each good has one place, the list of spare places names the empty goods already.
  const isNews = wantsOf(scenario) !== undefined || empty.some(({ supply }) => supply > 1);
  return [
    closed.length > 0 && `Closed: ${someOf(closed, MOST_NAMED)}.`,
    isNews &&
      empty.length > 0 &&
      `With nobody: ${withCommas(empty.length)} of ${counted(scenario.supply.length, 'good')}: ${someOf(names, MOST_NAMED)}.`,
  ];
}

function envyText({ envy }: Ranking, scenario: Scenario): string {
  if (!hasPriorities(scenario)) return 'Justified envy: none, since there are no priorities.';
  if (envy.length === 0) {
    const apart =
      (scenario.fixed ?? scenario.reserves) ? ', apart from fixed and reserved places' : '';
    return `Justified envy: none. Nobody lost a good to a lower priority${apart}.`;
  }
  const claims = envy.map(
    ({ bidder, good, holder, group }) =>
      `${bidder} lost ${good} to ${holder}${group === undefined ? '' : `, who has a place with ${group}`}`,
  );
  return `Justified envy: ${counted(envy.length, 'bidder')} lost a good to a lower priority: ${someOf(claims, MOST_CLAIMS, '; ')}.`;
}

export function placementLines(figures: Figures, scenario: Scenario): string[] {
  if (!isPlacement(figures)) return [];
  return [
    ...unplacedLines(figures),
    unlistedText(figures),
    couldPlaceText(figures, scenario),
    spareText(figures, scenario),
    ...shortLines(figures, scenario),
    isRanked(figures) && envyText(figures, scenario),
  ].filter((line) => line !== false);
}

export function placementView(figures: Figures, scenario: Scenario): View {
  return [
    isRanked(figures) && profileTable(figures),
    tight(paragraphs(placementLines(figures, scenario))),
  ];
}
