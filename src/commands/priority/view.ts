import type { Scenario } from '../../market/scenario/scenario.js';
import type { NamedBid } from '../../market/validation/fields.js';
import { marketView } from '../../report/market.js';
import { bidsText, figure, printable } from '../../report/text.js';
import { tight, type View } from '../../report/view.js';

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

function evidence({ scenario: market }: PriorityFinding): View {
  if (!market) return undefined;
  const lies = market.bidders.flatMap(({ name, strategy }) =>
    'name' in strategy && strategy.name === 'scripted'
      ? [`${name} declares ${bidsText((strategy.parameters.declare as NamedBid[][])[0]!)}`]
      : [],
  );
  const isLarge =
    market.bidders.length > 8 || market.bidders.some(({ types }) => types[0]!.length > 7);
  return [isLarge ? 'The market is large; --json holds it.' : marketView(market, 'run'), lies];
}

export function priorityView(
  family: string,
  bound: number,
  findings: readonly PriorityFinding[],
): View {
  return [
    `${family}: a priority mechanism has a ratio of at least ${figure(bound, 4)}, or a lie pays.`,
    ...findings.map((finding) => tight(findingText(finding), evidence(finding))),
  ];
}
