// A form's grid: one question, and a column for each good, as in "Rank the topics [kilns]".
import { quoted } from '../../../market/validation/errors.js';
import { isForm, labelOf, type Column } from '../columns.js';
import { mayRunBackwards, meaningInHeader } from '../legends.js';
import { evidentMeaning, rowLists, valuesOrAsk } from '../meaning.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { CHOICE, plainWords } from '../vocabulary.js';
import { readCrossTable } from './cross-table.js';
import type { Layout } from './layout.js';

/** What follows the question in Google Forms, Moodle, Qualtrics and Microsoft Forms. */
const QUESTION_AND_GOOD = [
  /^([^[]*)\[(.+)\]$/s,
  /^(.+ - Ranks - .+?) - (.+) - Rank$/s,
  /^(.+?)->(.+)$/s,
  /^(.+?) [-–—] (.+)$/s,
  /^([^ .]+ [^.]*)\.(\S.*)$/s,
];

/** Beside a grid, Qualtrics writes the order in which it showed the goods, and what was typed under "Other". */
const BESIDE_GRID = / - Display Order\b| - .* - Text$/;

interface Grid {
  readonly question: string;
  readonly columns: Column[];
  readonly goods: string[];
}

const asks = ({ question }: Grid): boolean => CHOICE.test(plainWords(question));

/** A question may hold a dash of its own, as in "Topics - 3 is best - kilns". */
function withWholeQuestion(grid: Grid): Grid {
  const shared = /^(.+?) [-–—] /s.exec(grid.goods[0]!);
  if (!shared || !grid.goods.every((good) => good.startsWith(shared[0]))) return grid;
  const rest = withWholeQuestion({
    ...grid,
    question: `${grid.question} - ${shared[1]}`,
    goods: grid.goods.map((good) => good.slice(shared[0].length)),
  });
  // In "Rank - Lab - east", the words that all goods share may be part of their names.
  const added = rest.question.slice(grid.question.length);
  const isAsking = meaningInHeader(added) ?? (mayRunBackwards(added) || /[.?:]$/.test(added));
  return isAsking || CHOICE.test(plainWords(added)) ? rest : grid;
}

/** Questions about preferences first, then the longest. */
function gridsIn({ columns }: Sheet): Grid[] {
  const grids = new Map<string, Grid>();
  for (const column of columns) {
    const parts = QUESTION_AND_GOOD.map((pattern) => pattern.exec(column.header)).find(Boolean);
    const question = parts?.[1]!.trim();
    if (question === undefined || /^(points|feedback)$/i.test(question)) continue;
    if (BESIDE_GRID.test(column.header)) continue;
    const key = plainWords(question);
    const grid = grids.get(key) ?? grids.set(key, { question, columns: [], goods: [] }).get(key)!;
    grid.columns.push(column);
    grid.goods.push(parts![2]!.trim());
  }
  return [...grids.values()]
    .filter((grid) => grid.columns.length > 1)
    .map(withWholeQuestion)
    .sort((a, b) => Number(asks(b)) - Number(asks(a)) || b.columns.length - a.columns.length);
}

function meaningOf(sheet: Sheet, { question, columns }: Grid): Meaning {
  const lists = rowLists(sheet, columns);
  const [said, cells] = [meaningInHeader(question), lists.flat()];
  // A question may say "rank" of points, too.
  const arePoints =
    cells.some((cell) => Number(cell) > Math.max(10, columns.length)) && !cells.includes('1');
  const trusted = said === 'ranks' && arePoints ? undefined : said;
  return evidentMeaning(sheet, columns) ?? trusted ?? valuesOrAsk(sheet, lists, question);
}

export const grid: Layout = {
  accepts: 'a form’s grid ("Rank the topics [kilns]")',

  // Headers such as "Room - east" and "Room - west" may just be the names of goods.
  fits(sheet) {
    const [found] = gridsIn(sheet);
    if (!found) return false;
    const { question, columns } = found;
    if (/^rank/i.test(question) || /\b(rank|order of)\b/.test(plainWords(question))) return true;
    const own = new Set(columns);
    const isBracketed = columns[0]!.header.endsWith(']');
    const hasOtherGoods = sheet.columns.some(
      (each) => !own.has(each) && !each.role && each.kind === columns[0]!.kind,
    );
    if (isForm(sheet.allColumns))
      return isBracketed || !hasOtherGoods || question.split(' ').length > 3;
    return isBracketed && columns.some(({ kind }) => kind === 'ordinals' || kind === 'words');
  },

  read(sheet, book) {
    const [found, ...others] = gridsIn(sheet);
    if (!found)
      return sheet.fail('no two headers share a question, as in "Rank the topics [kilns]"');
    const { question, columns, goods } = found;
    const own = new Set(goods);
    const rival = others.find(
      (each) => !asks(found) || asks(each) || each.goods.some((good) => own.has(good)),
    );
    if (rival) {
      sheet.fail(
        `there are two grids, ${quoted(question)} and ${quoted(rival.question)}; leave one out with --skip and the start of its question`,
      );
    }
    const stray = sheet.columns.find(
      (each) =>
        !columns.includes(each) &&
        !each.role &&
        each.kind === columns[0]!.kind &&
        /\]$| - /.test(each.header) &&
        !BESIDE_GRID.test(each.header) &&
        others.every((other) => !other.columns.includes(each)),
    );
    if (stray)
      sheet.fail(
        `${labelOf(stray)} may belong to the grid; head it like the others, or leave it out with --skip`,
      );
    const scale = scaleOf(meaningOf(sheet, found), sheet, columns);
    const reading = readCrossTable(sheet, book, columns, goods, scale);
    return { ...reading, layout: `a form’s grid (${quoted(question)})` };
  },
};
