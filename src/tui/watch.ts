// The loop that ties a session to a terminal: keys first, and then a frame or a slice of work.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Interrupted, interruptibly } from '../plugins/watchdog.js';
import { mayBlock } from '../tasks/setup/rules.js';
import { press } from './keys.js';
import { Session } from './model/session.js';
import type { Playable, StartOptions } from './model/playable.js';
import { FullScreen, sizeOf } from './terminal/display.js';
import { openKeyboard } from './terminal/keyboard.js';
import { restoringAfter } from './terminal/restore.js';
import { screenOf } from './views/screen.js';

const SLICE_MILLISECONDS = 8;
const FRAME_GAP_MILLISECONDS = 70;
const IDLE_MILLISECONDS = 15;

/** False if there was nothing to do. */
function workASlice({ playback }: Session): boolean {
  const start = performance.now();
  if (!playback.work(start)) return false;
  for (let now; (now = performance.now()) < start + SLICE_MILLISECONDS && playback.work(now););
  return true;
}

export async function openWatchScreen(
  playable: Playable,
  options: StartOptions,
  signal: AbortSignal,
): Promise<void> {
  const session = new Session(playable, options);
  const { stdout } = process;
  const keys: string[] = [];
  let [isStale, frameDueAt] = [true, 0];
  let wake = (): void => {};

  function paintSoon(): void {
    [isStale, frameDueAt] = [true, 0];
    wake();
  }

  function resize(): void {
    screen.invalidate();
    paintSoon();
  }

  function rest(): Promise<void> {
    return new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, session.playback.paused && !isStale ? 200 : IDLE_MILLISECONDS);
    });
  }

  function guarded<T>(work: () => T): T {
    const { mechanism, strategies } = session.playable;
    if (strategies.length === 0 && !(mechanism && mayBlock(mechanism))) return work();
    keyboard?.armInterrupt();
    return interruptibly(work);
  }

  async function answerKeys(): Promise<void> {
    for (let key; !session.ending && (key = keys.shift()) !== undefined;) {
      await guarded(() => press(session, key));
      // The next frame, and a key that was typed ahead, should meet the round that this one asked for.
      if (session.playback.paused) guarded(() => workASlice(session));
    }
  }

  /** A turn paints or works, never both, so that a key waits for only one of them. */
  async function loop(): Promise<void> {
    for (;;) {
      await answerKeys();
      if (session.ending === 'interrupt' || signal.aborted) throw new Interrupted();
      // With no keyboard, nobody could ever quit.
      if (session.ending || (!keyboard && session.playback.isAtEnd)) return;
      if (isStale && performance.now() >= frameDueAt) {
        screen.paint(screenOf(session, sizeOf(stdout)));
        [isStale, frameDueAt] = [false, performance.now() + FRAME_GAP_MILLISECONDS];
      } else if (guarded(() => workASlice(session))) isStale = true;
      else await rest();
      await nextTurn();
    }
  }

  const keyboard = openKeyboard((key) => {
    keys.push(key);
    paintSoon();
  });
  const screen = new FullScreen(stdout);
  stdout.on('resize', resize);
  await restoringAfter(loop, () => {
    stdout.off('resize', resize);
    screen.close();
    keyboard?.close();
  });
}
