// Tells what we wrote from what a user did, by content alone. When in doubt, a file is hers.
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { LIMITS } from '../../formats/limits.js';
import { looksLikeLog } from '../../formats/log/format.js';
import { nameIfAsWritten } from '../../formats/scenario/write.js';

const HEAD_BYTES = 400;

/** The scenarios that are results, by the name in them. Any other is a market. */
const RESULTS = new Map([
  ['witness', 'witness'],
  ['worst-ratio', 'worst market'],
  ['worst-case', 'worst market'],
  ['equilibrium', 'equilibrium'],
  ['fault', 'fault file'],
] as const);

export const SCENARIO_KINDS = ['market', ...new Set(RESULTS.values())] as const;

/** How each begins, and what else it must hold. */
const SIGNS = [
  [
    'allocation',
    /^<!doctype html>\n<html lang="en">\n/,
    /<p class="kind">Bluffbox allocation<\/p>/,
  ],
  // A spreadsheet that saves it again ends its lines otherwise, or drops the mark.
  ['allocation', /^\uFEFFbidder,/, /^[^\r\n]*,goods,value,[^\r\n]*status[^\r]*\n$/],
  ['page', /^<!doctype html>\n<html lang="en">\n/, /<footer>Drawn by Bluffbox \S+<\/footer>/],
  ['chart', /^<svg (xmlns="\S+" )?(xmlns:xlink=.* class="marks" )?width="/, /"#5d6678"/],
  ['graph', /^digraph declarations \{\n {2}node \[shape=box\];\n/, /\n\}\n$/],
  ['game', /^NFG 1 R "/, /"Expected utilities under .*first strategy is the truth/],
  ['certificate', /^\{"version":\d+,"certificate":"bluffbox prove"/, /\}\n$/],
  ['market', /^goods \d+\nbids \d+\ndummy \d+\n\n(0\t[^\n ]*|\n)/, /^[^%\r]*\n$/],
] as const;

export type FileKind = (typeof SCENARIO_KINDS)[number] | (typeof SIGNS)[number][0] | 'log';

function headOf(file: string): string {
  const [descriptor, bytes] = [openSync(file, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    return bytes.toString('utf8', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** A spreadsheet that saves it again adds parts of its own, under docProps. */
function isOwnWorkbook(bytes: Buffer): boolean {
  if (bytes.includes('docProps/') || bytes.includes('xl/theme/')) return false;
  const { unzipSync } = createRequire(import.meta.url)('fflate') as typeof Fflate;
  try {
    const [strings] = Object.values(
      unzipSync(bytes, {
        filter: ({ name, originalSize }) =>
          name === 'xl/sharedStrings.xml' &&
          originalSize <= LIMITS['bytes in an unpacked workbook'],
      }),
    );
    return Buffer.from(strings ?? []).includes('>Allocated by Bluffbox<');
  } catch {
    return false;
  }
}

/** What this or an earlier release wrote there, if that can be told. A market's sheet has no room for a sign. */
export function kindOfOwnFile(file: string): FileKind | undefined {
  const head = headOf(file);
  if (looksLikeLog(head)) return 'log';
  if (statSync(file).size > LIMITS['bytes in a file']) return undefined;
  if (head.startsWith('PK')) return isOwnWorkbook(readFileSync(file)) ? 'allocation' : undefined;
  const likely = SIGNS.filter(([, start]) => start.test(head));
  if (likely.length > 0) {
    const text = readFileSync(file, 'utf8');
    return likely.find(([, , sign]) => sign.test(text))?.[0];
  }
  if (!/^(version|\{\n {2}"version"): \d/.test(head)) return undefined;
  const name = nameIfAsWritten(readFileSync(file, 'utf8'));
  return name === undefined ? undefined : (RESULTS.get(name as 'witness') ?? 'market');
}
