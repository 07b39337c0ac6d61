import { counted, duration } from '../report/text.js';
import type { Concluding } from '../tasks/audit/convictions.js';
import type { CampaignOptions, Status } from '../tasks/campaign/campaign.js';
import { Rate } from '../tasks/campaign/rate.js';
import type { CampaignFlags } from './flags.js';
import { windDownSignal } from './interrupts.js';
import { showProgress, tell } from './io.js';

// A log gets far fewer lines than a terminal, where each replaces the last.
const TERMINAL = { first: 0.5, period: 0.1 };
const LOG = { first: 1.5, period: 5 };

/** `workIn` counts what a user would call progress: lies, or markets. */
export function campaignOptions<State>(
  { workers, queue, checkpoint }: CampaignFlags,
  unit: string,
  workIn: (status: Status<State>) => number,
): CampaignOptions<State> & Pick<Concluding, 'onWitness'> {
  const { first, period } = process.stderr.isTTY ? TERMINAL : LOG;
  const rate = new Rate();
  const start = performance.now();
  let nextAt = first;
  return {
    workers,
    queue,
    checkpoint,
    signal: windDownSignal(),
    interruptible: true,
    onNotice: tell,
    onWitness(done, steps) {
      const elapsed = (performance.now() - start) / 1000;
      if (elapsed < nextAt) return;
      nextAt = elapsed + period;
      showProgress(`a lie pays; confirming and shrinking, step ${done + 1} of ${steps}`);
    },
    onStatus(status) {
      const { elapsed, secondsLeft } = status;
      const work = workIn(status);
      rate.note(elapsed, work);
      if (elapsed < nextAt || rate.perSecond === undefined || secondsLeft === undefined) return;
      nextAt = elapsed + period;
      const speed = rate.perSecond.toLocaleString('en-US', { maximumSignificantDigits: 3 });
      showProgress(`${counted(work, unit)} · ${speed}/s · ${duration(secondsLeft)} left`);
    },
  };
}
