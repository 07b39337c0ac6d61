import { MAX_VALUE } from '../market/model/bids.js';
import { quoted } from '../market/validation/errors.js';
import { decimalFrom } from '../market/validation/fields.js';
import type { Source } from './source.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

function checked(value: number, text: string, source: Source, line: number): number {
  if (value >= 0 && value <= MAX_VALUE) return value;
  if (text === '') source.fail('the value is missing', line);
  return source.fail(`a value must be a finite number from 0 to 1e300, not ${quoted(text)}`, line);
}

/** A plain decimal, as programs write it. */
export function readValue(text: string, source: Source, line: number): number {
  return checked(decimalFrom(text), text, source, line);
}

const GROUPED = {
  point: /^\+?[1-9]\d{0,2}([,\s'’])\d{3}(\1\d{3})*(\.\d+)?$/,
  comma: /^\+?[1-9]\d{0,2}([.\s'’])\d{3}(\1\d{3})*(,\d+)?$/,
};

export const PERCENT = /(?<=\d)\s?%$/;

/** NaN if the text makes no sense under this mark. */
function readAs(mark: DecimalMark, text: string): number {
  const separator = GROUPED[mark].exec(text)?.[1];
  const digits = separator ? text.replaceAll(separator, '') : text;
  if (mark === 'point') return decimalFrom(digits);
  return digits.includes('.') ? NaN : decimalFrom(digits.replace(',', '.'));
}

export function isSpreadsheetNumber(text: string): boolean {
  return DECIMAL_MARKS.some((mark) => !Number.isNaN(readAs(mark, text)));
}

/** Numbers as spreadsheets write them: `1,5`, `1.5`, `1 250,5`, `85%`. It never guesses at `1,250`. */
export class SpreadsheetNumbers {
  /** The marks that some cell can only be read with. */
  private readonly evidence = new Set<DecimalMark>();

  constructor(
    cells: Iterable<string>,
    private readonly source: Source,
    private readonly delimiter?: string,
    private readonly stated?: DecimalMark,
  ) {
    for (const cell of cells) {
      if (!cell.includes(',') && (this.evidence.has('point') || !cell.includes('.'))) continue;
      const text = cell.replace(PERCENT, '');
      const possible = DECIMAL_MARKS.filter((mark) => !Number.isNaN(readAs(mark, text)));
      if (possible.length === 1) this.evidence.add(possible[0]!);
    }
  }

  readSigned(text: string, line: number): number {
    return /^[-−]/.test(text) ? -this.read(text.slice(1), line) : this.read(text, line);
  }

  read(text: string, line: number): number {
    if (this.stated !== 'comma' && /^\d+(\.\d\d?)?$/.test(text))
      return checked(Number(text), text, this.source, line);
    if (PERCENT.test(text)) return this.read(text.replace(PERCENT, ''), line) / 100;
    if (this.stated) return checked(readAs(this.stated, text), text, this.source, line);
    const [point, comma] = [readAs('point', text), readAs('comma', text)];
    const clear = point === comma || Number.isNaN(point) || Number.isNaN(comma);
    if (clear) return checked(Number.isNaN(point) ? comma : point, text, this.source, line);

    // 1.250 is an ordinary decimal, unless semicolons or other cells suggest decimal commas.
    const plain = this.evidence.has('point') || this.delimiter !== ';';
    if (text.includes('.') && plain && !this.evidence.has('comma')) return point;
    if (this.evidence.size === 1 && this.evidence.has('comma') && !text.includes('.')) return comma;
    return this.source.fail(
      `${quoted(text)} is ambiguous: it could be ${point} or ${comma}; say which with --decimal point or --decimal comma`,
      line,
    );
  }
}
