import { bars, chart, rowChart, type Layer } from '../../report/html/chart.js';
import { COLOUR } from '../../report/html/frame.js';
import { legend, paragraph, section, table, type Content } from '../../report/html/markup.js';
import { figure } from '../../report/text.js';
import type { DynamicsResult } from './document.js';
import { CYCLE_HEADINGS, STANDING_HEADINGS, affectedRows, cycleRows } from './rows.js';
import { standingsText } from './words.js';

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

export async function playedSections(result: DynamicsResult): Promise<Content> {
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
