import { aligned, counted, wrapped } from '../../report/text.js';
import type { View } from '../../report/view.js';

export interface PaperRow {
  /** Such as "Theorem 8". */
  readonly result: string;
  readonly claim: string;
  readonly figure: string;
  readonly verdict: string;
  readonly asDocumented: boolean;
  readonly commands: readonly string[];
  /** The scenario in which a lie pays, where the row rests on one. */
  readonly witness?: unknown;
}

const WIDTHS = [13, 27, 35, 19];

export function paperView(rows: readonly PaperRow[]): View {
  function lines(cells: readonly string[]): string[] {
    const columns = cells.map((cell, at) => wrapped(cell, WIDTHS[at]));
    const height = Math.max(...columns.map((column) => column.length));
    return Array.from({ length: height }, (_, line) =>
      columns
        .map((column, at) => aligned(column[line] ?? '', WIDTHS[at]!))
        .join('  ')
        .trimEnd(),
    );
  }
  const blocks = rows.map(({ result, claim, figure, verdict, asDocumented, commands }) => [
    ...lines([result, claim, figure, asDocumented ? verdict : 'NOT AS DOCUMENTED']),
    ...commands.map((command) => `${' '.repeat(WIDTHS[0]! + 2)}$ ${command}`),
  ]);
  const odd = rows.filter(({ asDocumented }) => !asDocumented).length;
  return [
    ...[lines(['result', 'claim', 'our figure', 'verdict']), ...blocks].map((block) =>
      block.join('\n'),
    ),
    odd === 0
      ? `All ${rows.length} rows come out as documented.`
      : `${counted(odd, 'row')} did not come out as documented.`,
  ];
}
