import type { Threshold } from '../../audit/thresholds.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { headingOf } from '../../report/rounds.js';
import { EXACT, figure, printable, setText } from '../../report/text.js';
import { paragraph, table, type View } from '../../report/view.js';

export interface NamedThreshold extends Omit<Threshold, 'bidder' | 'goods'> {
  readonly bidder: string;
  readonly goods: readonly string[];
  readonly units?: readonly number[];
}

export interface Thresholds {
  readonly scan: 'fine' | 'coarse';
  readonly thresholds: readonly NamedThreshold[];
}

function winsText({ value, inclusive }: NamedThreshold): string {
  if (value === Infinity) return 'never';
  return value === 0 ? 'at any value' : `${inclusive ? 'from' : 'above'} ${figure(value, EXACT)}`;
}

export function monotonicityWarning(threshold: NamedThreshold): string | undefined {
  const { bidder, goods, units, losesAt } = threshold;
  if (losesAt === undefined) return undefined;
  return `winning is not monotone: ${printable(bidder)} wins ${setText(goods, units)} ${winsText(threshold).replace('at any value', 'with a tiny bid')}, but loses it at ${losesAt}`;
}

export function thresholdsView(scenario: Scenario, { scan, thresholds }: Thresholds): View {
  const rows = thresholds.map((each) => [
    each.bidder,
    setText(each.goods, each.units),
    winsText(each),
    each.losesAt === undefined ? '' : 'not monotone',
  ]);
  return [
    headingOf(scenario, 1),
    table(['bidder', 'set', 'a bid on it alone wins', ''], rows),
    paragraph(
      'Rivals tell the truth, and any coins fall as the seed says.',
      scan === 'coarse' &&
        'In so large a market, few values were tried to see whether a higher one loses again; --bidder tries more.',
    ),
  ];
}
