import type { CopyOptions } from '../formats/table/copy/table-copy.js';

/** What holds for any rule of the user's. */
export interface OwnRule {
  readonly timeoutSeconds?: number;
  /** It has chance of its own. */
  readonly nondeterministic?: boolean;
}

export interface ProgramSource extends OwnRule {
  readonly kind: 'program';
  readonly command: string;
  /** The user's own file as it was read, so that every thread copies the same one. */
  readonly table: { readonly file: string; readonly base64: string; readonly options: CopyOptions };
}

/** Where a rule comes from. Only a command line or a library's caller may name a user's code. */
export type RuleSource =
  | { readonly kind: 'built-in'; readonly name: string }
  | ({ readonly kind: 'module'; readonly file: string } & OwnRule)
  | ({ readonly kind: 'command'; readonly command: string } & OwnRule)
  | ProgramSource;
