import { counted, duration } from '../report/text.js';
import { showProgress } from './io.js';

// A log gets far fewer lines than a terminal, where each replaces the last.
const TERMINAL = { first: 0.5, period: 0.1 };
const LOG = { first: 1.5, period: 5 };

/** Says, of the seconds since some work began, whether its progress is due to be shown. */
export function progressClock(): (elapsed: number) => boolean {
  const { first, period } = process.stderr.isTTY ? TERMINAL : LOG;
  let nextAt = first;
  return (elapsed) => {
    if (elapsed < nextAt) return false;
    nextAt = elapsed + period;
    return true;
  };
}

/** For work that comes in like pieces. */
export function countedProgress(unit: string): (done: number, total: number) => void {
  const [isDue, start] = [progressClock(), performance.now()];
  return (done, total) => {
    const elapsed = (performance.now() - start) / 1000;
    if (!isDue(elapsed)) return;
    const left = duration((elapsed / done) * (total - done));
    showProgress(`${done.toLocaleString('en-US')} of ${counted(total, unit)} · ${left} left`);
  };
}
