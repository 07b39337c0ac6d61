// Vega-Lite, drawn to SVG. A user's text enters a chart only as a data value that a text mark
// prints: never as a field name, a key or an expression, all of which Vega would interpret.
import { View, parse } from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { printable } from '../text.js';
import { COLOUR, FONT } from './frame.js';
import { Markup, markup } from './markup.js';

export type LayeredSpec = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = LayeredSpec['layer'][number];

const CONFIG: Config = {
  aria: false,
  font: FONT,
  view: { stroke: null },
  text: { color: COLOUR.ink, fontSize: 13 },
  axis: {
    domainColor: COLOUR.muted,
    gridColor: COLOUR.rule,
    labelColor: COLOUR.muted,
    labelFontSize: 11,
    ticks: false,
    labelPadding: 6,
    titleColor: COLOUR.muted,
    titleFontSize: 12,
    titleFontWeight: 'normal',
  },
  axisQuantitative: { format: ',.7~g' },
};

/** `description` is what a screen reader says in place of the picture. */
export function picture(description: string, svg: Markup): Markup {
  return markup`<figure role="img" aria-label="${description}">${svg}</figure>\n`;
}

export async function chart(description: string, spec: LayeredSpec): Promise<Markup> {
  const view = new View(parse(compile({ ...spec, config: CONFIG }).spec), { renderer: 'none' });
  try {
    return picture(description, new Markup(await view.toSVG()));
  } finally {
    view.finalize();
  }
}

export interface ChartRow {
  readonly label: string;
  /** Printed to the right of the row. */
  readonly remark: string;
}

const LONGEST_LABEL = 28;

function shortened(label: string): string {
  const characters = [...printable(label)];
  const kept = characters.slice(0, LONGEST_LABEL).join('');
  return characters.length > LONGEST_LABEL ? `${kept}…` : kept;
}

/** One labelled line for each row, on which `layers` draw the rows' other fields. */
export function rowChart<Row extends ChartRow>(
  description: string,
  rows: readonly Row[],
  layers: readonly Layer[],
): Promise<Markup> {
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
