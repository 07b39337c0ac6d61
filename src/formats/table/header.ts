// Which row of a table is its header.
import { range } from '../../market/model/bids.js';
import { filledCells, hasNumber, type Row } from './table.js';
import {
  BIDDER,
  CHOICE,
  GOOD,
  PERSON_ID,
  PREFERENCE,
  RANK,
  SCORE,
  plainWords,
  positionOf,
} from './vocabulary.js';

/** The "plain" header is `bidder,goods,value`, which Bluffbox writes, or its closest synonyms. */
const PLAIN_HEADER = {
  bidder: /^(bidder|agent|voter|student|reviewer|participant)s?([ _-]?(name|id))?$|^(name|who)$/i,
  goods: /^(good|bundle|set|item|lot|package)s?$/i,
  value: /^(values?|valuation|price|bid|amount|utility|worth|score)$/i,
};

const MOST_TITLE_ROWS = 50;
const MOST_TELLING_CELLS = 200;

/** The column of each part of `bidder,goods,value`, or -1. Its own name comes before a synonym. */
export function plainColumns(cells: readonly string[]): [number, number, number] {
  return Object.entries(PLAIN_HEADER).map(([name, synonym]) => {
    const exact = cells.findIndex((cell) => cell.toLowerCase() === name);
    return exact >= 0 ? exact : cells.findIndex((cell) => synonym.test(cell));
  }) as [number, number, number];
}

export function isPlainHeader({ cells }: Row): boolean {
  return !plainColumns(cells).includes(-1);
}

function namesItsBidders({ cells }: Row): boolean {
  return cells.length > 1 && plainColumns(cells)[0] >= 0;
}

/** How many kinds of header word the row has. One may be chance, as in a bidder called "agent". */
function headerWords({ cells }: Row): number {
  const all = cells.slice(0, MOST_TELLING_CELLS).map(plainWords);
  const isChoice = (words: string): boolean =>
    CHOICE.test(words) && words.split(' ').some((word) => positionOf(word) !== undefined);
  const kinds = [
    [BIDDER, PERSON_ID],
    [GOOD],
    [RANK, SCORE, PREFERENCE],
    [/^e ?mail( address)?$/],
    [/^(time ?stamp|start (time|date))$/],
  ];
  const found = kinds.filter((kind) => all.some((words) => kind.some((each) => each.test(words))));
  return found.length + Number(all.some(isChoice));
}

export function isHeader(row: Row): boolean {
  return namesItsBidders(row) || (row.cells.length > 1 && headerWords(row) >= 2);
}

export function hasHeaderWord(row: Row): boolean {
  return headerWords(row) > 0;
}

/**
 * The first row of several cells, unless it proves to be a title: a wider row follows, or one of
 * header words. Numbers show that the data has begun, so that no bidder is taken for a title.
 */
function widestHeaderIndex(rows: readonly Row[]): number {
  let best = rows.findIndex(({ cells }) => cells.length > 1);
  let hasValues = false;
  for (const [at, row] of rows.entries()) {
    const header = rows[best];
    if (!header || at <= best) continue;
    const isSparse = filledCells(row) * 2 <= filledCells(header);
    const isLikelier =
      isHeader(row) || !(isHeader(header) || hasValues || hasNumber(row) || isSparse);
    // A heading over groups of columns, such as "Choices", is as wide as the true header.
    const isBelowHeading =
      !hasValues &&
      isHeader(row) &&
      !isHeader(header) &&
      (header.cells.includes('', 1) || (!hasNumber(row) && filledCells(row) > 2));
    const extraCells = row.cells.length - header.cells.length;
    if ((isLikelier && extraCells > 0) || (isBelowHeading && extraCells === 0))
      [best, hasValues] = [at, false];
    else hasValues ||= hasNumber(row);
  }
  return best;
}

/**
 * Qualtrics writes a row of codes such as `StartDate`, and under it the questions in the survey's
 * language. A workbook may merge "Choices" over its columns, and "Name" down into the next row.
 */
function isRestatedBy({ cells }: Row, next?: Row): boolean {
  const restated = cells.filter((cell, at) => {
    const below = next?.cells[at] ?? '';
    return cell !== below && /\p{L}/u.test(cell) && plainWords(cell) === plainWords(below);
  });
  const isMerged = cells.some((cell, at) => cell && cell === cells[at + 1]);
  const start = next?.cells[cells.findIndex((cell) => /^StartDate$/i.test(cell))];
  const isTranslated = /^\D+$/.test(start ?? '') && cells.some((cell) => /^Q\d/i.test(cell));
  return (
    restated.length >= 2 ||
    isTranslated ||
    (isMerged && cells[0] !== '' && cells[0] === next?.cells[0])
  );
}

/**
 * SurveyMonkey writes a question once, above all its columns, and their labels in a second row.
 * This joins the two as other services do, in "Rank the topics - kilns". Undefined for any other table.
 */
export function withLabels({ cells, line }: Row, next?: Row): Row | undefined {
  const collector = next?.cells[cells.findIndex((cell) => /^collector ?id$/i.test(cell))];
  if (!next || !(/^\W*$/.test(collector ?? 'none') || next.cells.includes('Open-Ended Response')))
    return undefined;
  let question = '';
  const joined = range(Math.max(cells.length, next.cells.length)).map((at) => {
    question = cells[at] || question;
    const isShared = !cells[at] || (!cells[at + 1] && next.cells[at + 1]);
    return isShared && next.cells[at] ? `${question} - ${next.cells[at]}` : (cells[at] ?? '');
  });
  return { cells: joined, line };
}

/** The last of the header rows that Qualtrics writes. */
export function isImportIds({ cells }: Row): boolean {
  return /^\{.ImportId/i.test(cells[0]!);
}

/** -1 if there is none. */
export function headerIndex(rows: readonly Row[]): number {
  const start = rows.slice(0, MOST_TITLE_ROWS);
  const importIds = start.findIndex(isImportIds);
  if (importIds > 0) return importIds - 1;
  const plain = start.findIndex(isPlainHeader);
  const at = plain >= 0 ? plain : widestHeaderIndex(start);
  return at >= 0 && isRestatedBy(rows[at]!, rows[at + 1]) ? at + 1 : at;
}
