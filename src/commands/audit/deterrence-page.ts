import { chart } from '../../report/html/chart.js';
import { COLOUR } from '../../report/html/frame.js';
import {
  legend,
  paragraph,
  section,
  table,
  type Content,
  type Markup,
} from '../../report/html/markup.js';
import { TRADE_OFF_HEADINGS, deterrenceText, tradeOffRows } from './deterrence-view.js';
import type { AuditReport } from './document.js';

type Point = { readonly inspect: number; readonly leastFine: number };

/** The fine grows as 1 / rate, so a log axis shows its whole range. */
function curve(points: readonly Point[], inForce: Point): Promise<Markup> {
  const rates = points.map(({ inspect }) => inspect);
  const x = {
    field: 'inspect',
    type: 'quantitative',
    title: 'inspection rate (log scale)',
    scale: { type: 'log', domain: [rates[0]!, 1] as number[], nice: false },
    axis: { format: '.3~%', values: rates },
  } as const;
  const top = Math.max(inForce.leastFine, ...points.map(({ leastFine }) => leastFine)) || 1;
  const y = {
    field: 'leastFine',
    type: 'quantitative',
    title: 'fine (square-root scale)',
    scale: { type: 'sqrt', domain: [0, top] as number[] },
    axis: {
      values: [0, 0.01, 0.05, 0.2, 0.5, 0.9].map((share) => Number((share * top).toPrecision(1))),
    },
  } as const;
  return chart('The least fine that deters everybody, by inspection rate', {
    width: 860,
    height: 320,
    autosize: { type: 'fit', contains: 'padding' },
    data: { values: [...points] },
    encoding: { x, y },
    layer: [
      { mark: { type: 'area', color: COLOUR.pale, opacity: 0.45, interpolate: 'monotone' } },
      { mark: { type: 'line', color: COLOUR.main, interpolate: 'monotone' } },
      { mark: { type: 'point', color: COLOUR.main, filled: true, opacity: 1 } },
      {
        data: { values: inForce.inspect > 0 ? [inForce] : [] },
        mark: {
          type: 'point',
          shape: 'diamond',
          size: 160,
          color: COLOUR.warm,
          filled: true,
          opacity: 1,
        },
      },
    ],
  });
}

export async function deterrenceSection(result: AuditReport): Promise<Content> {
  if (!result.deterrence) return undefined;
  const { inspect, fine } = result.settings.verifier;
  const points = (result.deterrence.tradeOff ?? []).flatMap(({ inspect, leastFine }) =>
    leastFine < Infinity ? { inspect, leastFine } : [],
  );
  return section(
    'What would deter',
    paragraph(deterrenceText(result)),
    points.length > 0 && [
      legend(
        ['●', COLOUR.main, 'the least fine that deters'],
        ['█', COLOUR.pale, 'a lie pays'],
        ['◆', COLOUR.warm, 'the policy in force'],
      ),
      await curve(points, { inspect, leastFine: fine }),
      table(TRADE_OFF_HEADINGS, tradeOffRows(result)),
    ],
  );
}
