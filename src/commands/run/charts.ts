import type { Totals } from '../../arena/totals.js';
import { sum } from '../../market/model/bids.js';
import { COLOUR, chart } from '../../report/chart.js';
import type { View } from '../../report/view.js';

export function catchesIn({ bidders }: Totals): number {
  return sum(bidders.map(({ timesCaught }) => timesCaught));
}

/** Her running utility against the honest line, with a cross wherever she was caught. */
export function utilityChart(name: string, bidder: number, history: readonly Totals[]): View {
  const values = history.map(({ rounds, bidders }, at) => ({
    ...bidders[bidder]!,
    round: rounds,
    caught: bidders[bidder]!.timesCaught > (history[at - 1]?.bidders[bidder]!.timesCaught ?? 0),
  }));
  const axis = { tickCount: 4, domain: false };
  const y = { field: 'utility', type: 'quantitative', title: null, axis } as const;
  return chart(`The total utility of ${name} over the rounds, against the honest line`, {
    width: 276,
    height: 180,
    autosize: { type: 'fit', contains: 'padding' },
    data: { values },
    encoding: {
      x: {
        field: 'round',
        type: 'quantitative',
        scale: { nice: false },
        axis: { tickCount: Math.min(4, history.length - 1), tickMinStep: 1, grid: false },
      },
    },
    layer: [
      {
        mark: { type: 'area', color: COLOUR.pale, opacity: 0.35 },
        encoding: { y, y2: { field: 'honestUtility' } },
      },
      { mark: { type: 'line', color: COLOUR.main }, encoding: { y } },
      {
        mark: { type: 'line', color: COLOUR.ink, strokeDash: [4, 3], strokeWidth: 1.2 },
        encoding: { y: { ...y, field: 'honestUtility' } },
      },
      {
        transform: [{ filter: { field: 'caught', equal: true } }],
        mark: {
          type: 'point',
          shape: 'cross',
          angle: 45,
          filled: true,
          color: COLOUR.alarm,
          opacity: 1,
        },
        encoding: { y },
      },
    ],
  });
}

export function catchesChart(history: readonly Totals[]): View {
  const values = history.slice(1).map((totals, at) => ({
    from: history[at]!.rounds + 0.6,
    to: totals.rounds + 0.4,
    catches: catchesIn(totals) - catchesIn(history[at]!),
  }));
  const most = Math.max(...values.map(({ catches }) => catches));
  return chart('The number of caught lies over the rounds', {
    width: 820,
    height: 90,
    data: { values },
    layer: [
      {
        mark: { type: 'rect', color: COLOUR.alarm },
        encoding: {
          x: {
            field: 'from',
            type: 'quantitative',
            title: 'round',
            scale: { nice: false, zero: false },
            axis: { tickCount: Math.min(10, values.length), tickMinStep: 1, grid: false },
          },
          x2: { field: 'to' },
          y: {
            field: 'catches',
            type: 'quantitative',
            axis: { tickCount: Math.min(3, most), tickMinStep: 1, domain: false },
          },
          y2: { datum: 0 },
        },
      },
    ],
  });
}
