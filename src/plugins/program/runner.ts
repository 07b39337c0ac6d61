// A process of its own, which runs a user's program once for each line that it is sent. It outlives
// whoever started it just long enough to end the program and remove the copy, even after a kill -9.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { OUTPUT, withPaths } from './command.js';

export interface RunRequest {
  readonly id: number;
  readonly command: string;
  /** Such as `.csv`. */
  readonly ending: string;
  /** In base 64, as is a reply's `output`. */
  readonly input: string;
  readonly seconds: number;
}

/** A `failure` completes "the rule …". */
export type ProgramOutcome = { readonly output: string } | { readonly failure: string };
export type RunReply = ProgramOutcome & { readonly id: number; readonly stderr: string };

const MOST_OUTPUT_BYTES = 32 * 2 ** 20;
const STDERR_CHARACTERS = 4000;
const TOO_MUCH = { failure: 'wrote far more than any allocation needs' };
const EXIT_HINTS: Readonly<Record<number, string>> = {
  126: ': the command is not executable',
  127: ': the command was not found',
};
const isWindows = process.platform === 'win32';

function outputAt(path: string): ProgramOutcome {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return { failure: `wrote no file at ${OUTPUT}` };
  return stats.size > MOST_OUTPUT_BYTES ? TOO_MUCH : { output: readFileSync(path, 'base64') };
}

/** Returns a way to abandon the run. */
function run({ id, command, ending, input, seconds }: RunRequest): () => void {
  // Only its owner can enter such a folder.
  const folder = mkdtempSync(join(tmpdir(), 'bluffbox-'));
  const paths = { input: join(folder, `input${ending}`), output: join(folder, `output${ending}`) };
  writeFileSync(paths.input, input, { encoding: 'base64', mode: 0o600 });
  const child = spawn(withPaths(command, paths), {
    shell: true,
    detached: !isWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const stdout: Buffer[] = [];
  let [stderr, printed, isOver] = ['', 0, false];

  function killGroup(): void {
    try {
      process.kill(isWindows ? child.pid! : -child.pid!, 'SIGKILL');
    } catch {
      // It is gone already.
    }
  }
  function end(outcome?: ProgramOutcome): void {
    if (isOver) return;
    isOver = true;
    clearTimeout(timer);
    if (child.exitCode === null && child.signalCode === null) killGroup();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    if (outcome) process.stdout.write(`${JSON.stringify({ id, stderr, ...outcome })}\n`);
  }
  const hung = { failure: `hung: it timed out after ${seconds} s (see --rule-timeout)` };
  const timer = setTimeout(() => end(hung), Math.min(2 ** 31 - 1, seconds * 1000));

  child.stdout.on('data', (chunk: Buffer) => {
    if (command.includes(OUTPUT)) return;
    if ((printed += chunk.length) > MOST_OUTPUT_BYTES) end(TOO_MUCH);
    else stdout.push(chunk);
  });
  child.stderr.setEncoding('utf8');
  child.stderr.on('data', (text: string) => (stderr = (stderr + text).slice(-STDERR_CHARACTERS)));
  child.on('error', ({ message }) => end({ failure: `could not be started: ${message}` }));
  // Whatever it left running would hold its pipes open.
  child.on('exit', killGroup);
  child.on('close', (code, signal) => {
    const how = signal ? `on ${signal}` : `with status ${code}${EXIT_HINTS[code!] ?? ''}`;
    if (code !== 0) end({ failure: `exited ${how}` });
    else if (command.includes(OUTPUT)) end(outputAt(paths.output));
    else end({ output: Buffer.concat(stdout).toString('base64') });
  });
  return () => end();
}

let abandon = (): void => {};
process.on('exit', () => abandon());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
process.stdout.on('error', () => process.exit());
createInterface({ input: process.stdin })
  .on('line', (line) => {
    // Ctrl-C or --time may have broken into the last call.
    abandon();
    abandon = run(JSON.parse(line) as RunRequest);
  })
  .on('close', () => process.exit());
