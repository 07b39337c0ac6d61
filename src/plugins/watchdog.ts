// Only `node:vm` can stop synchronous code from outside.
import { Script, createContext } from 'node:vm';
import { codeOf } from '../market/errors.js';

export class TimedOut extends Error {}

/** The user pressed Ctrl-C. */
export class Interrupted extends Error {}

const script = new Script('work()');
let context: { work?: () => unknown } | undefined;

export interface Limits {
  readonly milliseconds?: number;
  /** Let Ctrl-C end the work at once. A signal handler would have to wait for it. */
  readonly interruptible?: boolean;
}

export function supervise<T>(work: () => T, { milliseconds, interruptible }: Limits): T {
  context ??= createContext({});
  context.work = work;
  const timeout =
    milliseconds === undefined
      ? undefined
      : Math.min(2 ** 31, Math.max(1, Math.ceil(milliseconds)));
  try {
    return script.runInContext(context, {
      timeout,
      breakOnSigint: interruptible,
      displayErrors: false,
    }) as T;
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw new TimedOut();
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw new Interrupted();
    throw error;
  }
}

export function interruptibly<T>(work: () => T): T {
  return supervise(work, { interruptible: true });
}

/** Runs a user's code, which must neither hang nor end our process. */
export function contain<T>(work: () => T, seconds: number): T {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back, never called
  const { exit } = process;
  const refuse = (code?: unknown): never => {
    throw new Error(`it called process.exit(${typeof code === 'number' ? code : ''})`);
  };
  // Being stopped skips `finally`, so the refusal must know by itself when it is out of date.
  const original = (exit as { original?: typeof exit }).original ?? exit;
  process.exit = Object.assign(refuse, { original });
  try {
    return supervise(work, { milliseconds: seconds * 1000 });
  } finally {
    process.exit = exit;
  }
}

/** Ends the process, even if `contain` was stopped before it could put `process.exit` back. */
export function exitProcess(code: number): never {
  const { original } = process.exit as { original?: typeof process.exit };
  if (original) process.exit = original;
  return process.exit(code);
}
