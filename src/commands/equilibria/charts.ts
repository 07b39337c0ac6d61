import { COLOUR, bars, chart, rowChart, type ChartRow, type Layer } from '../../report/chart.js';
import { legend, section, type View } from '../../report/view.js';
import type { DynamicsResult, ExhaustiveResult } from './document.js';
import { counted, figure } from '../../report/text.js';

function welfareChart(
  description: string,
  references: Readonly<Record<string, number>>,
  rows: readonly (ChartRow & { readonly welfare: number })[],
): View {
  const fixed = Object.entries(references).map(([label, reference]) => ({
    label,
    remark: figure(reference),
    reference,
    welfare: 0,
  }));
  return rowChart(
    description,
    [...fixed, ...rows.map((row) => ({ ...row, reference: 0 }))],
    [bars('reference', COLOUR.pale, 'welfare'), bars('welfare', COLOUR.main, 'welfare')],
  );
}

/** `drawn` holds places among the outcomes. */
export function outcomesChart(
  { outcomes, optimum, truthfulWelfare }: ExhaustiveResult,
  drawn: readonly number[],
): View {
  return welfareChart(
    'The welfare of each equilibrium outcome, beside the optimum and truthful play',
    { 'the optimum': optimum, 'all truthful': truthfulWelfare },
    drawn.map((at) => {
      const { welfare, count } = outcomes[at]!;
      const remark = `${figure(welfare)} (${counted(count, 'equilibrium', 'equilibria')})`;
      return { label: `outcome ${at + 1}`, remark, welfare };
    }),
  );
}

export function responsesChart({ welfare, truthfulWelfare }: DynamicsResult): View {
  return welfareChart(
    'The welfare of truthful play, and after best responses',
    { 'all truthful': truthfulWelfare },
    [{ label: 'after best responses', remark: figure(welfare), welfare }],
  );
}

export function pathSection({ moves, truthfulWelfare, cycleLength = 0 }: DynamicsResult): View {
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
      cycleLength > 0 && ['━', COLOUR.alarm, 'the cycle'],
    ),
    chart('The welfare after each move, against truthful play', {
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
