// Charts, in Vega-Lite. A user's text enters one only as a data value that a text mark prints:
// never as a field name, a key or an expression, all of which Vega would interpret.
import type { TopLevelSpec } from 'vega-lite';
import { printable } from './text.js';
import type { View } from './view.js';

export const COLOUR = {
  ink: '#1d2433',
  muted: '#5d6678',
  rule: '#e2e5ec',
  pale: '#b9c8e4',
  main: '#2459b3',
  alarm: '#c2342b',
  warm: '#b86e00',
} as const;

export type LayeredSpec = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = LayeredSpec['layer'][number];

/** `description` is what a screen reader says in place of the picture. */
export function chart(description: string, spec: TopLevelSpec): View {
  return { kind: 'chart', description, spec };
}

export interface ChartRow {
  readonly label: string;
  /** Printed to the right of the row. */
  readonly remark: string;
}

const LONGEST_LABEL = 28;

export function shortened(label: string): string {
  const characters = [...printable(label)];
  const kept = characters.slice(0, LONGEST_LABEL).join('');
  return characters.length > LONGEST_LABEL ? `${kept}…` : kept;
}

/** One labelled line for each row, on which `layers` draw the rows' other fields. */
export function rowChart<Row extends ChartRow>(
  description: string,
  rows: readonly Row[],
  layers: readonly Layer[],
): View {
  return chart(description, {
    width: 860,
    height: 26 * rows.length,
    autosize: { type: 'fit-x', contains: 'padding' },
    data: { values: rows.map((row, at) => ({ ...row, at, label: shortened(row.label) })) },
    encoding: { y: { field: 'at', type: 'ordinal', axis: null } },
    layer: [
      ...layers,
      { mark: { type: 'text', x: -14, align: 'right' }, encoding: { text: { field: 'label' } } },
      {
        mark: { type: 'text', x: 'width', dx: 14, align: 'left' },
        encoding: { text: { field: 'remark' } },
      },
    ],
  });
}

export function bars(field: string, color: string, title: string | null): Layer {
  return {
    mark: { type: 'bar', color, height: 16 },
    encoding: { x: { field, type: 'quantitative', title, axis: { tickCount: 6 } } },
  };
}
