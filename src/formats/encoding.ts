import { isUtf8 } from 'node:buffer';
import { InputError, quoted } from '../market/validation/errors.js';
import { looksLikeLog } from './log/format.js';

const BYTE_ORDER_MARKS: Readonly<Record<string, string>> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** An .xlsx workbook is a ZIP archive. */
export function isArchive(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** UTF-16 without accents would pass for UTF-8, but for its zero bytes. */
function isUtf8Text(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}

/** UTF-8, or what a byte-order mark says. `stated` is for the files that are neither. */
export function encodingOf(bytes: Buffer, stated = 'UTF-8'): string {
  return isUtf8Text(bytes) ? 'UTF-8' : (BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? stated);
}

export async function decodeText(bytes: Buffer, file: string, stated?: string): Promise<string> {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0') {
    const reason = 'this is an old .xls workbook, or one with a password; save it as .xlsx or CSV';
    throw new InputError(reason, { file });
  }
  // A log may be cut off in the middle of a character.
  if (isUtf8Text(bytes) || looksLikeLog(bytes.toString('utf8', 0, 256)))
    return tidyText(bytes.toString());
  const encoding = encodingOf(bytes, stated);
  // Node's own decoder takes Windows-1252 for Latin-1 in some versions.
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding))
    throw new InputError(`--encoding: ${quoted(encoding)} is unknown; try windows-1252`, { file });
  const text = iconv.decode(bytes, encoding);
  const fault = text.search(/[\0\ufffd]/);
  if (fault < 0) return tidyText(text);
  throw new InputError(
    `this is not ${encoding} text; save it as UTF-8 or .xlsx, or say what it is with ` +
      '--encoding, such as windows-1252 (Western), windows-1250 (Central European) or utf-16le',
    { file, line: text.slice(0, fault).split('\n').length },
  );
}

/** Text as people save it, with no byte-order mark, one line end and one spelling of each accent. */
export function tidyText(text: string): string {
  // Old editors leave a Ctrl-Z at the end.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  const whole = text.slice(0, end).replace(/^\ufeff+/, '');
  return (whole.includes('\r') ? whole.replace(/\r{1,2}\n|\r/g, '\n') : whole).normalize();
}
