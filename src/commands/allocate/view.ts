import { wantsOf } from '../../market/scenario/family.js';
import { realBidders } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { headingOf } from '../../report/rounds.js';
import {
  counted,
  estimateText,
  figure,
  ordinal,
  percent,
  setText,
  someOf,
  withCommas,
} from '../../report/text.js';
import { table, type View } from '../../report/view.js';
import type { AllocationResult, Figures } from './document.js';
import { isRanked, placementView } from './placement-view.js';

// In a larger market, the table leaves out those who win nothing.
const MOST_BIDDERS_LISTED = 1000;
const MOST_CHANCES_LISTED = 4;

function stepsText(steps: readonly string[]): string {
  const numbered = steps.map((step, at) => `${String(at + 1).padStart(3)}. ${step}`);
  return numbered.join('\n') || 'This rule does not explain its steps.';
}

/** By bidder, such as "kilns 50%, maps 25%". */
function oddsOf({ lottery = [], expectedWelfare }: AllocationResult): Map<string, string[]> {
  const odds = new Map<string, string[]>();
  for (const { bidder, goods, chance } of lottery) {
    const share = expectedWelfare.exact
      ? figure(chance * 100, 3)
      : Math.round(chance * 100) || '<1';
    const text = `${goods.join('+')} ${share}%`;
    if (!odds.get(bidder)?.push(text)) odds.set(bidder, [text]);
  }
  return odds;
}

function awardsTable(scenario: Scenario, result: AllocationResult): View {
  const bidders = realBidders(scenario.bidders);
  const { awards, chances } = result;
  const won = new Map(awards.map((award) => [award.bidder, award]));
  // Several goods have neither one rank nor a short list of chances.
  const odds = isRanked(result) && !wantsOf(scenario) ? oddsOf(result) : undefined;
  const rows = bidders.flatMap(({ name }, at) => {
    const award = won.get(name);
    if (!award && bidders.length > MOST_BIDDERS_LISTED) return [];
    const cells = !award
      ? ['-', '']
      : award.rank || (odds && award.unlisted)
        ? [award.goods.join(', '), award.rank ? ordinal(award.rank) : 'unlisted']
        : [setText(award.goods, award.units), figure(award.value)];
    const luck =
      chances &&
      (odds
        ? someOf(odds.get(name) ?? [], MOST_CHANCES_LISTED)
        : estimateText(chances[at]!, percent));
    return [[name, ...cells, ...(luck === undefined ? [] : [luck])]];
  });
  const [worth, luck] = odds ? ['>choice', 'her chances'] : ['>value', '>chance of winning'];
  return table(['bidder', 'award', worth, ...(chances ? [luck] : [])], rows);
}

export function welfareText({ bidders }: Scenario, { awards, welfare }: Figures): string {
  return `Welfare ${figure(welfare, 10)}, with ${withCommas(awards.length)} of ${counted(realBidders(bidders).length, 'bidder')} served.`;
}

/** All but who got what, which goes in place of `awards`. */
export function summaryView(scenario: Scenario, result: AllocationResult, awards?: View): View {
  const { expectedWelfare, chances, steps, seed } = result;
  const method = expectedWelfare.exact
    ? 'exact'
    : `from ${counted(expectedWelfare.samples!, 'sample')}, as are the chances`;
  return [
    headingOf(scenario, 1),
    result.ignoresPriorities && 'The priorities play no part in this rule.',
    steps && stepsText(steps),
    awards,
    placementView(result, scenario),
    welfareText(scenario, result) +
      (chances ? `\nExpected welfare ${estimateText(expectedWelfare)}, ${method}.` : ''),
    scenario.leavesSeedOpen &&
      seed !== undefined &&
      `Chance decided, on a fresh seed. To get this result again, add --seed ${seed}.`,
  ];
}

export function allocationView(scenario: Scenario, result: AllocationResult): View {
  return summaryView(scenario, result, awardsTable(scenario, result));
}
