import { isUtf8 } from 'node:buffer';
import { InputError, located } from '../market/input/errors.js';
import { looksLikeLog } from './log/format.js';

// Bytes 0x80 to 0x9f. Some Node versions' TextDecoder reads them as Latin-1 control characters.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark: digits and separators leave a zero in every other byte.
  const start = bytes.subarray(0, 512);
  const zeros = [0, 0];
  start.forEach((byte, at) => byte === 0 && zeros[at % 2]!++);
  const [even, odd] = zeros as [number, number];
  if (odd > start.length / 8 && even * 4 < odd) return 'utf-16le';
  return even > start.length / 8 && odd * 4 < even ? 'utf-16be' : undefined;
}

function decodeBytes(bytes: Buffer, file: string, warn?: (message: string) => void): string {
  const order = utf16Order(bytes);
  if (order) {
    try {
      return new TextDecoder(order, { fatal: true }).decode(bytes);
    } catch {
      throw new InputError('this is neither whole UTF-16 nor any other text', { file });
    }
  }
  // A log may be cut off in the middle of a character.
  if (isUtf8(bytes) || looksLikeLog(bytes.toString('utf8', 0, 256))) return bytes.toString('utf8');

  const latin = bytes.toString('latin1');
  if (latin.includes('\0')) return latin;
  const firstFault = bytes.toString('utf8').split('\ufffd', 1)[0]!;
  const place = { file, line: firstFault.split('\n').length };
  // Valid accents before the fault mean damaged UTF-8, which Windows-1252 would garble.
  if (/[\u0080-\uffff]/.test(firstFault)) {
    throw new InputError('the file is UTF-8, but this line holds bytes that are not', place);
  }
  warn?.(located('this is not UTF-8, so the file was read as Windows-1252', place));
  return latin.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
}

/** An .xlsx workbook is a ZIP archive. */
export function isArchive(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** Text as people save it, with no byte-order mark, one line end and one spelling of each accent. */
export function decodeText(bytes: Buffer, file: string, warn?: (message: string) => void): string {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0') {
    const reason = 'this is an old .xls workbook, or one with a password; save it as .xlsx or CSV';
    throw new InputError(reason, { file });
  }
  const text = decodeBytes(bytes, file, warn);
  if (text.includes('\0')) {
    throw new InputError('this is neither text nor an .xlsx workbook', { file });
  }
  return tidyText(text);
}

export function tidyText(text: string): string {
  // Old editors leave a Ctrl-Z at the end.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r{1,2}\n|\r/g, '\n')
    .normalize();
}
