// Opens what earlier commands wrote: logs, and the JSON documents that `report` draws.
import * as z from 'zod';
import { parseJson } from '../../formats/document/json-document.js';
import { looksLikeLog } from '../../formats/log/format.js';
import { isLogFile, linesOfFile } from '../../formats/log/lines.js';
import { readLog, type Log } from '../../formats/log/read.js';
import { checkVersion } from '../../formats/scenario/read.js';
import { readSource, type Source, type Warn } from '../../formats/source.js';
import { InputError, type KeyPath } from '../../market/validation/errors.js';
import { DOCUMENT_VERSION } from '../../report/documents/parts.js';
import { proofDocument } from '../prove/document.js';
import { auditDocument } from '../audit/document.js';
import { comparisonDocument } from '../compare/document.js';
import { equilibriaDocument } from '../equilibria/document.js';
import { graphDocument } from '../graph/document.js';
import { tournamentDocument } from '../tournament/document.js';

const resultDocument = z.discriminatedUnion('command', [
  auditDocument,
  comparisonDocument,
  equilibriaDocument,
  graphDocument,
  proofDocument,
  tournamentDocument,
]);

export type StoredRecord =
  { readonly command: 'log'; readonly log: Log } | z.output<typeof resultDocument>;

/** A log as such, and anything else as text. */
export async function openLogOrText(
  file: string,
  warn: Warn,
  note?: Warn,
  encoding?: string,
): Promise<{ log: Log } | { source: Source }> {
  if (isLogFile(file)) return { log: readLog(file, () => linesOfFile(file), warn) };
  const source = await readSource(file, warn, note, encoding);
  return looksLikeLog(source.text)
    ? { log: readLog(source.file, () => source.lines(), warn) }
    : { source };
}

export async function openRecord(file: string, warn: Warn): Promise<StoredRecord> {
  const opened = await openLogOrText(file, warn);
  if ('log' in opened) return { command: 'log', log: opened.log };
  const { source } = opened;
  const wanted =
    'report takes a log (run --log), or the --json of audit, prove, compare, equilibria, graph or tournament';
  if (!/^\s*\{/.test(source.text)) source.fail(wanted);
  const document = parseJson(source);
  checkVersion(document.value, DOCUMENT_VERSION, 'result', () => source.at());
  const { data, error } = resultDocument.safeParse(document.value);
  if (data) return data;
  const { path, message } = error.issues[0]!;
  if (path[0] === 'command') source.fail(wanted);
  throw new InputError(
    `this result is damaged at ${path.join('.')}: ${message}`,
    document.placeOf(path as KeyPath),
  );
}
