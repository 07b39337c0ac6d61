// Results go to stdout; progress and warnings go to stderr. Everything passes through here, so
// that no control character in a user's text reaches the terminal.
import { isatty } from 'node:tty';
import { jsonPieces } from '../formats/json.js';
import { writeWhole } from '../formats/output.js';
import type { RuleFault } from '../plugins/fault.js';
import { printable, printableLines } from '../report/text.js';
import { aboveProgress, clearProgress } from './progress.js';
import { send } from './stdout.js';

export const EXIT = {
  fine: 0,
  found: 1,
  badInput: 2,
  ourFault: 3,
  undecided: 4,
  interrupted: 130,
} as const;

const exitProcess = process.exit.bind(process);

/** The one way out. Whatever a user's code does as the process ends, the status is this one. */
export function exit(status: number): never {
  // Node crashes as it exits if its terminal has been closed.
  if (process.stdout.isTTY && !isatty(1)) process.kill(process.pid, 'SIGHUP');
  clearProgress();
  process.exit = () => undefined as never;
  process.on('exit', () => (process.exitCode = status));
  return exitProcess(status);
}

export function print(text: string): void {
  clearProgress();
  send([printableLines(text)]);
}

/** A mistyped flag or argument is echoed, and it may be a queue's address. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(?<=[?&]\w*password=)\S*?(?='?(\s|$))/gi, '…')
    .replace(/(?<=:\/\/)\S*@/g, '');
}

const STDERR_LINES = 20;
const CHUNK_LENGTH = 2 ** 16;

function* jsonChunks(document: object): Generator<string> {
  let text = '';
  for (const piece of jsonPieces(document)) {
    if ((text += piece).length < CHUNK_LENGTH) continue;
    yield printableLines(text);
    text = '';
  }
  yield printableLines(`${text}\n`);
}

export function printJson(document: object): void {
  clearProgress();
  send(jsonChunks(document));
}

export function tell(message: string): void {
  aboveProgress(() => process.stderr.write(`${printable(withoutPasswords(message))}\n`));
}

/** The last that a program said before it failed. */
export function tellStderrOf({ report: { stderr = '' } }: RuleFault): void {
  for (const line of stderr.split(/\r?\n/).filter(Boolean).slice(-STDERR_LINES))
    tell(`  | ${line}`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

export function note(message: string): void {
  tell(`note: ${message}`);
}

/** To the file if one is named, or else to stdout. */
export function deliver(text: string | Buffer, file?: string): void {
  if (file === undefined || file === '-') return print(text.toString());
  writeWhole(file, text);
  tell(`wrote ${file}`);
}

/** To a file that the user may have named, or else says why there is nothing to write. */
export function deliverIf(
  file: string | undefined,
  text: ((file: string) => string) | undefined,
  whyNot: string,
): void {
  if (file === undefined) return;
  if (text) deliver(text(file), file);
  else tell(`${whyNot}, so ${file} was not written`);
}
