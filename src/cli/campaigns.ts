import { counted, duration } from '../report/text.js';
import type { CampaignOptions, Status } from '../tasks/campaign/campaign.js';
import type { CampaignFlags } from './flags.js';
import { windDownSignal } from './interrupts.js';
import { showProgress, tell } from './io.js';

const QUIET_SECONDS = 0.5;

/** `workIn` counts what a user would call progress: lies, or markets. */
export function campaignOptions<State>(
  { workers, queue, checkpoint }: CampaignFlags,
  unit: string,
  workIn: (status: Status<State>) => number,
): CampaignOptions<State> {
  const period = process.stderr.isTTY ? 0.1 : 5;
  let nextAt = QUIET_SECONDS;
  let first: { work: number; elapsed: number } | undefined;
  return {
    workers,
    queue,
    checkpoint,
    signal: windDownSignal(),
    interruptible: true,
    onNotice: tell,
    onStatus(status) {
      const { elapsed, secondsLeft } = status;
      const work = workIn(status);
      first ??= { work, elapsed };
      if (elapsed < nextAt || elapsed === first.elapsed) return;
      nextAt = elapsed + period;
      const rate = Math.round((work - first.work) / (elapsed - first.elapsed));
      showProgress(
        `${counted(work, unit)} · ${rate.toLocaleString('en-US')}/s · ${duration(secondsLeft ?? 0)} left`,
      );
    },
  };
}
