import { nameOf } from '../../market/scenario/scenario.js';
import { banCaution } from '../deterrence.js';
import type {
  DynamicsResult,
  EquilibriaResult,
  ExhaustiveResult,
} from '../documents/equilibria.js';
import {
  CYCLE_HEADINGS,
  OUTCOME_HEADINGS,
  STANDING_HEADINGS,
  affectedRows,
  cycleRows,
  outcomeHeading,
  outcomeRows,
} from '../equilibria-rows.js';
import { headline, pricesText, scopeText, standingsText } from '../equilibria-words.js';
import { rulesText, scoresText } from '../rounds.js';
import { counted, figure } from '../text.js';
import { bars, chart, rowChart, type Layer } from './chart.js';
import { COLOUR, type Page } from './frame.js';
import { finding, legend, note, paragraph, section, table, tiles, type Content } from './markup.js';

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

async function pathSection({
  moves,
  truthfulWelfare,
  cycleLength = 0,
}: DynamicsResult): Promise<Content> {
  if (moves.length === 0 || moves.some(({ welfare }) => welfare === undefined)) return undefined;
  const values = [truthfulWelfare, ...moves.map(({ welfare }) => welfare!)].map(
    (welfare, move) => ({
      move,
      welfare,
      truthful: truthfulWelfare,
      cycle: cycleLength > 0 && move >= moves.length - cycleLength ? welfare : null,
    }),
  );
  const line = (field: string, color: string, strokeDash?: number[]): Layer => ({
    mark: { type: 'line', interpolate: 'step-after', color, ...(strokeDash && { strokeDash }) },
    encoding: { y: { field, type: 'quantitative', title: 'welfare', scale: { zero: false } } },
  });
  return section(
    'Welfare, move by move',
    legend(
      ['━', COLOUR.main, 'after each move'],
      ['┅', COLOUR.ink, 'all truthful'],
      ...(cycleLength > 0 ? [['━', COLOUR.alarm, 'the cycle'] as const] : []),
    ),
    await chart('The welfare after each move, against truthful play', {
      width: 860,
      height: 280,
      autosize: { type: 'fit', contains: 'padding' },
      data: { values },
      encoding: {
        x: {
          field: 'move',
          type: 'quantitative',
          scale: { nice: false },
          axis: { tickCount: Math.min(10, moves.length), tickMinStep: 1, grid: false },
        },
      },
      layer: [
        line('truthful', COLOUR.ink, [4, 3]),
        line('welfare', COLOUR.main),
        line('cycle', COLOUR.alarm),
      ],
    }),
  );
}

async function playedSections(result: DynamicsResult): Promise<Content> {
  const [affected, cycle] = [affectedRows(result), cycleRows(result)];
  const rows = [
    { label: 'all truthful', reference: result.truthfulWelfare, welfare: 0 },
    { label: 'after best responses', reference: 0, welfare: result.welfare },
  ].map((row) => ({ ...row, remark: figure(row.reference + row.welfare) }));
  return [
    paragraph(standingsText(result)),
    section(
      'Welfare',
      await rowChart('The welfare of truthful play, and after best responses', rows, [
        bars('reference', COLOUR.pale, 'welfare'),
        bars('welfare', COLOUR.main, 'welfare'),
      ]),
    ),
    await pathSection(result),
    cycle.length > 0 && section('The cycle', table(CYCLE_HEADINGS, cycle)),
    affected.length > 0 && section('Who lies, wins and loses', table(STANDING_HEADINGS, affected)),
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
