import { NO_TOTAL, NO_TOTALS, addRound, type Totals } from '../../arena/totals.js';
import type { Log } from '../../formats/log/read.js';
import { caughtLiesIn, type CaughtLie } from '../../report/rounds.js';

const MOST_POINTS = 240;
// Each point holds every bidder's totals.
const MOST_TOTALS = 2_000_000;
const MOST_CATCHES_LISTED = 15;

export interface LogDigest {
  /** The running totals before the first round, after every `stride` rounds, and at the end. */
  readonly history: readonly Totals[];
  readonly stride: number;
  readonly totals: Totals;
  readonly firstCatches: readonly CaughtLie[];
  /** Some expected utilities were sampled. */
  readonly sampled: boolean;
}

/** One pass in bounded memory: whenever the history is full, every second point of it goes. */
export function digestOf(log: Log): LogDigest {
  let totals: Totals = { ...NO_TOTALS, bidders: log.scenario.bidders.map(() => NO_TOTAL) };
  let history = [totals];
  const points = Math.min(MOST_POINTS, Math.ceil(MOST_TOTALS / totals.bidders.length));
  let stride = 1;
  let sampled = false;
  const firstCatches: CaughtLie[] = [];
  for (const round of log.rounds()) {
    totals = addRound(totals, round);
    sampled ||= round.exact === false;
    const room = MOST_CATCHES_LISTED - firstCatches.length;
    if (room > 0) firstCatches.push(...caughtLiesIn(round, log.scenario).slice(0, room));
    if (totals.rounds > points * stride) {
      history = history.filter((_, at) => at % 2 === 0);
      stride *= 2;
    }
    if (totals.rounds % stride === 0) history.push(totals);
  }
  if (history.at(-1) !== totals) history.push(totals);
  return { history, stride, totals, firstCatches, sampled };
}
