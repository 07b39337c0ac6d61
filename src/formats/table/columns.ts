// What each column holds, and whether it is about the bidder rather than about the goods.
import { range } from '../../market/model/bids.js';
import { bestBy } from '../../market/model/lists.js';
import { inWords, quoted, unknownName } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { kindOf, type CellKind } from './answers.js';
import { nameIn } from './cells.js';
import { Names, folded } from './names.js';
import type { Row } from './table.js';
import {
  BIDDER,
  CHOICE,
  MENTIONS_GOOD,
  MENTIONS_GROUP,
  PERSON_ID,
  TOTAL,
  containing,
  exactly,
  plainWords,
} from './vocabulary.js';

export interface Column {
  readonly at: number;
  readonly header: string;
  /** The header's `plainWords`. */
  readonly words: string;
  /** What most of its first cells are. */
  readonly kind: CellKind;
  /** Its first cells that say something. */
  readonly sample: readonly string[];
  /** Set if it is about the bidder or her response. */
  readonly role?: Role;
}

export type Role =
  | 'name'
  | 'first name'
  | 'last name'
  | 'ID'
  | 'e-mail'
  | 'row number'
  | 'time'
  | 'comment'
  | 'total'
  | 'team-mate'
  | 'detail';

type Headed = Pick<Column, 'at' | 'header'>;

const SAMPLE_CELLS = 200;

function commonestKind(sample: readonly string[], ownWords?: readonly string[]): CellKind {
  const kinds = sample.map((cell) => kindOf(cell, ownWords));
  const count = (kind: CellKind): number => kinds.filter((each) => each === kind).length;
  return bestBy<CellKind>(['ordinals', 'numbers', 'words', 'text'], count) ?? 'empty';
}

/** Headers that give a role whatever the cells hold, so none may be a likely name of a good. */
const BY_HEADER: readonly (readonly [Role, RegExp])[] = [
  ['ID', PERSON_ID],
  ['row number', exactly('id|(response|respondent|entry|record) id|(s|sl|sr|serial) no|unnamed 0')],
  ['first name', exactly('(recipient |student |your )?(first|given|fore) ?names?|vorname|prenom')],
  ['last name', exactly('(recipient |student |your )?(last|family|sur) ?name|nachname')],
  ['e-mail', exactly('(recipient )?e ?mail address')],
  [
    'time',
    exactly(
      'time ?stamp|(start|completion|last modified|submission) time|(start|end|recorded) date|submitted( on| at)?',
    ),
  ],
  ['comment', exactly('comments?|remarks?')],
  ['total', TOTAL],
  [
    'detail',
    exactly(
      'c?gpa|(average |final )?grade|marks|score|rank|priority|age|year( of study| group)?|(tele)?phone number|(zip|post) ?code',
      'seniority|semester|cohort|distance|lottery( number)?|(priority|merit) (score|points|rank)|class rank',
    ),
  ],
];

/** Headers that give a role only to a column of text. */
const BY_HEADER_OF_TEXT: readonly (readonly [Role, RegExp])[] = [
  [
    'comment',
    containing(
      'comments?|remarks?|notes?|feedback|reasons?|why|explain|justif\\w+|motivation|anything else',
    ),
  ],
  ['e-mail', containing('e ?mail')],
  ['team-mate', containing('(team|room|group) ?(mate|member)s?|friends?|budd(y|ies)')],
  ['first name', exactly('first')],
  ['last name', exactly('last')],
];

/** What form services add to each response, and questions that name no good. */
const FORM_DETAIL = exactly(
  'status|response( type)?|progress|finished|complete|duration.*|ip address|location l\\w+|external (data )?reference',
  'distribution channel|(user )?language|institution|department|course|groups?|allocation|notes?',
  'quiz feedback|(points|feedback) .*|(what|which|how|do|are|have|any|i) .*',
);

function roleOf({ at, header, words, kind, sample }: Column): Role | undefined {
  const mostly = (pattern: RegExp): boolean =>
    sample.filter((cell) => pattern.test(cell)).length * 2 > sample.length;
  const byHeader = BY_HEADER.find(([, pattern]) => pattern.test(words))?.[0];
  if (byHeader) return byHeader;
  if (mostly(/^[^\s@]+@[^\s@]+$/)) return 'e-mail';
  if (mostly(/^\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?[ T]\d\d?[:.]\d\d/)) return 'time';
  if (at > 0 && mostly(/^(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})$/)) return 'detail';
  if (
    BIDDER.test(words) &&
    (at === 0 || (kind === 'empty' ? /name/.test(words) : kind !== 'numbers'))
  )
    return 'name';
  if (kind === 'numbers' && at === 0 && /^(|no|nr|number|index|row)$/.test(words)) {
    const counts = sample.every((cell, row) => Number(cell) === Number(sample[0]) + row);
    return counts ? 'row number' : undefined;
  }
  if (kind === 'numbers' && /\bstudent (id|number)\b/.test(words)) return 'ID';
  if (/^((tele)?phone|mobile)$/.test(words) && mostly(/\d{5}/)) return 'detail';
  if (kind === 'empty' && /^(notes?|e ?mail)$/.test(words)) return 'comment';
  if (kind !== 'text' || /\]$/.test(header)) return undefined;
  const ofText = BY_HEADER_OF_TEXT.find(([, pattern]) => pattern.test(words))?.[0];
  const isOwn = ![MENTIONS_GOOD, MENTIONS_GROUP, CHOICE].some((other) => other.test(words));
  return ofText ?? (isOwn && /\b(name|nom|nombre|naam)\b/.test(words) ? 'name' : undefined);
}

/** Leaves out the columns that have neither a header nor a cell. */
export function columnsOf(
  headers: readonly string[],
  body: readonly Row[],
  width = headers.length,
  ownWords?: readonly string[],
): Column[] {
  const samples: (string[] | undefined)[] = [];
  for (const { cells } of body) {
    cells.forEach((cell, at) => {
      const sample = cell ? (samples[at] ??= []) : undefined;
      if (sample && sample.length < SAMPLE_CELLS && kindOf(cell, ownWords) !== 'empty')
        sample.push(cell);
    });
  }
  const columns = range(width).flatMap((at): Column[] => {
    const header = headers[at] ?? '';
    if (!header && !samples[at]) return [];
    const sample = samples[at] ?? [];
    const kind = commonestKind(sample, ownWords);
    const column = { at, header, words: plainWords(header), kind, sample };
    return [{ ...column, role: roleOf(column) }];
  });
  const namesBidders = bidderTest(columns, body);
  return columns.map((column) => {
    if (column.role) return column;
    if (namesBidders(column)) return { ...column, role: 'team-mate' };
    return FORM_DETAIL.test(column.words) && isForm(columns)
      ? { ...column, role: 'detail' }
      : column;
  });
}

/** Whether a column names other bidders. Under "1st choice", they may be goods too, such as their houses. */
function bidderTest(columns: readonly Column[], body: readonly Row[]): (column: Column) => boolean {
  const own = columns.find(({ role }) => role === 'name');
  let names: Names | undefined;
  return ({ kind, words, sample }) => {
    if (!own || kind !== 'text' || !/\p{L}{3}/u.test(words)) return false;
    if (CHOICE.test(words) && !/partner|with/.test(words)) return false;
    if (MENTIONS_GOOD.test(words) || /^(first|second|third)$/.test(words)) return false;
    names ??= new Names(body.map((row) => cellOf(row, own)));
    return names.countIn(sample) * 2 > sample.length;
  };
}

export function isForm(columns: readonly Column[]): boolean {
  return columns.some(({ role }) => role === 'time');
}

export function cellOf({ cells }: Row, { at }: Column): string {
  return cells[at] ?? '';
}

export function labelOf({ header, at }: Column): string {
  return header ? quoted(header) : `column ${at + 1}`;
}

export function labelsOf(columns: readonly Column[]): string {
  return inWords(columns.map(labelOf));
}

/** A name may take two columns. */
export function nameUnder(columns: readonly Column[], row: Row): string {
  return columns
    .map((column) => nameIn(cellOf(row, column)))
    .join(' ')
    .trim();
}

/** The column, or the two, that name most of the people who are known. */
export function namingColumns(
  columns: readonly Column[],
  body: readonly Row[],
  known: Names,
): Column[] | undefined {
  const named = columns.filter(({ words }) => /name|^(first|last|nom|prenom)$/.test(words));
  const pairs = named.flatMap((one) =>
    named.filter((other) => other !== one).map((other) => [one, other]),
  );
  const candidates = [...columns.map((column) => [column]), ...pairs];
  return bestBy(candidates, (each) => known.countIn(body.map((row) => nameUnder(each, row))));
}

/** By its header in any letter case, or else by its number from 1. */
export function findColumn<T extends Headed>(columns: readonly T[], name: string): T | undefined {
  return (
    columns.find(({ header }) => header === name) ??
    columns.find(({ header }) => folded(header) === folded(name)) ??
    columns.find(({ at }) => String(at + 1) === name)
  );
}

export function requireColumn<T extends Headed>(
  columns: readonly T[],
  name: string,
  flag: string,
  source: Source,
): T {
  const headers = columns.map(({ header }) => header).filter(Boolean);
  return (
    findColumn(columns, name) ?? source.fail(`${flag}: ${unknownName('column', name, headers)}`)
  );
}
