// Which columns are about the bidder or her response, and not about the goods.
import type { CellKind } from './answers.js';
import {
  BIDDER,
  CHOICE,
  MENTIONS_GOOD,
  MENTIONS_GROUP,
  PERSON_ID,
  TOTAL,
  containing,
  exactly,
} from './vocabulary.js';

/** What a column shows of itself. */
export interface ColumnSample {
  readonly at: number;
  readonly header: string;
  /** The header's `plainWords`. */
  readonly words: string;
  /** What most of its first cells are. */
  readonly kind: CellKind;
  /** Its first cells that say something. */
  readonly sample: readonly string[];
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
      'c?gpa|(average |final )?grade|marks|score|rank|priority|age|year( of study| group)?|(tele)?phone number|(zip|post) ?code',
      'seniority|semester|cohort|distance|lottery( number)?|(priority|merit) (score|points|rank)|class rank',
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
  ['team-mate', containing('(team|room|group) ?(mate|member)s?|friends?|budd(y|ies)')],
  ['first name', exactly('first')],
  ['last name', exactly('last')],
];

/** What form services add to each response, and questions that name no good. */
export const FORM_DETAIL = exactly(
  'status|response( type)?|progress|finished|complete|duration.*|ip address|location l\\w+|external (data )?reference',
  'distribution channel|(user )?language|institution|department|course|groups?|allocation|notes?',
  'quiz feedback|(points|feedback) .*|(what|which|how|do|are|have|any|i) .*',
);

export function roleOf({ at, header, words, kind, sample }: ColumnSample): Role | undefined {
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
