import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  INTERRUPTIBLE_SLICE_MILLISECONDS,
  Interrupted,
  interruptibly,
} from '../../plugins/watchdog.js';

const SLICE_MILLISECONDS = 30;

/**
 * Calls `work` until it returns false, and leaves room between slices for signals and output. If one
 * call `mayBlock` for long, Ctrl-C breaks into it.
 */
export async function pace(
  work: () => boolean,
  signal?: AbortSignal,
  mayBlock = false,
): Promise<void> {
  const breaksIn = signal !== undefined && mayBlock;
  function slice(): boolean {
    const end =
      performance.now() + (breaksIn ? INTERRUPTIBLE_SLICE_MILLISECONDS : SLICE_MILLISECONDS);
    do if (!work()) return false;
    while (performance.now() < end);
    return true;
  }
  while (breaksIn ? interruptibly(slice) : slice()) {
    await nextTurn();
    if (signal?.aborted) throw new Interrupted();
  }
}
