// What each column holds, and whether it is about the bidder rather than about the goods.
import { quoted, unknownName } from '../../market/input/errors.js';
import type { Source } from '../source.js';
import { kindOf, type CellKind } from './answers.js';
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
  | 'detail';

export interface Column {
  readonly at: number;
  readonly header: string;
  /** The header's `plainWords`. */
  readonly words: string;
  /** What most of its first cells are. */
  readonly kind: CellKind;
  /** Its first cells that say something. */
  readonly sample: readonly string[];
  readonly role?: Role;
}

const SAMPLE_CELLS = 200;

/** These hold even above numbers, so none may be a likely name of a good. */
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
      'c?gpa|(average |final )?grade|marks|score|rank|priority|age|year( of study)?|(tele)?phone number|(zip|post) ?code',
    ),
  ],
];

/** These hold above text. */
const BY_HEADER_OF_TEXT: readonly (readonly [Role, RegExp])[] = [
  [
    'comment',
    containing(
      'comments?|remarks?|notes?|feedback|reasons?|why|explain|justif\\w+|motivation|anything else',
    ),
  ],
  ['e-mail', containing('e ?mail')],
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
  if (BIDDER.test(words) && (kind !== 'numbers' || at === 0)) return 'name';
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

function commonestKind(sample: readonly string[], ownWords?: readonly string[]): CellKind {
  const counts = { empty: 0, ordinals: 0, numbers: 0, words: 0, text: 0 };
  for (const cell of sample) counts[kindOf(cell, ownWords)]++;
  const most = Math.max(...Object.values(counts));
  return (Object.keys(counts) as CellKind[]).find((kind) => counts[kind] === most)!;
}

/** Leaves out the columns that have neither a header nor a cell. */
export function columnsOf(
  headers: readonly string[],
  body: readonly Row[],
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
  const columns = headers.flatMap((header, at): Column[] => {
    if (!header && !samples[at]) return [];
    const sample = samples[at] ?? [];
    const column = {
      at,
      header,
      words: plainWords(header),
      kind: commonestKind(sample, ownWords),
      sample,
    };
    return [{ ...column, role: roleOf(column) }];
  });
  if (!isForm(columns)) return columns;
  return columns.map((column) =>
    !column.role && FORM_DETAIL.test(column.words) ? { ...column, role: 'detail' } : column,
  );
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

/** By its header in any letter case, or else by its number from 1. */
export function findColumn(columns: readonly Column[], name: string): Column | undefined {
  return (
    columns.find(({ header }) => header === name) ??
    columns.find(({ header }) => header.toLowerCase() === name.toLowerCase()) ??
    columns.find(({ at }) => String(at + 1) === name)
  );
}

export function requireColumn(
  columns: readonly Column[],
  name: string,
  flag: string,
  source: Source,
): Column {
  const headers = columns.map(({ header }) => header).filter(Boolean);
  return (
    findColumn(columns, name) ?? source.fail(`${flag}: ${unknownName('column', name, headers)}`)
  );
}
