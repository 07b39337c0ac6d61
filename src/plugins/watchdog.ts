// Only `node:vm` can stop synchronous code from outside.
/* eslint-disable @typescript-eslint/unbound-method -- methods are only put back, never called */
import { Script, createContext } from 'node:vm';
import { codeOf } from '../market/validation/errors.js';
import { onBehalfOf } from './blame.js';

export class TimedOut extends Error {}

/** The user pressed Ctrl-C. */
export class Interrupted extends Error {}

/** Node may miss a Ctrl-C in the instant that interruptible work ends, so its slices are long. */
export const INTERRUPTIBLE_SLICE_MILLISECONDS = 400;

const script = new Script('work()');
let context: { work?: () => unknown } | undefined;
/** The timer whose batch is running, if one is. */
let keeper: object | undefined;

export interface Limits {
  readonly milliseconds?: number;
  /** Let Ctrl-C end the work at once. A signal handler would have to wait for it. */
  readonly interruptible?: boolean;
  /** Whose code it is, if it is a user's. */
  readonly owner?: string;
}

export function supervise<T>(work: () => T, { milliseconds, interruptible, owner }: Limits): T {
  const scope = (context ??= createContext({}));
  scope.work = work;
  const timeout =
    milliseconds === undefined
      ? undefined
      : Math.min(2 ** 31, Math.max(1, Math.ceil(milliseconds)));
  // Being stopped skips every `finally` within, so what `contain` changes is put back here.
  const before = [process.exit, process.stdout.write, keeper] as const;
  try {
    const options = { timeout, breakOnSigint: interruptible, displayErrors: false };
    return onBehalfOf(owner, () => script.runInContext(scope, options) as T);
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw new TimedOut();
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw new Interrupted();
    throw error;
  } finally {
    [process.exit, process.stdout.write, keeper] = before;
  }
}

export function interruptibly<T>(work: () => T): T {
  return supervise(work, { interruptible: true });
}

export function exitAttempt(code?: unknown): Error {
  return new Error(`it called process.exit(${typeof code === 'number' ? code : ''})`);
}

function refuseToExit(code?: unknown): never {
  throw exitAttempt(code);
}

/** Runs a user's code, which must not hang, end our process, or print among our results. */
export function contain<T>(work: () => T, seconds: number, owner?: string, by?: object): T {
  function contained(): T {
    process.exit = refuseToExit;
    process.stdout.write = process.stderr.write.bind(process.stderr);
    keeper = by;
    return work();
  }
  return supervise(contained, { milliseconds: seconds * 1000, owner });
}

export function isContainedBy(candidate: object): boolean {
  return keeper === candidate;
}
