import { existsSync } from 'node:fs';
import { withDirection } from '../priority-keys.js';

export interface SideFile {
  readonly file: string;
  readonly sheet?: string;
  readonly highFirst?: boolean;
}

/** `book.xlsx#Projects` names a sheet, and `grades.csv:high` says which numbers come first. */
export function sideFileIn(text: string): SideFile {
  if (existsSync(text)) return { file: text };
  const { name, highFirst } = withDirection(text);
  const [, file = name, sheet] = /^(.+\.xls[xm])#(.+)$/i.exec(name) ?? [];
  return { file, sheet, highFirst };
}
