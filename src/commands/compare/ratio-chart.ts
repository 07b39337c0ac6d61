import { COLOUR, rowChart, type ChartRow, type Layer } from '../../report/chart.js';
import { legend, type View } from '../../report/view.js';

export interface RatioRow extends ChartRow {
  readonly ratio: number;
  readonly range?: readonly [number, number];
  readonly worst?: number;
  readonly guarantee: number | null;
}

/** Powers of a base that gives at most ten steps, from 1 to beyond every finite figure. */
function ticksFor(rows: readonly RatioRow[]): number[] {
  const top = rows
    .flatMap(({ ratio, range = [], worst, guarantee }) => [
      ratio,
      ...range,
      worst ?? 1,
      guarantee ?? 1,
    ])
    .reduce((most, value) => (Number.isFinite(value) ? Math.max(most, value) : most), 1.5);
  if (top < 2) return [1, 1.2, 1.4, 1.6, 1.8, 2];
  const base = top < 1000 ? 2 : 10 ** Math.ceil(Math.log10(top) / 9);
  const ticks = [1];
  while (ticks.at(-1)! <= top && ticks.at(-1)! * base < Infinity) ticks.push(ticks.at(-1)! * base);
  return ticks;
}

/** Ratios beside their guarantees, on a log scale. An infinite one is an arrow at the right edge. */
export function ratioChart(rows: readonly RatioRow[], meaning: string): View {
  if (rows.length === 0) return undefined;
  const ticks = ticksFor(rows);
  const edge = ticks.at(-1)!;
  const placed = (value?: number | null): number | null =>
    typeof value === 'number' && value < Infinity ? Math.min(edge, Math.max(1, value)) : null;
  const values = rows.map(({ label, remark, ratio, range, worst, guarantee }) => ({
    label,
    remark,
    ratio: placed(ratio),
    low: placed(range?.[0]),
    high: range ? (placed(range[1]) ?? edge) : null,
    worst: placed(worst),
    guarantee: placed(guarantee),
    endless: [ratio, worst, range?.[1]].includes(Infinity) ? edge : null,
  }));
  const x = {
    type: 'quantitative' as const,
    title: 'optimum ÷ expected welfare (1 is best; log scale)',
    scale: { type: 'log' as const, domain: [1, edge], nice: false },
    axis: { values: ticks, labelOverlap: false },
  };
  const point = (field: string, shape: string, color: string, size: number): Layer => ({
    mark: { type: 'point', shape, color, size, filled: true, opacity: 1 },
    encoding: { x: { ...x, field } },
  });
  const layers: Layer[] = [
    {
      mark: { type: 'bar', color: COLOUR.rule, height: 4 },
      encoding: { x: { ...x, field: 'guarantee' }, x2: { datum: 1 } },
    },
    {
      mark: { type: 'bar', color: COLOUR.pale, height: 12 },
      encoding: { x: { ...x, field: 'low' }, x2: { field: 'high' } },
    },
    {
      mark: { type: 'tick', color: COLOUR.ink, thickness: 2, size: 16, opacity: 1 },
      encoding: { x: { ...x, field: 'guarantee' } },
    },
    point('worst', 'diamond', COLOUR.warm, 110),
    point('ratio', 'circle', COLOUR.main, 90),
    point('endless', 'triangle-right', COLOUR.alarm, 150),
  ];
  const entries = [
    ['ratio', '●', COLOUR.main, meaning],
    ['low', '▬', COLOUR.pale, 'where it may lie'],
    ['worst', '◆', COLOUR.warm, 'worst ratio'],
    ['guarantee', '┃', COLOUR.ink, 'guarantee'],
    ['endless', '▶', COLOUR.alarm, 'infinite: no welfare at all'],
  ] as const;
  return [
    legend(
      ...entries.flatMap(([field, ...entry]) =>
        values.some((row) => row[field] !== null) ? [entry] : [],
      ),
    ),
    rowChart('Each mechanism’s ratio beside its guarantee', values, layers),
  ];
}
