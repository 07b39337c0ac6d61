// A workbook's cell as text.
import ssf from 'ssf';
import { tidyText } from '../../encoding.js';
import type { DecimalMark } from '../../numbers.js';
import { elements, isOn, visit, type Attributes } from './parts.js';

const DAY = 86_400;

/** A date is shown in a way that depends on the computer, unless its format spells it out. */
function dateText(days: number, format: string, date1904: boolean): string {
  const isSpelt = /mmm|ddd/i.test(format) && (Number.isInteger(days) || !/y/i.test(format));
  if (days < 1 || isSpelt || format.includes('[h')) return ssf.format(format, days, { date1904 });
  const iso = Math.round(days * DAY) % DAY === 0 ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss';
  return ssf.format(iso, Math.round(days * DAY) / DAY, { date1904 }) || '#NUM!';
}

/** A format may make a name of a number, as in 00417, 1.10 or P-007. It never rounds an amount. */
function numberText(value: number, format: string): string {
  // A spreadsheet keeps 15 digits, so that 0.1 + 0.2 is 0.3 there and in its CSV.
  const plain = (number: number): string => String(Number(number.toPrecision(15)));
  if (format === 'General') return plain(value);
  const shown = ssf.format(format, value).trim();
  if (/%$/.test(shown) && !/["\\]%/.test(format)) return `${plain(value * 100)}%`;
  const isCode = /^(\p{L}+[- ]?)?\d[\d-]*$/u.test(shown) && !format.includes('#');
  const digits = isCode ? shown.replace(/\D/g, '') : /^\d+\.\d\d?$/.exec(shown)?.[0];
  return Number(digits) === value ? shown : plain(value);
}

/** By a cell's style, whether its text is struck through. */
export function struckStyles(styles: string | undefined): boolean[] {
  const fonts: boolean[] = [];
  visit(styles, {
    open(tag, attributes) {
      if (tag === 'font') fonts.push(false);
      if (tag === 'strike') fonts[fonts.length - 1] = isOn(attributes().val ?? '1');
    },
  });
  return elements(styles, 'xf', 'cellXfs').map(({ fontId = 0 }) => fonts[Number(fontId)] ?? false);
}

export type CellText = (cell: Attributes, stored: string) => string;

export function cellReader(
  part: (path: string) => string | undefined,
  decimal?: DecimalMark,
): CellText {
  const strings: string[] = [];
  const unescaped = (text: string): string =>
    tidyText(
      text.replace(/_x([\dA-F]{4})_/g, (_, code: string) =>
        String.fromCharCode(parseInt(code, 16)),
      ),
    );
  visit(part('xl/sharedStrings.xml'), {
    close: (tag, text) => tag === 'si' && strings.push(unescaped(text)),
  });
  const styles = part('xl/styles.xml');
  const own = new Map(
    elements(styles, 'numFmt')
      .map((each) => [each.numFmtId, each.formatCode])
      .reverse() as [string, string][],
  );
  const formats = elements(styles, 'xf', 'cellXfs').map(
    ({ numFmtId = '0' }) => own.get(numFmtId) ?? ssf.get_table()[numFmtId],
  );
  const date1904 = isOn(elements(part('xl/workbook.xml'), 'workbookPr')[0]?.date1904);
  const formatted = (value: number, format = 'General'): string => {
    try {
      if (ssf.is_date(format)) return dateText(value, format, date1904);
      return numberText(value, format).replace('.', decimal === 'comma' ? ',' : '.');
    } catch {
      // The library throws at a format that it does not know.
      return formatted(value);
    }
  };
  return ({ t: type = 'n', s: style = 0 }, stored) => {
    if (type === 's' && stored) return strings[Number(stored)] ?? '#REF!';
    if (type === 'b') return String(isOn(stored));
    if (type !== 'n' || !stored) return unescaped(stored);
    return Number.isFinite(Number(stored))
      ? formatted(Number(stored), formats[Number(style)])
      : '#NUM!';
  };
}
