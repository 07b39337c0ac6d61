import type { Estimate } from '../market/expectation.js';
import type { Scenario } from '../market/scenario.js';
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
  /** Each bidder's chance of winning anything. */
  readonly chances: readonly ({ readonly bidder: string } & Estimate)[];
  readonly randomized: boolean;
  readonly steps?: readonly string[];
}

export function allocationText(scenario: Scenario, result: AllocationResult): string {
  const { awards, welfare, expectedWelfare, chances, randomized, steps } = result;
  const won = new Map(awards.map((award) => [award.bidder, award]));
  const rows = chances.map((chance) => {
    const award = won.get(chance.bidder);
    const cells = [
      chance.bidder,
      award ? setText(award.goods) : '-',
      award ? figure(award.value) : '',
    ];
    return randomized ? [...cells, estimateText(chance, percent)] : cells;
  });
  const method = expectedWelfare.exact
    ? 'exact'
    : `from ${counted(expectedWelfare.samples!, 'sample')}`;
  return paragraphs(
    headingOf(scenario),
    steps &&
      (steps.map((step, at) => `${String(at + 1).padStart(3)}. ${step}`).join('\n') ||
        'This rule does not explain its steps.'),
    table(['bidder', 'award', '>value', ...(randomized ? ['>chance of winning'] : [])], rows),
    `Welfare ${figure(welfare, 10)}, with ${awards.length} of ${counted(chances.length, 'bidder')} served.` +
      (randomized ? `\nExpected welfare ${estimateText(expectedWelfare)}, ${method}.` : ''),
  );
}
