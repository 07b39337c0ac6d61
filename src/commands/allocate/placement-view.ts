// An allocation in a ranking market, in the words of whoever shares out the places.
import { hasPriorities } from '../../market/model/priorities.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { withCommas } from '../../market/validation/errors.js';
import { bar, counted, ordinal, someOf } from '../../report/text.js';
import { paragraphs, table, tight, type View } from '../../report/view.js';
import type { Placement } from './document.js';

const MOST_NAMED = 12;
const MOST_CLAIMS = 5;

function profileTable({ rankProfile, unplaced }: Placement): View {
  const reached = rankProfile.slice(0, rankProfile.findLastIndex((count) => count > 0) + 1);
  const rows = [
    ...reached.map((count, at) => [ordinal(at + 1), count] as const),
    ['none', unplaced.length] as const,
  ];
  const most = rows.reduce((top, [, count]) => Math.max(top, count), 1);
  return table(
    ['choice', '>bidders', ''],
    rows.map(([label, count]) => [label, withCommas(count), bar(count / most, 24)]),
  );
}

function spareText({ sparePlaces, spare }: Placement, { groups }: Scenario): string {
  if (sparePlaces === 0) return 'Spare places: none.';
  const goods = spare.map(({ good, places }) => (places > 1 ? `${good} (${places})` : good));
  const limit = groups ? ', as far as the groups allow' : '';
  return `Spare places: ${withCommas(sparePlaces)}${limit}, in ${someOf(goods, MOST_NAMED)}.`;
}

function envyText({ envy }: Placement, scenario: Scenario): string {
  if (!hasPriorities(scenario)) return 'Justified envy: none, since there are no priorities.';
  if (envy.length === 0) return 'Justified envy: none. Nobody lost a good to a lower priority.';
  const claims = envy.map(
    ({ bidder, good, holder, group }) =>
      `${bidder} lost ${good} to ${holder}${group === undefined ? '' : `, who has a place with ${group}`}`,
  );
  return `Justified envy: ${counted(envy.length, 'bidder')} lost a good to a lower priority: ${someOf(claims, MOST_CLAIMS, '; ')}.`;
}

export function placementView(placement: Placement, scenario: Scenario): View {
  const lines = [
    `Unplaced: ${someOf(placement.unplaced, MOST_NAMED) || 'nobody'}.`,
    spareText(placement, scenario),
    envyText(placement, scenario),
  ];
  return [profileTable(placement), tight(paragraphs(lines))];
}
