// A tournament's figures. Each has its own legend, so that it stands alone as an SVG file.
import { COLOUR, chart, shortened, type Layer } from '../../report/chart.js';
import { signed } from '../../report/text.js';
import type { View } from '../../report/view.js';
import type { Cell, Evolution } from './document.js';

// Colours that stay apart for the colour-blind come first, and dashes tell lines apart in grey.
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#882255',
  '#999933',
  '#332288',
  '#777777',
  '#44aa99',
  '#aa4499',
];
const PANEL = { width: 200, height: 150 };
const PANELS_ACROSS = 3;

const MARKS = { pays: '*', costs: '', 'no-change': '', unclear: '?' } as const;

export function gainText({ gain, verdict }: Cell): string {
  return signed(Number(gain.value.toPrecision(3))) + MARKS[verdict];
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)];

/** A long name is cut in a chart, unless that would make two alike. */
function labelsOf(names: readonly string[]): (name: string) => string {
  const cut = distinct(names).map(shortened);
  return distinct(cut).length === cut.length ? shortened : (name) => name;
}

/** Strategies by rules, from cells that share their settings. A gain of `reach` has the full colour. */
export function heatMap(cells: readonly Cell[], reach: number): View {
  const label = labelsOf(cells.flatMap(({ mechanism, strategy }) => [mechanism, strategy]));
  const values = cells.map((cell) => ({
    rule: label(cell.mechanism),
    strategy: label(cell.strategy),
    gain: cell.gain.value,
    text: gainText(cell),
    ink: Math.abs(cell.gain.value) > 0.45 * reach ? '#fff' : COLOUR.ink,
    pays: cell.verdict === 'pays',
  }));
  const rules = distinct(values.map(({ rule }) => rule)).length;
  const axis = { domain: false, labelColor: COLOUR.ink, labelFontSize: 12, labelLimit: 0 };
  return chart('The mean gain of each strategy against each rule', {
    width: { step: Math.max(54, Math.min(110, 660 / rules)) },
    height: { step: 26 },
    title: {
      text: '*: shown to pay;  ?: within the noise',
      orient: 'bottom',
      anchor: 'start',
      fontSize: 11,
      fontWeight: 'normal',
      color: COLOUR.muted,
      frame: 'group',
    },
    data: { values },
    encoding: {
      x: {
        field: 'rule',
        type: 'nominal',
        sort: null,
        title: null,
        axis: { ...axis, orient: 'top', labelAngle: -35, labelAlign: 'left' },
      },
      y: { field: 'strategy', type: 'nominal', sort: null, title: null, axis },
    },
    layer: [
      {
        mark: { type: 'rect', stroke: '#fff' },
        encoding: {
          color: {
            field: 'gain',
            type: 'quantitative',
            title: 'mean gain',
            scale: {
              type: 'sqrt',
              domain: [-reach, 0, reach],
              range: [COLOUR.main, '#f7f7f7', COLOUR.alarm],
              interpolate: 'rgb',
            },
            legend: { format: '.3~g', gradientLength: 110, values: [-reach, 0, reach] },
          },
        },
      },
      {
        transform: [{ filter: { field: 'pays', equal: true } }],
        mark: { type: 'rect', filled: false, stroke: COLOUR.ink, strokeWidth: 1.5 },
      },
      {
        mark: { type: 'text', fontSize: 11, color: { expr: 'datum.ink' } },
        encoding: { text: { field: 'text' } },
      },
    ],
  });
}

interface Point {
  readonly panel: string;
  readonly line: string;
  readonly x: number | string;
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

/** A panel of lines, each with its band, for each `panel`. */
function curves(
  description: string,
  points: readonly Point[],
  titles: { x: string; y: string; line: string },
  isShare = false,
): View {
  const label = labelsOf(points.map(({ line }) => line));
  const finite = (end?: number): number | null => (Number.isFinite(end) ? end! : null);
  const panels = distinct(points.map(({ panel }) => panel));
  const values = points.map((point) => ({
    ...point,
    order: panels.indexOf(point.panel),
    line: label(point.line),
    low: finite(point.low),
    high: finite(point.high),
  }));
  const lines = distinct(values.map(({ line }) => line));
  const isScale = points.every(({ x }) => typeof x === 'number');
  const y = {
    type: 'quantitative',
    title: titles.y,
    ...(isShare && { scale: { domain: [0, 1] }, axis: { format: '%' } }),
  } as const;
  const series = { field: 'line', type: 'nominal', title: titles.line } as const;
  const color = {
    ...series,
    scale: { domain: lines, range: COLOURS },
    legend: { symbolType: 'stroke', symbolOpacity: 1, symbolStrokeWidth: 2, symbolSize: 300 },
  };
  const layer = [
    { mark: { type: 'rule', color: COLOUR.muted }, encoding: { x: null, y: { datum: 0 } } },
    {
      mark: { type: 'area', opacity: 0.14 },
      encoding: {
        y: { ...y, field: 'low' },
        y2: { field: 'high' },
        color,
      },
    },
    {
      mark: { type: 'line', strokeWidth: 1.8 },
      encoding: {
        y: { ...y, field: 'value' },
        color,
        strokeDash: { ...series, scale: { domain: lines } },
      },
    },
  ] as Layer[];
  const grown = panels.length === 1 ? 2.4 : panels.length === 2 ? 1.5 : 1;
  return chart(description, {
    data: { values },
    facet: {
      field: 'panel',
      type: 'nominal',
      sort: { field: 'order', op: 'min' },
      title: null,
      header: {
        // A line for the rule and each setting, since a title that is cut may look like the next.
        labelExpr: "split(datum.value, ', ')",
        labelFontSize: 12,
        labelFontWeight: 'bold',
        labelLimit: 0,
      },
    },
    columns: PANELS_ACROSS,
    resolve: { axis: { x: 'independent' } },
    spec: {
      width: PANEL.width * grown,
      height: PANEL.height * Math.min(grown, 1.8),
      encoding: {
        x: isScale
          ? {
              field: 'x',
              type: 'quantitative',
              title: titles.x,
              scale: { nice: false, zero: false },
              axis: {
                grid: false,
                tickCount: 5,
                ...(points.every(({ x }) => Number.isInteger(x)) && { tickMinStep: 1 }),
              },
            }
          : { field: 'x', type: 'ordinal', title: titles.x, sort: null, axis: { labelAngle: 0 } },
      },
      layer,
    },
  });
}

type Varied = Pick<Cell, 'mechanism' | 'settings'>;

/** Such as "greedy, fine 2", leaving out the setting `but`. */
export function gameText({ mechanism, settings }: Varied, but?: string): string {
  return [mechanism, settingsText(settings, but)].filter(Boolean).join(', ');
}

export function settingsText(settings: Cell['settings'], but?: string): string {
  return Object.entries(settings)
    .flatMap(([name, value]) => (name === but ? [] : `${name} ${String(value)}`))
    .join(', ');
}

const placeOf = ({ settings }: Varied, name: string): number | string =>
  typeof settings[name] === 'number' ? settings[name] : String(settings[name]);

export function gainCurves(cells: readonly Cell[], name: string): View {
  const points = cells.map((cell) => ({
    ...cell.gain,
    panel: gameText(cell, name),
    line: cell.strategy,
    x: placeOf(cell, name),
  }));
  return curves(`The mean gain of each strategy by ${name}, with 95% bands`, points, {
    x: name,
    y: 'mean gain',
    line: 'strategy',
  });
}

export function liarCurves(evolution: readonly Evolution[], name: string): View {
  const points = evolution.flatMap((each) =>
    each.liars
      ? {
          ...each.liars,
          panel: settingsText(each.settings, name),
          line: each.mechanism,
          x: placeOf(each, name),
        }
      : [],
  );
  return (
    points.length > 0 &&
    curves(
      `The final share of liars by ${name}, with 95% bands`,
      points,
      { x: name, y: 'final share of liars', line: 'rule' },
      true,
    )
  );
}

export function shareCurves(evolution: readonly Evolution[]): View {
  const points = evolution.flatMap((each) =>
    each.history.flatMap((shares, x) =>
      Object.entries(shares).map(([line, value]) => ({ panel: gameText(each), line, x, value })),
    ),
  );
  return curves(
    'The share of each strategy, by generation',
    points,
    { x: 'generation', y: 'share', line: 'strategy' },
    true,
  );
}
