// An allocation that was made elsewhere: a table of bidders and the goods that they got.
import { goodsFrom, range, type Goods } from '../../../market/model/bids.js';
import { isNew } from '../../../market/model/lists.js';
import { nearestName, quoted } from '../../../market/validation/errors.js';
import type { Source } from '../../source.js';
import { isBlank } from '../answers.js';
import { nameIn, splitGoods, splitList } from '../cells.js';
import { columnsOf, labelOf, namingColumns, type Column } from '../columns.js';
import { readDelimited } from '../delimited.js';
import { Names } from '../names.js';
import { widthOf, type Row, type TableSigns, type Table } from '../table.js';
import { BIDDER, CHOICE, GOOD, PERSON_ID, containing, plainWords } from '../vocabulary.js';
import { refuseUnreadStates } from './states.js';

export interface Named {
  readonly bidderNames: readonly string[];
  readonly goodNames: readonly string[];
}

/** A bidder has a good, as this line says. */
export interface Holding {
  readonly bidder: number;
  readonly good: number;
  readonly line: number;
}

const RESULT = containing(
  'assign\\w*|allocat\\w*|match\\w*|placed|placement|result|award\\w*|gets|got|won|fixed',
);
/** HotCRP's "conflicttype" holds no goods. */
const MORE_BARS = /^(?!.*(type|reason)).*\b(conflict|bar)/;
const ALLOWS =
  /^(?!.*\b(not?|never)\b).*\b(eligible|allowed|permitted|qualified|can (do|take|review))\b/;
const NOTHING = /^((un|not )(assigned|allocated|matched|placed)|nothing|nobody|\[\])$/i;

const isAboutBidders = (words: string): boolean => BIDDER.test(words) || PERSON_ID.test(words);
const isAboutGoods = (words: string): boolean => GOOD.test(words) || RESULT.test(words);

export const ALLOCATION_SIGNS: TableSigns = {
  isHeader: ({ cells }) =>
    [isAboutBidders, isAboutGoods].every((test) => cells.map(plainWords).some(test)),
  sheetNames: [/^people$/i, /alloc|assign|result|match|fixed|barred|conflict/i],
};

/** What a cell names: nothing, one or several. Undefined if any of it is unknown. */
function namedIn(cell: string, names: Names): number[] | undefined {
  // A data frame writes 7 as 7.0 in a column that has blanks.
  const one = names.find(nameIn(cell)) ?? names.find(cell.replace(/(?<=^\d+)\.0$/, ''));
  if (one !== undefined) return [one];
  if (isBlank(cell) || NOTHING.test(cell)) return [];
  return [splitList(cell), splitGoods(cell)]
    .map((parts) => parts.map((part) => names.find(part)))
    .find((found) => found.every((each) => each !== undefined));
}

interface Side {
  readonly what: 'bidder' | 'good';
  readonly names: Names;
  readonly isHeader: (words: string) => boolean;
}

/** The columns that could be this side's: by their cells, and among those by their headers. */
function columnsFor(
  { what, names, isHeader }: Side,
  headers: string[],
  body: readonly Row[],
): number[] {
  // Our own results have these, beside whatever columns the user's file had.
  const own = headers.indexOf(what === 'good' ? 'goods' : what);
  if (own >= 0) return [own];
  const hits = headers.map(
    (_, at) => body.filter(({ cells }) => namedIn(cells[at] ?? '', names)?.length).length,
  );
  const all = range(headers.length);
  // A first choice that stands beside the result is not the result.
  const headed = all.filter((at) => isHeader(headers[at]!) && !CHOICE.test(headers[at]!));
  const filled = all.filter((at) => hits[at]! > 0);
  const isEmpty = (at: number): boolean =>
    body.every(({ cells }) => namedIn(cells[at] ?? '', names)?.length === 0);
  const evident = headed.filter((at) => hits[at]! > 0 || isEmpty(at));
  return [evident, filled, headed].find(({ length }) => length > 0) ?? [];
}

interface Pairs {
  readonly header?: Row;
  readonly columns: readonly Column[];
  readonly body: readonly Row[];
  /** The place of one column, or of a first and a last name. */
  readonly bidder: readonly number[];
  readonly goods: readonly number[];
}

/** The flag that gave the file. With `--barred`, every column of goods counts, and a pair may repeat. */
type Use = 'barred' | 'fixed';

const ADVICE = 'give it a column of bidders and one of goods, headed "bidder" and "good"';

function pairsIn({ rows: all, source }: Table, sides: readonly [Side, Side], use?: Use): Pairs {
  const namesAny = ({ cells }: Row): boolean =>
    cells.some((cell) => sides.some(({ names }) => namedIn(cell, names)?.length));
  // Titles may stand above a header.
  const above = all.slice(0, Math.max(0, all.findIndex(namesAny)));
  const rows = all.slice(Math.max(0, above.findLastIndex(ALLOCATION_SIGNS.isHeader)));
  const [first = source.fail('the file is empty')] = rows;
  const isMisspelt = (): boolean =>
    sides.every(({ names }) => first.cells.some((cell) => nearestName(cell, names.all)));
  const header =
    ALLOCATION_SIGNS.isHeader(first) || !(namesAny(first) || isMisspelt()) ? first : undefined;
  const body = rows.slice(header ? 1 : 0);
  if (body.length === 0 && !ALLOCATION_SIGNS.isHeader(first))
    source.fail(`it names no bidder; ${ADVICE}`, first.line);
  const headers = range(Math.max(2, widthOf(rows))).map((at) =>
    plainWords(header?.cells[at] ?? ''),
  );

  const [forBidders, forGoods] = [
    columnsFor(sides[0], headers, body),
    columnsFor(sides[1], headers, body),
  ];
  const results = forGoods.filter((at) => RESULT.test(headers[at]!));
  // Where numbers name both, the bidder comes first.
  const taken = forGoods.length === 1 ? forGoods[0] : undefined;
  const columns = use ? columnsOf(header?.cells ?? [], body, headers.length) : [];
  const naming = use && namingColumns(columns, body, sides[0].names);
  const bidder =
    naming && naming.length > 1
      ? naming.map(({ at }) => at)
      : [forBidders.find((at) => at !== taken) ?? (taken === 0 ? 1 : 0)];
  const isFree = (at: number): boolean => !bidder.includes(at);
  const [good = bidder[0] === 0 ? 1 : 0, rival] = (results.length > 0 ? results : forGoods).filter(
    isFree,
  );
  if (rival !== undefined && use !== 'barred')
    source.fail(
      `columns ${good + 1} and ${rival + 1} may both hold the goods; ${ADVICE}`,
      first.line,
    );
  const holdsBars = (at: number): boolean =>
    !headers[at] || forGoods.includes(at) || MORE_BARS.test(headers[at]);
  const goods = range(headers.length).filter(
    (at) => at === good || (use === 'barred' && isFree(at) && holdsBars(at)),
  );
  return { header, columns, body, bidder, goods };
}

/** The other columns of a coordinator's file must not add to its pairs, take any back or turn them round. */
function checkUnread(
  table: Table,
  { header, columns, body, bidder, goods }: Pairs,
  known: Names,
  use: Use,
): void {
  // Our own results repeat the columns of the user's table, which were settled when that was read.
  if (header?.cells.includes('bidder') && header.cells.includes('goods')) return;
  const refuse = (column: Column, reason: string): never =>
    table.source.fail(`${labelOf(column)} seems to ${reason}`, header?.line);
  const allowing = use === 'barred' && columns.find(({ words }) => ALLOWS.test(words));
  if (allowing) refuse(allowing, 'say what is allowed; list only what is barred');
  const unread = columns.filter(({ at }) => !bidder.includes(at) && !goods.includes(at));
  const further = unread.find(
    ({ words, kind, sample }) =>
      kind === 'text' && !CHOICE.test(words) && known.countIn(sample) > 0,
  );
  if (further) refuse(further, 'name goods too; give each pair a row, or delete the column');
  const giving = body.filter(({ cells }) =>
    goods.some((at) => namedIn(cells[at] ?? '', known)?.length),
  );
  refuseUnreadStates(table, unread, giving);
}

export function holdingsIn(table: Table, { bidderNames, goodNames }: Named, use?: Use): Holding[] {
  const { source } = table;
  const sides: [Side, Side] = [
    { what: 'bidder', names: new Names(bidderNames), isHeader: isAboutBidders },
    { what: 'good', names: new Names(goodNames), isHeader: isAboutGoods },
  ];
  const pairs = pairsIn(table, sides, use);
  if (use) checkUnread(table, pairs, sides[1].names, use);
  // In a list by good, an empty cell is a good that nobody got.
  const isByGood = pairs.bidder[0]! > pairs.goods[0]! && pairs.bidder[0]! < widthOf(table.rows);
  const seen = new Set<string>();
  return pairs.body.flatMap(({ cells, line }) => {
    const under = (places: readonly number[]): string[] => places.map((at) => cells[at] ?? '');
    const written = [[under(pairs.bidder).join(' ').trim()], under(pairs.goods)];
    const [bidders, goods] = sides.map(({ what, names }, side) =>
      written[side]!.flatMap(
        (cell) => namedIn(cell, names) ?? names.require(what, cell, source, line),
      ),
    );
    if (bidders!.length === 0 && goods!.length > 0 && !isByGood)
      source.fail(`the bidder’s name is missing; ${ADVICE}`, line);
    return bidders!.flatMap((bidder) =>
      goods!.map((good) => {
        if (use !== 'barred' && !isNew(seen, `${bidder} ${good}`))
          source.fail(
            `${quoted(bidderNames[bidder]!)} gets ${quoted(goodNames[good]!)} twice`,
            line,
          );
        return { bidder, good, line };
      }),
    );
  });
}

/** Reads a program's output, so it takes only text. Whoever is left out, or has an empty cell, got nothing. */
export function parseAllocation(source: Source, market: Named): Holding[] {
  return holdingsIn(readDelimited(source, ALLOCATION_SIGNS), market);
}

export function goodsByBidder(holdings: readonly Holding[], bidderCount: number): Goods[] {
  const lists = range(bidderCount).map((): number[] => []);
  for (const { bidder, good } of holdings) lists[bidder]!.push(good);
  return lists.map(goodsFrom);
}
