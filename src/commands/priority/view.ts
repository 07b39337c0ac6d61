import type { Scenario } from '../../market/scenario/scenario.js';
import type { NamedBid } from '../../market/validation/fields.js';
import { marketTable } from '../../report/market.js';
import { bidsText, figure, paragraphs, printable } from '../../report/text.js';

export interface PriorityFinding {
  readonly name: string;
  /** Its ratio reaches the bound, or a lie pays, or it escapes both. */
  readonly outcome: 'ratio' | 'lie' | 'neither';
  readonly ratio: number;
  readonly gain?: number;
  readonly scenario?: Scenario;
}

export function findingText({ name, outcome, ratio, gain }: PriorityFinding): string {
  const words = {
    ratio: `ratio ${figure(ratio, 5)}`,
    lie: `a lie gains ${figure(gain ?? 0, 4)}`,
    neither: `ratio at most ${figure(ratio, 4)}, and the proof’s lies do not pay`,
  };
  return `${printable(name)}: ${words[outcome]}`;
}

function evidence({ scenario: market }: PriorityFinding): string | undefined {
  if (!market) return undefined;
  const lies = market.bidders.flatMap(({ name, strategy }) =>
    'name' in strategy && strategy.name === 'scripted'
      ? [`${name} declares ${bidsText((strategy.parameters.declare as NamedBid[][])[0]!)}`]
      : [],
  );
  const isLarge =
    market.bidders.length > 8 || market.bidders.some(({ types }) => types[0]!.length > 7);
  return [isLarge ? 'The market is large; --json holds it.' : marketTable(market), ...lies].join(
    '\n',
  );
}

export function priorityText(
  family: string,
  bound: number,
  findings: readonly PriorityFinding[],
): string {
  return paragraphs(
    `${family}: a priority mechanism has a ratio of at least ${figure(bound, 4)}, or a lie pays.`,
    ...findings.map((finding) =>
      [findingText(finding), evidence(finding)].filter(Boolean).join('\n'),
    ),
  );
}
