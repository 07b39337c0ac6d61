import { expect, onTestFinished, test, vi } from 'vitest';
import { CallTimer } from '../../src/plugins/timer.js';
import { isContainedBy } from '../../src/plugins/watchdog.js';

/** A timer on a clock that only the calls move. `batchOf` says how its batch came to be run. */
function timerOnFakeClock() {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const timer = new CallTimer(10);
  return function batchOf(calls: number, millisecondsEach: number) {
    const attempts: string[] = [];
    timer.batch(() => {
      attempts.push(isContainedBy(timer) ? 'one timer' : 'a timer each');
      for (let call = 0; call < calls; call++) timer.call(() => (now += millisecondsEach));
    });
    return attempts;
  };
}

test('slow calls get a timer each, and only while they are slow', () => {
  const batchOf = timerOnFakeClock();
  expect(batchOf(5, 9000)).toEqual(['one timer', 'a timer each']);
  expect(batchOf(5, 0.01)).toEqual(['a timer each']);
  expect(batchOf(5, 0.01)).toEqual(['one timer']);
});

test('a long batch of quick calls gets a longer timer, and keeps it', () => {
  const batchOf = timerOnFakeClock();
  expect(batchOf(4000, 0.5)).toEqual(['one timer', 'one timer']);
  expect(batchOf(4000, 0.5)).toEqual(['one timer']);
});
