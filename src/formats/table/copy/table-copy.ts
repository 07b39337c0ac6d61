// Copies of a user's own table, in which only some bidders' answers differ.
import type { Auction } from '../../../market/model/auction.js';
import type { Bids } from '../../../market/model/bids.js';
import { InputError, quoted } from '../../../market/validation/errors.js';
import { encodingOf } from '../../encoding.js';
import { sourceOf } from '../../source.js';
import { Names } from '../names.js';
import type { TableOptions } from '../options.js';
import { readTable } from '../read.js';
import { cellIn, savedRows } from './records.js';
import { keyOf, writerFor, type Fields, type SavedEntry } from './writers.js';

export type CopyOptions = TableOptions & { readonly encoding?: string };

type Declared = Pick<Auction, 'bids' | 'bidderNames' | 'goodNames'>;

export interface TableCopier {
  /** With these declarations, and the bidders in this order. For the file's own, it is the file. */
  copyFor(auction: Declared): Buffer;
  /** Reads bytes in the file's own encoding. */
  decode(bytes: Buffer): string;
}

const WRITABLE =
  'a column for each choice, a list in one cell, a row for each bid, or a matrix or grid with a row for each bidder';

/** The same for the same bids, in any order. */
function listKey(bids: Bids): string {
  return bids
    .map((bid) => `${keyOf(bid)}=${bid.value}`)
    .sort()
    .join(' ');
}

export async function tableCopier(
  file: string,
  bytes: Buffer,
  options: CopyOptions,
): Promise<TableCopier> {
  const source = await sourceOf(file, bytes, undefined, undefined, options.encoding);
  const refuse = (what: string, advice: string, line?: number): never =>
    source.fail(`${what} cannot be written back for --mechanism-program; ${advice}`, line);
  if (source.workbook) refuse('a workbook', 'save its sheet as CSV');
  const { scenario, sheet, reading } = await readTable(source, options);
  const { delimiter = ' ' } = sheet.table;
  if (delimiter === ' ') refuse('a table that is split at spaces', 'save it as CSV or TSV');
  const cells = reading.answers ?? refuse(`this layout, ${reading.layout},`, `use ${WRITABLE}`);

  const { default: iconv } = await import('iconv-lite');
  const encoding = encodingOf(bytes, options.encoding);
  // A byte-order mark stays in the text, so that the copy has one only if the file does.
  const decode = (saved: Buffer): string => iconv.decode(saved, encoding, { stripBOM: false });
  const encode = (text: string): Buffer => iconv.encode(text, encoding, { addBOM: false });
  const text = decode(bytes);
  if (!encode(text).equals(bytes)) refuse('this encoding', 'save the file as UTF-8');
  const [mark = ''] = /^\ufeff*/.exec(text)!;
  const saved = savedRows(text.slice(mark.length), delimiter);
  const entries = reading.entries
    .map((entry): SavedEntry => {
      const { cells: read, line } = entry.row;
      const fields = saved.get(line)?.fields ?? [];
      if (read.some((cell, at) => cell && cell !== cellIn(fields[at] ?? '')))
        refuse('a row with stray quotes', 'save the file again from a spreadsheet', line);
      return { ...entry, fields };
    })
    .sort((a, b) => a.row.line - b.row.line);

  const goods = new Names(scenario.goodNames);
  const lists = scenario.bidders.map(({ types }) => types[0]!);
  const write = writerFor({ sheet, entries, goods, lists }, cells);
  const rowsOf = lists.map((): SavedEntry[] => []);
  for (const entry of entries) rowsOf[entry.bidder]!.push(entry);
  const numbers = new Map(scenario.bidders.map(({ name }, bidder) => [name, bidder]));
  const keys = lists.map(listKey);
  const lineEnd = [...saved.values()][0]!.lineEnd || '\n';

  /** The rows that stand in each of these places. Any that are left over follow the last. */
  function placed(places: readonly SavedEntry[], rows: Fields[]): [number, Fields[]][] {
    return places.map(({ row }, at) => [
      row.line,
      rows.slice(at, at === places.length - 1 ? undefined : at + 1),
    ]);
  }

  function copyFor({ bids, bidderNames, goodNames }: Declared): Buffer {
    const ours = goodNames.map((name) => goods.add(name));
    const written = bidderNames.flatMap((name, at) => {
      const bidder = numbers.get(name);
      const declared = bids[at]!.map((bid) => ({
        ...bid,
        goods: bid.goods.map((good) => ours[good]!),
      }));
      if (bidder === undefined) {
        if (declared.length === 0) return [];
        throw new InputError(`${quoted(name)} has no row to hold her answers`, { file });
      }
      const hers = rowsOf[bidder]!;
      const isTrue = listKey(declared) === keys[bidder];
      return { bidder, rows: isTrue ? hers.map(({ fields }) => fields) : write(hers, declared) };
    });
    const isInOrder =
      written.length === lists.length && written.every(({ bidder }, at) => bidder === at);
    const changes = new Map(
      isInOrder
        ? written.flatMap(({ bidder, rows }) => placed(rowsOf[bidder]!, rows))
        : placed(
            entries,
            written.flatMap(({ rows }) => rows),
          ),
    );
    const lines = [...saved].flatMap(([line, row]) =>
      (changes.get(line) ?? [row.fields]).map(
        (fields, at, all) =>
          fields.join(delimiter) + (row.lineEnd || (at < all.length - 1 ? lineEnd : '')),
      ),
    );
    return encode(mark + lines.join(''));
  }

  return { copyFor, decode };
}
