import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { printableLines } from '../../report/text.js';

const FATAL_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const HELD_CHARACTERS = 20_000;

/** What a user's code prints would scribble on the screen, so the end of it is shown afterwards. */
function holdConsole(): () => void {
  const { console: original } = globalThis;
  let held = '';
  const sink = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      held = (held + chunk.toString()).slice(-HELD_CHARACTERS);
      done();
    },
  });
  globalThis.console = new Console(sink);
  return () => {
    globalThis.console = original;
    if (held) process.stderr.write(printableLines(held));
  };
}

/** Runs `work`, and calls `restore` once on every way out, before any error is printed. */
export async function restoringAfter<T>(work: () => Promise<T>, restore: () => void): Promise<T> {
  const releaseConsole = holdConsole();
  let isRestored = false;

  function leave(): void {
    if (isRestored) return;
    isRestored = true;
    process.off('exit', leave).off('uncaughtExceptionMonitor', leave);
    for (const signal of FATAL_SIGNALS) process.off(signal, die);
    restore();
    releaseConsole();
  }

  function die(signal: NodeJS.Signals): void {
    try {
      leave();
    } finally {
      process.kill(process.pid, signal);
    }
  }

  process.on('exit', leave).on('uncaughtExceptionMonitor', leave);
  for (const signal of FATAL_SIGNALS) process.on(signal, die);
  try {
    return await work();
  } finally {
    leave();
  }
}
