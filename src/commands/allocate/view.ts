import { joinGoods, toCsv, type Cell } from '../../formats/table/cells.js';
import { marketOf, wantsOf } from '../../market/scenario/family.js';
import { realBidders } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { inWords, withCommas } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { ignoresPriorities, mechanisms } from '../../mechanisms/registry.js';
import { headingOf } from '../../report/rounds.js';
import {
  counted,
  estimateText,
  figure,
  ordinal,
  percent,
  setText,
  someOf,
} from '../../report/text.js';
import { table, type View } from '../../report/view.js';
import type { AllocationResult, Placement } from './document.js';
import { placementView } from './placement-view.js';

// In a larger market, the table leaves out those who win nothing.
const MOST_BIDDERS_LISTED = 1000;
const MOST_CHANCES_LISTED = 4;

/** So that nobody thinks that the priorities in her file counted. */
export function ignoredTermsText(mechanism: Mechanism, scenario: Scenario): string | undefined {
  if (!ignoresPriorities(mechanism, scenario)) return undefined;
  const market = marketOf(scenario);
  const takesOneEach = !market.quantities && !market.wants?.some((count) => count > 1);
  const others = mechanisms
    .filter((rule) => takesOneEach && rule.supports?.priorities && !rule.refusal?.(market))
    .map(({ name }) => name);
  const instead =
    others.length > 0 ? `${inWords(others)} do not` : 'no built-in rule can follow them here';
  return `${mechanism.name} ignores the priorities; ${instead}`;
}

function stepsText(steps: readonly string[]): string {
  const numbered = steps.map((step, at) => `${String(at + 1).padStart(3)}. ${step}`);
  return numbered.join('\n') || 'This rule does not explain its steps.';
}

function isPlacement(result: AllocationResult): result is AllocationResult & Placement {
  return result.rankProfile !== undefined;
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
  const odds = isPlacement(result) && !wantsOf(scenario) ? oddsOf(result) : undefined;
  const rows = bidders.flatMap(({ name }, at) => {
    const award = won.get(name);
    if (!award && bidders.length > MOST_BIDDERS_LISTED) return [];
    const cells = !award
      ? ['-', '']
      : award.rank
        ? [award.goods.join(', '), ordinal(award.rank)]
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

export function allocationView(scenario: Scenario, result: AllocationResult): View {
  const { awards, welfare, expectedWelfare, chances, steps, seed } = result;
  const method = expectedWelfare.exact
    ? 'exact'
    : `from ${counted(expectedWelfare.samples!, 'sample')}, as are the chances`;
  return [
    headingOf(scenario, 1),
    result.ignoresPriorities && 'The priorities play no part in this rule.',
    steps && stepsText(steps),
    awardsTable(scenario, result),
    isPlacement(result) && placementView(result, scenario),
    `Welfare ${figure(welfare, 10)}, with ${withCommas(awards.length)} of ${counted(realBidders(scenario.bidders).length, 'bidder')} served.` +
      (chances ? `\nExpected welfare ${estimateText(expectedWelfare)}, ${method}.` : ''),
    scenario.leavesSeedOpen &&
      seed !== undefined &&
      `Chance decided, on a fresh seed. To get this result again, add --seed ${seed}.`,
  ];
}

/** A row for each bidder. One who wins nothing has empty cells. */
export function allocationCsv(
  { bidders, groups, goodNames }: Scenario,
  result: AllocationResult,
): string {
  const won = new Map(result.awards.map((award) => [award.bidder, award]));
  const groupOf = new Map(
    groups?.flatMap(({ name, goods }) => goods.map((good) => [goodNames[good]!, name])),
  );
  type Column = (award: AllocationResult['awards'][number] | undefined, bidder: number) => Cell;
  const columns: Record<string, Column | undefined | false> = {
    bidder: (_, at) => bidders[at]!.name,
    goods: (award) =>
      award &&
      (award.goods.length > 1 || award.units
        ? joinGoods(award.goods, award.units)
        : award.goods[0]),
    value: (award) => award?.value,
    rank: isPlacement(result) && ((award) => award?.rank),
    group:
      groups &&
      ((award) => [...new Set(award?.goods.flatMap((good) => groupOf.get(good) ?? []))].join('+')),
    chanceOfWinning: result.chances && ((_, at) => result.chances![at]!.value),
    seed: result.seed !== undefined && (() => result.seed),
  };
  const present = Object.entries(columns).flatMap(([name, cell]) => (cell ? { name, cell } : []));
  return toCsv([
    present.map(({ name }) => name),
    ...realBidders(bidders).map(({ name }, at) =>
      present.map(({ cell }) => cell(won.get(name), at)),
    ),
  ]);
}
