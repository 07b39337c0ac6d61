// Which columns hold a bidder's choices, and in which order.
import { bestBy, groupBy } from '../../../market/model/lists.js';
import { isBidWord } from '../answers.js';
import type { Column } from '../columns.js';
import { nameColumns } from '../bidder-columns.js';
import type { Sheet } from '../sheet.js';
import {
  BACKUP,
  CHOICE,
  FAVOURITE,
  GOOD,
  MENTIONS_GROUP,
  plainWords,
  positionOf,
} from '../vocabulary.js';

interface Placed {
  readonly column: Column;
  readonly position: number;
}

interface Choice extends Placed {
  /** The header without its position. */
  readonly stem: string;
  /** False for `2` or `Project 2`, which may as well be goods. */
  readonly isNamed: boolean;
}

function choiceIn(column: Column): Choice | undefined {
  const { header, kind, role, sample } = column;
  if (
    /^(comment|e-mail|team-mate)$/.test(role ?? '') ||
    (kind === 'words' && sample.some(isBidWord))
  )
    return undefined;
  if (/^(points|feedback) - /i.test(header)) return undefined;
  // In a form's grid, the question may hold a number of its own: "Pick 3 topics [2nd]".
  const own =
    /\[([^[\]]*)\]$/.exec(header)?.[1] ?? header.replace(/^Q\d+[\s_.:]+(?=\D)|\([^()]*\)/gi, '');
  const words = plainWords(own).split(' ');
  const numbered = [...words.keys()].filter((at) => positionOf(words[at]!) !== undefined);
  const ordinal = numbered.find((at) => /(st|nd|rd|th)$/.test(words[at]!));
  // "Project 2 rank" is the rank of a good, and no second choice.
  const besideChoice = numbered.find(
    (at) => !GOOD.test(words[at - 1] ?? '') && CHOICE.test(`${words[at - 1]} ${words[at + 1]}`),
  );
  const at = ordinal ?? besideChoice ?? numbered.at(-1);
  if (at === undefined) return undefined;
  const stem = words.toSpliced(at, 1).join(' ');
  const isNamed =
    besideChoice !== undefined || (ordinal !== undefined && (!stem || CHOICE.test(stem)));
  return { column, position: positionOf(words[at]!)!, stem, isNamed };
}

/** The longest run of headers that differ only in their position. */
function longestSeries(choices: readonly Choice[]): Choice[] {
  const series = groupBy(choices, ({ stem }) => stem);
  // Of two runs as long, one that ranks supervisors loses.
  const worth = (each: Choice[]): number =>
    each.length - (MENTIONS_GROUP.test(each[0]!.stem) ? 0.5 : 0);
  return bestBy(series.values(), worth) ?? [];
}

function numberedChoices({ columns, options }: Sheet): Choice[] {
  const all = columns.flatMap((column) => choiceIn(column) ?? []);
  const named = all.filter(({ isNamed }) => isNamed);
  const areDistinct = new Set(named.map(({ position }) => position)).size === named.length;
  const found =
    named.length > 1 && areDistinct ? named : longestSeries(named.length > 1 ? named : all);
  const [first] = found.sort((a, b) => a.position - b.position);
  if (!first || first.position > 1 || first.position === found.at(-1)!.position) return [];
  const count = (kind: Column['kind']): number =>
    found.filter(({ column }) => column.kind === kind).length;
  const isRun = found.every(({ position }, at) => position === first.position + at);
  // A few words all over the table are answers, such as "love" and "meh".
  const areVaried = new Set(found.flatMap(({ column }) => column.sample)).size >= count('text');
  const nameGoods = found.every(({ isNamed }) => isNamed)
    ? options.cells !== 'values' || count('text') > 0
    : isRun &&
      areVaried &&
      count('text') > 0 &&
      count('text') >= count('numbers') + count('ordinals');
  return nameGoods || options.layout === 'choices' ? found : [];
}

/** `choice A,choice B`, `project,project`, or one header over several columns. */
function unnumberedChoices({ columns }: Sheet): Column[] {
  const start = columns.findIndex(
    ({ words, role }) => !role && (CHOICE.test(words) || GOOD.test(words)),
  );
  const lead = columns[start];
  if (!lead || /\]$/.test(lead.header)) return [];
  const stemOf = ({ words }: Column): string =>
    CHOICE.test(words) ? words.replace(/ \p{L}$/u, '') : words;
  const continues = (column: Column): boolean =>
    column.header
      ? lead.kind === 'text' && stemOf(column) === stemOf(lead)
      : CHOICE.test(lead.words) && column.kind === lead.kind;
  const end = columns.findIndex((column, at) => at > start && !continues(column));
  const found = columns.slice(start, end < 0 ? undefined : end);
  return found.length > 1 ? found : [];
}

/** `1st choice,2nd choice,Backup`, or `Most preferred,Second most preferred`. */
function withBackups(sheet: Sheet, numbered: readonly Placed[]): Placed[] {
  const open = sheet.columns.filter(({ role, words }) => !role && !MENTIONS_GROUP.test(words));
  const lead = open.find(({ kind, words }) => kind === 'text' && FAVOURITE.test(words));
  const found = numbered.length === 0 && lead ? [{ column: lead, position: 1 }] : [...numbered];
  for (let last; (last = found.at(-1));) {
    const [column, position] = [open[open.indexOf(last.column) + 1], last.position + 1];
    if (!column || found.some((each) => each.column === column)) break;
    const next = choiceIn(column);
    const isNext = next?.position === position && CHOICE.test(next.stem) && numbered.length === 0;
    if (column.kind !== last.column.kind || !(isNext || BACKUP.test(column.words))) break;
    found.push({ column, position });
  }
  for (const column of open) {
    const isKept = sheet.isKept(column.header) || sheet.isKept(String(column.at + 1));
    if (found.length > 0 && isKept && found.every((each) => each.column !== column))
      found.push({ column, position: found.at(-1)!.position + 1 });
  }
  return found.length > 1 ? found : [];
}

/** Best first. Two columns share a position where a form has a branch for each programme. */
export function choicesOf(sheet: Sheet): Placed[] {
  const numbered = withBackups(sheet, numberedChoices(sheet));
  if (numbered.length > 0) return numbered;
  const unnumbered = unnumberedChoices(sheet);
  const isAsked = unnumbered.length === 0 && sheet.options.layout === 'choices';
  const names = isAsked ? nameColumns(sheet) : [];
  const columns = isAsked
    ? sheet.columns.filter((each) => !each.role && !names.includes(each))
    : unnumbered;
  return columns.map((column, position) => ({ column, position }));
}
