import { rulesText } from '../../report/rounds.js';
import {
  bidsText,
  counted,
  figure,
  paragraphs,
  printable,
  prose,
  table,
} from '../../report/text.js';
import { awardsText } from '../audit/words.js';
import type { GraphResult, NamedGraph } from './document.js';

const MOST_GRAPHS_SHOWN = 6;
const MOST_EDGES_WORDED = 12;

export function contextText({
  bidder,
  rivals,
  coins,
}: Pick<NamedGraph, 'bidder' | 'rivals' | 'coins'>): string {
  const against = Object.entries(rivals).map(([name, type]) => `${name}’s type ${type}`);
  const draws = Object.entries(coins).map(([label, draw]) => `${label} = ${figure(draw, 4)}`);
  return printable(
    bidder +
      (against.length > 0 ? `, against ${against.join(' and ')}` : '') +
      (draws.length > 0 ? `, on the coins ${draws.join(', ')}` : ''),
  );
}

/** Those with something wrong come first. */
export function mostTelling(
  graphs: readonly NamedGraph[],
  count: number = MOST_GRAPHS_SHOWN,
): NamedGraph[] {
  const pays = ({ edges }: NamedGraph): number => Number(edges.some(({ negative }) => negative));
  return graphs
    .toSorted((a, b) => pays(b) - pays(a) || (a.cycle?.weight ?? 0) - (b.cycle?.weight ?? 0))
    .slice(0, count);
}

export function edgesVerdict({ negativeEdges, graphs }: GraphResult): string {
  return negativeEdges.length > 0
    ? `${counted(negativeEdges.length, 'negative edge')}: a lie pays in spite of the verifier (Proposition 1).`
    : `No negative edge in ${counted(graphs.length, 'graph')}: among these types, no lie pays under this verifier.`;
}

export function cycleVerdict({ negativeCycle: cycle }: GraphResult): string {
  if (!cycle)
    return 'The complete graph has no negative cycle: with each type’s payment, no lie among these types would pay even with no verifier.';
  const path = [...cycle.types, cycle.types[0]].join(' → ');
  return `The complete graph has a negative cycle of weight ${figure(cycle.weight)} (types ${path} of ${contextText(cycle)}): no payments could make the rule truthful.`;
}

export function vertexHeadings({ cycle }: NamedGraph): string[] {
  return ['>type', 'bids', 'wins', cycle ? '' : '>payment'];
}

export function vertexRows({ vertices }: NamedGraph): string[][] {
  return vertices.map(({ type, awards, payment }, at) => [
    String(at + 1),
    bidsText(type),
    awardsText(awards),
    payment === undefined ? '' : figure(payment),
  ]);
}

export function graphText(result: GraphResult): string {
  const { graphs, negativeEdges, settings } = result;
  const shown = mostTelling(graphs);
  const worded = negativeEdges
    .slice(0, MOST_EDGES_WORDED)
    .map((edge) => prose(`- ${contextText(edge)}: ${printable(edge.text)}`));
  const isCut = graphs.length > shown.length || negativeEdges.length > worded.length;
  return paragraphs(
    rulesText(settings),
    ...shown.map(
      (graph) => `${contextText(graph)}\n${table(vertexHeadings(graph), vertexRows(graph))}`,
    ),
    [edgesVerdict(result), ...worded].join('\n'),
    prose(cycleVerdict(result)),
    isCut && 'This shows only the most telling; --json has every graph and edge.',
  );
}

function dotString(...lines: readonly string[]): string {
  return `"${lines.map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;
}

export function isOnCycle({ cycle }: NamedGraph, from: number, to: number): boolean {
  return (
    cycle?.types.some(
      (type, at) => type === from && cycle.types[(at + 1) % cycle.types.length] === to,
    ) ?? false
  );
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
