import type { Scenario } from '../../market/scenario/scenario.js';
import { counted, figure, withCommas } from '../../report/text.js';
import { list, paragraph, tableOf, tight, type View } from '../../report/view.js';
import { placementView } from '../allocate/placement-view.js';
import { welfareText } from '../allocate/view.js';
import type { CheckResult } from './check.js';

const MOST_SHOWN = 20;

function rest({ length }: readonly unknown[]): View {
  return length > MOST_SHOWN && `And ${withCommas(length - MOST_SHOWN)} more, which --json lists.`;
}

function breachesView({ breaches }: CheckResult): View {
  if (breaches.length === 0) return 'No breach: the allocation keeps all that the market states.';
  const items = breaches.slice(0, MOST_SHOWN).map(({ text }) => `It ${text}.`);
  return tight(`${counted(breaches.length, 'breach', 'breaches')}:`, list(items), rest(breaches));
}

function exchangesView({ exchanges }: CheckResult): View {
  if (exchanges.length === 0)
    return 'Nobody could do better, with every term kept, unless somebody did worse.';
  const gainers = exchanges.filter(({ gain }) => gain > 0).length;
  const changes = tableOf(exchanges.slice(0, MOST_SHOWN), [
    ['bidder', ({ bidder }) => bidder],
    ['has', ({ from }) => from.join(', ') || '-'],
    ['could have', ({ to }) => to.join(', ') || '-'],
    ['>gain', ({ gain }) => figure(gain)],
  ]);
  return [
    paragraph(
      `${counted(gainers, 'bidder')} could do better, with nobody worse off by her own list, through these changes together:`,
    ),
    tight(changes, rest(exchanges)),
  ];
}

export function checkView(scenario: Scenario, result: CheckResult): View {
  return [
    breachesView(result),
    placementView(result, scenario),
    exchangesView(result),
    welfareText(scenario, result),
  ];
}
