import { nameOf } from '../../market/scenario/scenario.js';
import { COLOUR, type Page } from '../../report/html/frame.js';
import {
  finding,
  legend,
  note,
  paragraph,
  section,
  table,
  type Content,
} from '../../report/html/markup.js';
import { rulesText } from '../../report/rounds.js';
import { counted, figure } from '../../report/text.js';
import type { GraphResult, NamedGraph } from './document.js';
import { graphDrawing } from './drawing.js';
import {
  contextText,
  cycleVerdict,
  edgesVerdict,
  mostTelling,
  vertexHeadings,
  vertexRows,
} from './view.js';

function graphSection(graph: NamedGraph): Content {
  return section(
    contextText(graph),
    graphDrawing(graph),
    table(vertexHeadings(graph), vertexRows(graph)),
  );
}

export function graphPage(result: GraphResult): Page {
  const { settings, graphs, negativeEdges } = result;
  const shown = mostTelling(graphs);
  const body = [
    finding(edgesVerdict(result), negativeEdges.length > 0 ? 'alarm' : 'calm'),
    finding(cycleVerdict(result), result.negativeCycle ? 'alarm' : 'calm'),
    paragraph(
      'An arrow from a to b stands for type a declaring type b. It weighs what she loses by that, if nobody checks.',
    ),
    legend(
      ['╌╌', COLOUR.muted, 'an inspection would expose this lie'],
      ['─', COLOUR.alarm, 'marked “pays”: a negative edge'],
      ['▬', COLOUR.main, 'thick: on the negative cycle'],
    ),
    shown.map(graphSection),
    note(
      graphs.length > shown.length &&
        `These are the ${shown.length} most telling of ${counted(graphs.length, 'graph')}.`,
    ),
    negativeEdges.length > 0 &&
      section(
        'Negative edges',
        table(
          ['graph', '>edge', '>weight', 'breach'],
          negativeEdges.map((edge) => [
            contextText(edge),
            `${edge.from} → ${edge.to}`,
            figure(edge.weight),
            edge.text,
          ]),
        ),
      ),
  ];
  const title = `Declaration graphs under ${nameOf(settings.mechanism)}`;
  return { kind: 'graph', title, subtitle: rulesText(settings), body };
}
