// Each chart has the honest line as its axis, so that shape alone says whether lying paid.
import type { BidderResult } from '../../arena/events.js';
import { gainUnder } from '../../arena/totals.js';
import { range } from '../../market/model/bids.js';
import type { Notion } from '../../market/scenario/scenario.js';
import type { Dimensions } from './blocks.js';
import { fitted, toneOfGain } from './figures.js';
import { cell, faint, line, toned, type Line } from './line.js';

export const SPARK_LEGEND = line(
  toned('good', '▀'),
  faint(' gained  '),
  toned('loss', '▄'),
  faint(' lost  ─ as honest  '),
  toned('bad', '×'),
  faint(' caught  · sat out'),
);

/** One cell a round. A gain or loss under half of the largest is only a tick on the line. */
export function sparkline(results: readonly BidderResult[], notion: Notion): Line {
  const gains = results.map((result) => gainUnder(notion, result));
  const half = Math.max(...gains.map(Math.abs)) / 2;
  return results.flatMap(({ caught, sittingOut }, at) => {
    const gain = gains[at]!;
    if (caught) return toned('bad', '×');
    if (sittingOut) return faint('·');
    const marks = Math.abs(gain) < half ? '┴┬' : '▀▄';
    return toned(toneOfGain(gain), gain === 0 ? '─' : marks[gain > 0 ? 0 : 1]!);
  });
}

const LABEL_WIDTH = 7;
const WIDEST_COLUMN = 3;

export function chartColumns({ width }: Dimensions): number {
  return width - LABEL_WIDTH - 2;
}

/** Columns that rise above the axis or hang below it. */
export function areaChart(values: readonly number[], size: Dimensions, axis: string): Line[] {
  const [top, bottom] = [Math.max(0, ...values), Math.min(0, ...values)];
  const rows = size.height - 1;
  const share = top === bottom ? 0.5 : top / (top - bottom);
  const above = Math.max(
    Number(top > 0),
    Math.min(rows - Number(bottom < 0), Math.round(rows * share)),
  );
  const below = rows - above;
  const cellsEach = Math.min(WIDEST_COLUMN, Math.floor(chartColumns(size) / (values.length || 1)));
  const unit = Math.max(top / (above || 1), -bottom / (below || 1)) || 1;

  function band(level: number, sign: 1 | -1, isOutermost: boolean): Line {
    const marks = sign > 0 ? ' ▁▂▃▄▅▆▇█' : ' ▀█';
    const steps = marks.length - 1;
    const cells = values.map((value) => {
      const filled = Math.ceil(((sign * value) / unit - level) * steps - 1e-9);
      return marks[Math.max(0, Math.min(steps, filled))]!.repeat(cellsEach);
    });
    const hasLabel = isOutermost && top !== bottom;
    const label = hasLabel ? fitted(sign * (level + 1) * unit, LABEL_WIDTH, '+') : '';
    return line(
      cell(faint(label), LABEL_WIDTH, 'right'),
      faint(hasLabel ? ' ┤' : ' │'),
      toned(toneOfGain(sign), cells.join('')),
    );
  }

  return [
    ...range(above).map((at) => band(above - 1 - at, 1, at === 0)),
    line(cell(faint(axis), LABEL_WIDTH, 'right'), faint(` ┼${'─'.repeat(chartColumns(size))}`)),
    ...range(below).map((at) => band(at, -1, at === below - 1)),
  ];
}
