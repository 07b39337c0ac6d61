import type { Estimate } from '../market/chance/expectation.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { headingOf } from './rounds.js';
import { counted, estimateText, figure, paragraphs, percent, setText, table } from './text.js';

export interface AllocationResult {
  readonly awards: readonly {
    readonly bidder: string;
    readonly goods: readonly string[];
    readonly value: number;
  }[];
  /** On this seed's coins. */
  readonly welfare: number;
  readonly expectedWelfare: Estimate;
  /** Each bidder's chance of winning anything, if the rule asked for coins. */
  readonly chances?: readonly ({ readonly bidder: string } & Estimate)[];
  readonly steps?: readonly string[];
}

// In a larger market, the table leaves out those who win nothing.
const MOST_BIDDERS_LISTED = 1000;

function stepsText(steps: readonly string[]): string {
  const numbered = steps.map((step, at) => `${String(at + 1).padStart(3)}. ${step}`);
  return numbered.join('\n') || 'This rule does not explain its steps.';
}

export function allocationText(scenario: Scenario, result: AllocationResult): string {
  const { awards, welfare, expectedWelfare, chances, steps } = result;
  const { bidders } = scenario;
  const won = new Map(awards.map((award) => [award.bidder, award]));
  const rows = bidders.flatMap(({ name }, at) => {
    const award = won.get(name);
    if (!award && bidders.length > MOST_BIDDERS_LISTED) return [];
    const cells = [name, award ? setText(award.goods) : '-', award ? figure(award.value) : ''];
    return [chances ? [...cells, estimateText(chances[at]!, percent)] : cells];
  });
  const method = expectedWelfare.exact
    ? 'exact'
    : `from ${counted(expectedWelfare.samples!, 'sample')}`;
  return paragraphs(
    headingOf(scenario),
    steps && stepsText(steps),
    table(['bidder', 'award', '>value', ...(chances ? ['>chance of winning'] : [])], rows),
    `Welfare ${figure(welfare, 10)}, with ${awards.length.toLocaleString('en-US')} of ${counted(bidders.length, 'bidder')} served.` +
      (chances ? `\nExpected welfare ${estimateText(expectedWelfare)}, ${method}.` : ''),
  );
}
