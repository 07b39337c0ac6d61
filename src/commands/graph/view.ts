import { nameOf } from '../../market/scenario/scenario.js';
import { COLOUR } from '../../report/chart.js';
import { rulesText } from '../../report/rounds.js';
import { bidsText, counted, figure, printable } from '../../report/text.js';
import {
  finding,
  inTerminal,
  legend,
  note,
  onPage,
  paragraph,
  section,
  table,
  tableOf,
  tight,
  type Page,
  type View,
} from '../../report/view.js';
import { awardsText } from '../audit/words.js';
import type { GraphContext, GraphResult, NamedGraph } from './document.js';
import { graphDrawing, isOnCycle } from './drawing.js';

const MOST_GRAPHS_SHOWN = 6;
const MOST_EDGES_WORDED = 12;

function contextText({ bidder, rivals, coins }: GraphContext): string {
  const against = Object.entries(rivals).map(([name, type]) => `${name}’s type ${type}`);
  const draws = Object.entries(coins).map(([label, draw]) => `${label} = ${figure(draw, 4)}`);
  return printable(
    bidder +
      (against.length > 0 ? `, against ${against.join(' and ')}` : '') +
      (draws.length > 0 ? `, on the coins ${draws.join(', ')}` : ''),
  );
}

/** Those with something wrong come first. */
function mostTelling(graphs: readonly NamedGraph[]): NamedGraph[] {
  const pays = ({ edges }: NamedGraph): number => Number(edges.some(({ negative }) => negative));
  return graphs
    .toSorted((a, b) => pays(b) - pays(a) || (a.cycle?.weight ?? 0) - (b.cycle?.weight ?? 0))
    .slice(0, MOST_GRAPHS_SHOWN);
}

function edgesVerdict({ negativeEdges, graphs }: GraphResult): string {
  return negativeEdges.length > 0
    ? `${counted(negativeEdges.length, 'negative edge')}: a lie pays in spite of the verifier (Proposition 1).`
    : `No negative edge in ${counted(graphs.length, 'graph')}: among these types, no lie pays under this verifier.`;
}

function cycleVerdict({ negativeCycle: cycle }: GraphResult): string {
  if (!cycle)
    return 'The complete graph has no negative cycle: with each type’s payment, no lie among these types would pay even with no verifier.';
  const path = [...cycle.types, cycle.types[0]].join(' → ');
  return `The complete graph has a negative cycle of weight ${figure(cycle.weight)} (types ${path} of ${contextText(cycle)}): no payments could make the rule truthful.`;
}

function vertexRows({ vertices }: NamedGraph): string[][] {
  return vertices.map(({ type, awards, payment }, at) => [
    String(at + 1),
    bidsText(type),
    awardsText(awards),
    payment === undefined ? '' : figure(payment),
  ]);
}

function graphSection(graph: NamedGraph): View {
  const vertices = table(
    ['>type', 'bids', 'wins', graph.cycle ? '' : '>payment'],
    vertexRows(graph),
  );
  return section(
    contextText(graph),
    onPage(() => graphDrawing(graph)),
    tight(inTerminal(contextText(graph)), vertices),
  );
}

export function graphView(result: GraphResult): Page {
  const { graphs, negativeEdges, settings } = result;
  const shown = mostTelling(graphs);
  const worded = negativeEdges
    .slice(0, MOST_EDGES_WORDED)
    .map((edge) => paragraph(`- ${contextText(edge)}: ${edge.text}`));
  const isCut = graphs.length > shown.length || negativeEdges.length > worded.length;
  const cycle = finding(cycleVerdict(result), result.negativeCycle ? 'alarm' : 'calm');
  const body = [
    inTerminal(rulesText(settings)),
    onPage(
      finding(edgesVerdict(result), negativeEdges.length > 0 ? 'alarm' : 'calm'),
      cycle,
      paragraph(
        'An arrow from a to b stands for type a declaring type b. It weighs what she loses by that, if nobody checks.',
      ),
      legend(
        ['╌╌', COLOUR.muted, 'an inspection would expose this lie'],
        ['─', COLOUR.alarm, 'marked “pays”: a negative edge'],
        ['▬', COLOUR.main, 'thick: on the negative cycle'],
      ),
    ),
    shown.map(graphSection),
    inTerminal(
      tight(edgesVerdict(result), worded),
      cycle,
      isCut && 'This shows only the most telling; --json has every graph and edge.',
    ),
    onPage(
      graphs.length > shown.length &&
        note(`These are the ${shown.length} most telling of ${counted(graphs.length, 'graph')}.`),
      section('Negative edges', () =>
        tableOf(negativeEdges, [
          ['graph', contextText],
          ['>edge', ({ from, to }) => `${from} → ${to}`],
          ['>weight', ({ weight }) => figure(weight)],
          ['breach', ({ text }) => text],
        ]),
      ),
    ),
  ];
  const title = `Declaration graphs under ${nameOf(settings.mechanism)}`;
  return { kind: 'graph', title, subtitle: rulesText(settings), body };
}

function dotString(...lines: readonly string[]): string {
  return `"${lines.map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;
}

/** Dashed edges are those that the verifier removes; red ones pay; thick ones form the cycle. */
export function graphDot({ graphs }: GraphResult): string {
  const clusters = graphs.flatMap((graph, index) => [
    `  subgraph cluster_${index} {`,
    `    label=${dotString(contextText(graph))};`,
    ...vertexRows(graph).map(
      ([type, bids, wins]) =>
        `    g${index}t${type} [label=${dotString(`type ${type}`, bids!, `wins ${wins}`)}];`,
    ),
    ...graph.edges.map(({ from, to, weight, caught, negative }) => {
      const style = [
        `label=${dotString(figure(weight, 5))}`,
        caught && 'style=dashed',
        negative && 'color=red',
        isOnCycle(graph, from, to) && 'penwidth=3',
      ];
      return `    g${index}t${from} -> g${index}t${to} [${style.filter(Boolean).join(', ')}];`;
    }),
    '  }',
  ]);
  return ['digraph declarations {', '  node [shape=box];', ...clusters, '}', ''].join('\n');
}
