// Runs in a helper thread: it owns the child process, so that the main thread can wait for a line
// without an event loop.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { workerData, type MessagePort } from 'node:worker_threads';

export interface RelaySetup {
  /** A user's shell command, or a script of ours, which tidies up and ends when its input does. */
  readonly start: string | { readonly script: string };
  readonly port: MessagePort;
  /** Counts the start and each message sent, for `Atomics.wait`. */
  readonly sent: Int32Array;
}

export type RelayOrder = { readonly line: string } | 'end input' | 'kill';

export type RelayMessage =
  { readonly line: string } | { readonly ended: string; readonly hasFailed?: boolean };

const MAX_UNANSWERED_BYTES = 64 * 2 ** 20;

const EXIT_HINTS: Readonly<Record<number, string>> = {
  0: 'it must keep reading lines',
  126: 'the command is not executable',
  127: 'the command was not found',
};

// The child leads a process group, in which one shell waits on our end of a spare pipe. However we
// end, even by kill -9, the pipe closes and that shell takes the whole group with it.
const LIFELINE =
  '(read _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-';

const { start, port, sent } = workerData as RelaySetup;

function wake(): void {
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
}

function relay(message: RelayMessage): void {
  port.postMessage(message);
  wake();
}

// Python would otherwise hold its answers in a buffer.
const env = { ...process.env, PYTHONUNBUFFERED: '1', PYTHONUTF8: '1' };
const child =
  typeof start !== 'string'
    ? spawn(process.execPath, [start.script], {
        detached: true,
        windowsHide: true,
        stdio: ['pipe', 'pipe', 'inherit'],
      })
    : process.platform === 'win32'
      ? spawn(start, { shell: true, env, stdio: ['pipe', 'pipe', 'inherit'] })
      : spawn('/bin/sh', ['-c', LIFELINE, 'sh', start], {
          detached: true,
          env,
          stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
        });
wake();

let unanswered = 0;
child.stdout!.on('data', ({ length }: Buffer) => {
  if ((unanswered += length) <= MAX_UNANSWERED_BYTES) return;
  child.stdout!.destroy();
  relay({ ended: 'wrote far more than any answer needs' });
});
const lines = createInterface({ input: child.stdout!, crlfDelay: Infinity });
lines.on('line', (line) => line.trim() && relay({ line }));
child.on('error', ({ message }) => relay({ ended: `could not be started: ${message}` }));
child.on('exit', (code, signal) => {
  const how = signal ? `on ${signal}` : `with status ${code}`;
  const hint = EXIT_HINTS[code ?? -1] ?? 'its own messages, if any, are above';
  // Its last line may still be on the way.
  const ended = `exited ${how}${child.stdin!.writableEnded ? '' : ' before it answered'}; ${hint}`;
  setTimeout(() => relay({ ended, hasFailed: code !== 0 }), 50);
});
// A broken pipe means that it has exited, which is reported above.
child.stdin!.on('error', () => {});

port.on('message', (order: RelayOrder) => {
  unanswered = 0;
  if (order === 'end input') return void child.stdin!.end();
  if (order !== 'kill') return void child.stdin!.write(`${order.line}\n`);
  try {
    if (typeof start !== 'string') child.stdin!.end();
    else process.kill(process.platform === 'win32' ? child.pid! : -child.pid!, 'SIGKILL');
  } catch {
    // It is gone already.
  }
  const done = (): void => relay({ ended: 'closed' });
  if (child.exitCode === null && child.signalCode === null) child.once('exit', done);
  else done();
});
