import { readFileSync } from 'node:fs';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');

export const TOOL_VERSION = (JSON.parse(manifest) as { version: string }).version;

/** JSON has no infinity, and `JSON.stringify` would write null for it. */
export function toJson(document: unknown, indent?: number): string {
  return JSON.stringify(
    document,
    (_key, value: unknown) => (value === Infinity || value === -Infinity ? String(value) : value),
    indent,
  );
}
