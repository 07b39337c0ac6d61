// Types stand on a circle. Each edge bends to its own side, so that opposite edges stay apart.
import { COLOUR } from '../../report/chart.js';
import { markup, type Content, type Markup } from '../../report/html/markup.js';
import { figure } from '../../report/text.js';
import { note, type View } from '../../report/view.js';
import type { NamedGraph } from './document.js';

const MOST_TYPES_DRAWN = 8;
/** With more types than this, only the edges that matter carry their weight. */
const MOST_TYPES_LABELLED = 4;
const VERTEX_RADIUS = 20;
const MARGIN = 50;

type Point = readonly [x: number, y: number];
type Edge = NamedGraph['edges'][number];

function pathOf(...points: readonly Point[]): string {
  return points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
}

/** `along` towards `to`, then `across` at a right angle to that. */
function step([x, y]: Point, to: Point, along: number, across = 0): Point {
  const angle = Math.atan2(to[1] - y, to[0] - x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x + along * cos + across * sin, y + along * sin - across * cos];
}

function drawEdge(
  edge: Edge,
  from: Point,
  to: Point,
  onCycle: boolean,
  labelled: boolean,
): [line: Markup, label: Content] {
  const half = Math.hypot(to[0] - from[0], to[1] - from[1]) / 2;
  const bend = step(from, to, half, 36);
  const tip = step(to, bend, VERTEX_RADIUS + 2);
  const colour = edge.negative ? COLOUR.alarm : onCycle ? COLOUR.main : COLOUR.muted;
  const stands = edge.negative || onCycle;
  const curve = `M${pathOf(step(from, bend, VERTEX_RADIUS))} Q${pathOf(bend, step(tip, bend, 10))}`;
  const head = pathOf(tip, step(tip, bend, 12, 5), step(tip, bend, 12, -5));
  // Off centre, since the diagonals cross in the middle.
  const [x, y] = step(from, to, half * 0.72, 17);
  const weight = figure(edge.weight, 4) + (edge.negative ? ' pays' : '');
  return [
    markup`<g opacity="${stands || labelled ? 1 : 0.4}"><title>${edge.from} → ${edge.to}: ${weight}</title><path d="${curve}" fill="none" stroke="${colour}" stroke-width="${onCycle ? 3.5 : 1.4}" stroke-dasharray="${edge.caught ? '6 5' : 'none'}"/><polygon points="${head}" fill="${colour}"/></g>\n`,
    (stands || labelled) &&
      markup`<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" fill="${colour}" stroke="#fff" stroke-width="7" stroke-linejoin="round" paint-order="stroke">${weight}</text>\n`,
  ];
}

/** Those on the cycle and on negative edges are the last to be left out. */
function typesDrawn({ cycle, edges, vertices }: NamedGraph): number[] {
  const wanted = new Set([
    ...(cycle?.types ?? []),
    ...edges.flatMap(({ negative, from, to }) => (negative ? [from, to] : [])),
    ...vertices.map((_, at) => at + 1),
  ]);
  return [...wanted].slice(0, MOST_TYPES_DRAWN).sort((a, b) => a - b);
}

export function graphDrawing(graph: NamedGraph): View {
  const types = typesDrawn(graph);
  const radius = 100 + 18 * types.length;
  const places = new Map(
    types.map((type, at): [number, Point] => {
      const angle = Math.PI * ((2 * at - 1) / types.length - 0.5);
      return [type, [radius * Math.cos(angle), radius * Math.sin(angle)]];
    }),
  );
  const edges = graph.edges.flatMap((edge) => {
    const [from, to] = [places.get(edge.from), places.get(edge.to)];
    const onCycle = isOnCycle(graph, edge.from, edge.to);
    return from && to
      ? [drawEdge(edge, from, to, onCycle, types.length <= MOST_TYPES_LABELLED)]
      : [];
  });
  const vertices = [...places].map(
    ([type, place]) =>
      markup`<g transform="translate(${pathOf(place)})"><circle r="${VERTEX_RADIUS}" fill="#fff" stroke="${COLOUR.ink}" stroke-width="1.5"/><text dy="5" font-size="15" fill="${COLOUR.ink}">${type}</text></g>\n`,
  );
  const heights = [...places.values()].map(([, y]) => Math.round(y));
  const top = Math.min(0, ...heights) - MARGIN;
  const [width, height] = [2 * (radius + MARGIN), Math.max(0, ...heights) + MARGIN - top];
  const svg = markup`<svg width="${width}" height="${height}" viewBox="${-width / 2} ${top} ${width} ${height}" font-size="13" font-weight="600" text-anchor="middle">
${edges.map(([line]) => line)}<g transform="translate(0,4)">${edges.map(([, label]) => label)}</g>${vertices}</svg>`;
  return [
    {
      kind: 'drawing',
      description: 'Her types, with an arrow from each to every other that she could declare',
      svg,
    },
    note(types.length > MOST_TYPES_LABELLED && 'Point at a pale arrow to see its weight.'),
    note(
      graph.vertices.length > types.length &&
        `This draws ${types.length} of ${graph.vertices.length} types, starting with those on the cycle and on negative edges.`,
    ),
  ];
}

export function isOnCycle({ cycle }: NamedGraph, from: number, to: number): boolean {
  const types = cycle?.types ?? [];
  return types.some((type, at) => type === from && types[(at + 1) % types.length] === to);
}
