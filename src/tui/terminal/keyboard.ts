import { spawnSync } from 'node:child_process';
import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';

const NAMES = new Map(
  Object.entries({
    '\x03': 'ctrl-c',
    '\r': 'enter',
    '\n': 'enter',
    '\t': 'tab',
    ' ': 'space',
    '\x7f': 'backspace',
    '\b': 'backspace',
    '\x1b': 'esc',
    '\x1b[A': 'up',
    '\x1b[B': 'down',
    '\x1b[C': 'right',
    '\x1b[D': 'left',
    '\x1b[Z': 'backtab',
    '\x1b[5~': 'pgup',
    '\x1b[6~': 'pgdn',
    '\x1b[H': 'home',
    '\x1b[1~': 'home',
    '\x1b[7~': 'home',
    '\x1b[F': 'end',
    '\x1b[4~': 'end',
    '\x1b[8~': 'end',
  }),
);

// eslint-disable-next-line no-control-regex -- a special key is an escape sequence
const KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[A-Z]|./gsu;

/** Keys that are typed fast arrive together. */
export function keysIn(chunk: string): string[] {
  return (chunk.match(KEY) ?? []).map((key) => NAMES.get(key.replace('\x1bO', '\x1b[')) ?? key);
}

export interface Keyboard {
  /** Makes Ctrl-C a signal again, since only a signal can break into a long call. */
  armInterrupt(): void;
  close(): void;
}

function openTerminal(): { input: ReadStream; descriptor: number } | undefined {
  if (process.stdin.isTTY) return { input: process.stdin, descriptor: 0 };
  // The market came on stdin.
  try {
    const descriptor = openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+');
    return { input: new ReadStream(descriptor), descriptor };
  } catch {
    return undefined;
  }
}

/** Undefined if there is no terminal to read from. */
export function openKeyboard(onKey: (key: string) => void): Keyboard | undefined {
  const terminal = openTerminal();
  if (!terminal) return undefined;
  const { input, descriptor } = terminal;
  const read = (chunk: string): void => keysIn(chunk).forEach((key) => onKey(key));
  // Input ends a moment before the terminal counts as closed, and an exit in between would crash.
  const hangUp = (): boolean => process.kill(process.pid, 'SIGHUP');
  let isArmed = false;
  input.on('error', hangUp).on('end', hangUp);
  input.setRawMode(true).setEncoding('utf8').on('data', read).resume();
  return {
    armInterrupt() {
      if (isArmed) return;
      isArmed = true;
      // Where there is no stty, Ctrl-C stays a key and waits for the call. Leaving raw mode undoes this.
      spawnSync('stty', ['isig', 'susp', 'undef', 'quit', 'undef'], {
        stdio: [descriptor, 'ignore', 'ignore'],
      });
    },
    close() {
      input.off('data', read).setRawMode(false).pause();
    },
  };
}
