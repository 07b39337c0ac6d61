import { nameOf } from '../../market/scenario/scenario.js';
import { bars, rowChart } from '../../report/html/chart.js';
import { COLOUR, type Page } from '../../report/html/frame.js';
import {
  finding,
  note,
  paragraph,
  section,
  table,
  tiles,
  type Content,
} from '../../report/html/markup.js';
import { rulesText, scoresText } from '../../report/rounds.js';
import { counted, figure } from '../../report/text.js';
import { banCaution } from '../audit/deterrence-view.js';
import type { EquilibriaResult, ExhaustiveResult } from './document.js';
import { playedSections } from './dynamics-page.js';
import { OUTCOME_HEADINGS, outcomeHeading, outcomeRows } from './rows.js';
import { headline, pricesText, scopeText } from './words.js';

/** Of each end, the best and the worst. */
const OUTCOMES_DRAWN = 10;

const count = (number: number): string => number.toLocaleString('en-US');
const price = (ratio: number | null): string => (ratio === null ? 'none' : figure(ratio, 4));

async function solvedSections(result: ExhaustiveResult): Promise<Content> {
  const { outcomes, optimum, truthfulWelfare } = result;
  const drawn = [...outcomes.entries()].filter(
    ([at]) => at < OUTCOMES_DRAWN || at >= outcomes.length - OUTCOMES_DRAWN,
  );
  const rows = [
    { label: 'the optimum', remark: figure(optimum), reference: optimum, welfare: 0 },
    {
      label: 'all truthful',
      remark: figure(truthfulWelfare),
      reference: truthfulWelfare,
      welfare: 0,
    },
    ...drawn.map(([at, { welfare, count }]) => ({
      label: `outcome ${at + 1}`,
      remark: `${figure(welfare)} (${counted(count, 'equilibrium', 'equilibria')})`,
      reference: 0,
      welfare,
    })),
  ];
  return [
    paragraph(pricesText(result)),
    tiles([
      ['pure equilibria', count(result.equilibria)],
      ['outcomes', count(outcomes.length)],
      ['price of anarchy', price(result.priceOfAnarchy)],
      ['price of stability', price(result.priceOfStability)],
    ]),
    section(
      'Welfare',
      await rowChart(
        'The welfare of each equilibrium outcome, beside the optimum and truthful play',
        rows,
        [bars('reference', COLOUR.pale, 'welfare'), bars('welfare', COLOUR.main, 'welfare')],
      ),
      note(
        drawn.length < outcomes.length &&
          `These are the ${OUTCOMES_DRAWN} best and the ${OUTCOMES_DRAWN} worst.`,
      ),
    ),
    drawn.map(([at, outcome]) =>
      section(outcomeHeading(outcome, at), table(OUTCOME_HEADINGS, outcomeRows(outcome, result))),
    ),
  ];
}

export async function equilibriaPage(result: EquilibriaResult): Promise<Page> {
  const { settings } = result;
  const isFound = result.method === 'exhaustive' ? result.equilibria > 0 : result.converged;
  const body = [
    finding(headline(result), isFound ? 'calm' : 'alarm'),
    await (result.method === 'exhaustive' ? solvedSections(result) : playedSections(result)),
    note(scopeText(result)),
    note(scoresText(settings.scores)),
    note(banCaution(settings.verifier)),
  ];
  const title = `What if everybody games ${nameOf(settings.mechanism)}?`;
  return {
    kind: 'equilibria',
    title,
    subtitle: `${settings.market} · ${rulesText(settings)}`,
    body,
  };
}
