// Which rows of a table count.
import { quoted, unknownName } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { requireColumn } from './columns.js';
import { Names } from './names.js';
import type { Row } from './table.js';
import { plainWords } from './vocabulary.js';

export function conditionIn(text: string): { column: string; value: string } {
  const at = text.indexOf('=');
  return { column: text.slice(0, at).trim(), value: text.slice(at + 1).trim() };
}

/** The rows that meet `--where`, and the places of the columns that it names. */
export function rowsWhere(
  rows: readonly Row[],
  header: Row,
  conditions: readonly string[],
  source: Source,
): { rows: readonly Row[]; columns: number[] } {
  const headers = header.cells.map((cell, at) => ({ header: cell, at }));
  const wanted = new Map<number, Names>();
  for (const { column, value } of conditions.map(conditionIn)) {
    const { at } = requireColumn(headers, column, '--where', source);
    const seen = new Names([...new Set(rows.map(({ cells }) => cells[at] ?? ''))]);
    if (seen.find(value) === undefined)
      source.fail(`--where: under ${quoted(column)}, ${unknownName('value', value, seen.all)}`);
    (wanted.get(at) ?? wanted.set(at, new Names()).get(at)!).add(value);
  }
  let kept = rows;
  for (const [at, values] of wanted)
    kept = kept.filter(({ cells }) => values.find(cells[at] ?? '') !== undefined);
  return { rows: kept, columns: [...wanted.keys()] };
}

/**
 * Finds the survey's own previews and tests in an export of Qualtrics. A response's type is a label,
 * or a sum of 1 for a preview, 2 for a test and 8 for what may be spam. The row `above` the header
 * has the columns' codes, which are English in every survey.
 */
export function trialTest(
  header: Row,
  above: Row | undefined,
  source: Source,
  isSkipped: (column: string) => boolean,
): (row: Row) => boolean {
  const words = [header, above]
    .map((row) => row?.cells.map(plainWords))
    .find((each) => each?.some((word) => /^start ?date$/.test(word)));
  if (!words) return () => false;
  const type = words.findIndex((each) => /^(status|response type)$/.test(each));
  const channel = words.findIndex((each) => /^distribution ?channel$/.test(each));
  return ({ cells, line }) => {
    const [status = '', sent = '', label = ''] = [cells[type], cells[channel], header.cells[type]];
    if (/preview|test/i.test(`${status} ${sent}`) || Number(status) & 3) return true;
    if ((/spam/i.test(status) || Number(status) & 8) && !isSkipped(label)) {
      const advice = `delete the row, or give --skip ${quoted(label)} to read it like any other`;
      source.fail(`the survey marks this response as spam; ${advice}`, line);
    }
    return false;
  };
}
