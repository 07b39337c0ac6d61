import { stored } from '../../report/documents/parts.js';
import { aligned, counted, wrapped } from '../../report/text.js';
import type { View } from '../../report/view.js';
import { findingWords, type PaperFinding } from './findings.js';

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

/** One computation's part of a row. */
export interface Evidence {
  readonly finding: PaperFinding;
  /** Undefined for a measurement, which nothing could have failed. */
  readonly holds: boolean | undefined;
  readonly commands: readonly string[];
}

export interface PaperResult extends Pick<PaperRow, 'result' | 'claim'> {
  /** The documented outcome is that the ratio holds, truthfulness fails, and a repair holds. */
  readonly isRepaired?: true;
  /** A conjecture, which the figures bear on and do not settle. */
  readonly isOpen?: true;
}

export function paperRow(
  { result, claim, isRepaired, isOpen }: PaperResult,
  evidence: readonly Evidence[],
): PaperRow {
  const words = evidence.map(({ finding }) => findingWords(finding));
  const searched = words.flatMap(([, covered]) => covered ?? []);
  const asDocumented = evidence.every(({ holds }) => holds !== false);
  const isPartly = evidence.some(({ holds }) => holds === undefined);
  const usual =
    searched.length > 0
      ? `no counterexample in ${[...new Set(searched)].join(' and ')}`
      : 'reproduced';
  const checked = isPartly ? `ratio: measured, not checked. Truthfulness: ${usual}` : usual;
  const repaired = `ratio: no counterexample in ${searched[0]}. Truthfulness FAILS. The repair: no counterexample in ${searched[1]}`;
  const [witness] = evidence.flatMap(
    ({ finding }) => (finding.of === 'witness' && finding.witness) || [],
  );
  return {
    result,
    claim,
    figure: words.map(([figure]) => figure).join('; '),
    verdict: asDocumented
      ? isOpen
        ? 'open'
        : isRepaired
          ? repaired
          : checked
      : 'not as documented',
    asDocumented,
    commands: evidence.flatMap(({ commands }) => commands.map((command) => `bluffbox ${command}`)),
    witness: stored(witness)?.scenario,
  };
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
