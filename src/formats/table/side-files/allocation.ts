// An allocation that was made elsewhere: a table of bidders and the goods that they got.
import { goodsFrom, range, type Goods } from '../../../market/model/bids.js';
import { quoted, unknownName } from '../../../market/validation/errors.js';
import type { Source } from '../../source.js';
import { isBlank } from '../answers.js';
import { nameIn, splitGoods, splitList } from '../cells.js';
import { readDelimited } from '../delimited.js';
import { Names } from '../names.js';
import { widthOf, type Row, type Signs, type Table } from '../table.js';
import { BIDDER, CHOICE, GOOD, PERSON_ID, containing, plainWords } from '../vocabulary.js';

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
const NOTHING = /^((un|not )(assigned|allocated|matched|placed)|nothing|nobody|\[\])$/i;

const isAboutBidders = (words: string): boolean => BIDDER.test(words) || PERSON_ID.test(words);
const isAboutGoods = (words: string): boolean => GOOD.test(words) || RESULT.test(words);

export const ALLOCATION_SIGNS: Signs = {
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

/** With `areBars`, every column that names goods counts, and a pair may come twice. */
export function holdingsIn(
  table: Table,
  { bidderNames, goodNames }: Named,
  areBars = false,
): Holding[] {
  const { source } = table;
  const sides: [Side, Side] = [
    { what: 'bidder', names: new Names(bidderNames), isHeader: isAboutBidders },
    { what: 'good', names: new Names(goodNames), isHeader: isAboutGoods },
  ];
  const namesAny = ({ cells }: Row): boolean =>
    cells.some((cell) => sides.some(({ names }) => namedIn(cell, names)?.length));
  // Titles may stand above a header.
  const above = table.rows.slice(0, Math.max(0, table.rows.findIndex(namesAny)));
  const rows = table.rows.slice(Math.max(0, above.findLastIndex(ALLOCATION_SIGNS.isHeader)));
  const [first = source.fail('the file is empty')] = rows;
  const hasHeader = ALLOCATION_SIGNS.isHeader(first) || !namesAny(first);
  const body = rows.slice(Number(hasHeader));
  const width = Math.max(2, widthOf(rows));
  const headers = range(width).map((at) => (hasHeader ? plainWords(first.cells[at] ?? '') : ''));
  const advice = 'give it a column of bidders and one of goods, headed "bidder" and "good"';
  if (body.length === 0 && !ALLOCATION_SIGNS.isHeader(first))
    source.fail(`it names no bidder; ${advice}`, first.line);

  const [forBidders, forGoods] = sides.map((side) => columnsFor(side, headers, body));
  const results = forGoods!.filter((at) => RESULT.test(headers[at]!));
  // Where numbers name both, the bidder comes first.
  const taken = forGoods!.length === 1 ? forGoods![0] : undefined;
  const bidderAt = forBidders!.find((at) => at !== taken) ?? (taken === 0 ? 1 : 0);
  const [goodAt = bidderAt === 0 ? 1 : 0, rival] = (
    results.length > 0 ? results : forGoods!
  ).filter((at) => at !== bidderAt);
  const further = range(width).filter(
    (at) =>
      areBars &&
      at !== bidderAt &&
      at !== goodAt &&
      (!headers[at] || forGoods!.includes(at) || /conflict|bar/.test(headers[at])),
  );
  if (rival !== undefined && !areBars)
    source.fail(
      `columns ${goodAt + 1} and ${rival + 1} may both hold the goods; ${advice}`,
      first.line,
    );

  const seen = new Set<string>();
  return body.flatMap(({ cells, line }) => {
    const [bidders, goods] = sides.map(({ what, names }, side) => {
      const named = (side === 0 ? [bidderAt] : [goodAt, ...further]).map((at) => cells[at] ?? '');
      return named.flatMap(
        (cell) => namedIn(cell, names) ?? source.fail(unknownName(what, cell, names.all), line),
      );
    });
    // In a list by good, an empty cell is a good that nobody got.
    if (
      bidders!.length === 0 &&
      goods!.length > 0 &&
      (bidderAt < goodAt || bidderAt >= widthOf(rows))
    )
      source.fail(`the bidder’s name is missing; ${advice}`, line);
    return bidders!.flatMap((bidder) =>
      goods!.map((good) => {
        if (!areBars && seen.size === seen.add(`${bidder} ${good}`).size)
          source.fail(
            `${quoted(bidderNames[bidder]!)} gets ${quoted(goodNames[good]!)} twice`,
            line,
          );
        return { bidder, good, line };
      }),
    );
  });
}

/** From text, with no waiting. Whoever is left out, or has an empty cell, got nothing. */
export function parseAllocation(source: Source, market: Named): Holding[] {
  return holdingsIn(readDelimited(source, ALLOCATION_SIGNS), market);
}

export function goodsByBidder(holdings: readonly Holding[], bidderCount: number): Goods[] {
  const lists = range(bidderCount).map((): number[] => []);
  for (const { bidder, good } of holdings) lists[bidder]!.push(good);
  return lists.map(goodsFrom);
}
