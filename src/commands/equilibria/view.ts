import { nameOf } from '../../market/scenario/scenario.js';
import { rulesText, scoresText } from '../../report/rounds.js';
import {
  counted,
  figure,
  percent,
  sentences,
  setText,
  signed,
  withCommas,
} from '../../report/text.js';
import {
  finding,
  inTerminal,
  note,
  onPage,
  paragraph,
  runOn,
  section,
  table,
  tight,
  tiles,
  type Medium,
  type Page,
  type View,
} from '../../report/view.js';
import { banCaution } from '../audit/deterrence-view.js';
import { declaredText } from '../audit/words.js';
import { outcomesChart, pathSection, responsesChart } from './charts.js';
import type { DynamicsResult, EquilibriaResult, ExhaustiveResult, NamedAward } from './document.js';
import { headline, pricesText, scopeText, standingsText } from './words.js';

/** Of each end, the best and the worst. */
const OUTCOMES_SHOWN = { terminal: 3, page: 10 };
const MOST_ROWS = 40;

type Outcome = ExhaustiveResult['outcomes'][number];

function winningsText(awards: readonly NamedAward[]): string {
  const one = ({ chance, risk, ...award }: NamedAward): string =>
    sentences(
      setText(award.goods, award.units),
      chance < 1 - 1e-9 && percent(chance),
      risk > 0 && (risk < 1 ? `(forfeited ${percent(risk)})` : '(forfeited)'),
    );
  return awards.map(one).join(', ') || 'nothing';
}

function cutTable(headings: readonly string[], rows: readonly string[][]): View {
  const more = rows.length - MOST_ROWS;
  return tight(
    inTerminal(
      table(headings, rows.slice(0, MOST_ROWS)),
      more > 0 && `and ${withCommas(more)} more, which --json lists`,
    ),
    onPage(table(headings, rows)),
  );
}

function outcomeSection(
  { welfare, count, awards, example }: Outcome,
  at: number,
  result: ExhaustiveResult,
): View {
  const heading = `Outcome ${at + 1}: welfare ${figure(welfare)}, in ${counted(count, 'equilibrium', 'equilibria')}`;
  const rows = example.map(({ bidder, declared, lied, risk }) => {
    const hers = awards.filter((award) => award.bidder === bidder);
    const isCaughtLosing = risk > 0 && hers.every((award) => award.risk === 0);
    return [
      bidder,
      winningsText(hers) + (isCaughtLosing ? ` (caught ${percent(risk)})` : ''),
      lied ? declaredText(declared, result) : 'the truth',
    ];
  });
  return section(
    heading,
    tight(inTerminal(heading), cutTable(['bidder', 'wins', 'for example by declaring'], rows)),
  );
}

function solvedView(result: ExhaustiveResult, medium: Medium): View {
  const { outcomes } = result;
  const most = OUTCOMES_SHOWN[medium];
  const shown = [...outcomes.keys()].filter((at) => at < most || at >= outcomes.length - most);
  const hidden = outcomes.length - shown.length;
  const price = (ratio: number | null): string => (ratio === null ? 'none' : figure(ratio, 4));
  return [
    paragraph(pricesText(result)),
    tiles([
      ['pure equilibria', withCommas(result.equilibria)],
      ['outcomes', withCommas(outcomes.length)],
      ['price of anarchy', price(result.priceOfAnarchy)],
      ['price of stability', price(result.priceOfStability)],
    ]),
    section(
      'Welfare',
      outcomesChart(result, shown),
      hidden > 0 && onPage(note(`These are the ${most} best and the ${most} worst.`)),
    ),
    shown.map((at) => [
      outcomeSection(outcomes[at]!, at, result),
      at === most - 1 &&
        hidden > 0 &&
        `… ${counted(hidden, 'outcome')} between, which --json lists …`,
    ]),
  ];
}

/** Those who lie, gain or lose. */
function affectedRows(result: DynamicsResult): string[][] {
  const briefly = (awards: readonly NamedAward[], utility: number): string =>
    awards.length > 1 ? `a lottery worth ${figure(utility, 4)}` : winningsText(awards);
  return result.bidders
    .filter(({ lied, change }) => lied || change === 'better' || change === 'worse')
    .map(({ name, declared, lied, awards, truthfulAwards, utility, truthfulUtility, change }) => [
      name,
      change === 'same'
        ? '0'
        : change === 'unclear'
          ? change
          : signed(utility - truthfulUtility, 4),
      briefly(awards, utility),
      briefly(truthfulAwards, truthfulUtility),
      lied ? declaredText(declared, result) : 'the truth',
    ]);
}

function playedView(result: DynamicsResult): View {
  const { moves, cycleLength = 0 } = result;
  const cycle = moves
    .slice(moves.length - cycleLength)
    .map(({ bidder, declared, welfare }) => [
      bidder,
      declaredText(declared, result),
      welfare === undefined ? '' : figure(welfare),
    ]);
  return [
    paragraph(standingsText(result)),
    section('Welfare', responsesChart(result)),
    pathSection(result),
    section(
      'Who lies, wins and loses',
      cutTable(
        ['bidder', '>change', 'wins', 'if all are truthful', 'declares'],
        affectedRows(result),
      ),
    ),
    section('The cycle', cutTable(['in the cycle,', 'moves to', '>welfare'], cycle)),
  ];
}

export function equilibriaView(result: EquilibriaResult): Page {
  const { settings } = result;
  const isSolved = result.method === 'exhaustive';
  const isFound = isSolved ? result.equilibria > 0 : result.converged;
  return {
    kind: 'equilibria',
    title: `What if everybody games ${nameOf(settings.mechanism)}?`,
    subtitle: `${settings.market} · ${rulesText(settings)}`,
    body: [
      runOn(
        finding(headline(result), isFound ? 'calm' : 'alarm'),
        note(scoresText(settings.scores)),
      ),
      (medium) => (isSolved ? solvedView(result, medium) : playedView(result)),
      runOn(note(scopeText(result)), note(banCaution(settings.verifier))),
    ],
  };
}
