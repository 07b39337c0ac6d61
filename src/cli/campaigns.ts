import type { Concluding } from '../commands/audit/convictions.js';
import { RuleFault } from '../plugins/fault.js';
import { counted, duration } from '../report/text.js';
import type { CampaignOptions, Status } from '../tasks/campaign/campaign.js';
import { Rate } from '../tasks/campaign/rate.js';
import { withMarketSaved } from '../tasks/records/fault-file.js';
import type { CampaignFlags } from './flags.js';
import { windDownSignal } from './interrupts.js';
import { tell, tellStderrOf, warn } from './io.js';
import { showProgress } from './progress.js';

/** Of a breakdown that a witness outlived. */
export function tellOfFault(fault: RuleFault): void {
  tellStderrOf(fault);
  warn(withMarketSaved(fault));
}

/** `workIn` counts what a user would call progress: lies, or markets. */
export function campaignOptions<State>(
  { workers, queue, checkpoint }: CampaignFlags,
  unit: string,
  workIn: (status: Status<State>) => number,
): CampaignOptions<State> & Pick<Concluding, 'onWitness' | 'onFault'> {
  const rate = new Rate();
  showProgress(`trying the first ${unit}s`);
  return {
    workers,
    queue,
    checkpoint,
    signal: windDownSignal(),
    interruptible: true,
    onNotice: tell,
    onFault: tellOfFault,
    onWitness(done, steps) {
      showProgress(`a lie pays; confirming and shrinking, step ${done + 1} of ${steps}`);
    },
    onStatus(status) {
      const { elapsed, secondsLeft } = status;
      const work = workIn(status);
      rate.note(elapsed, work);
      if (rate.perSecond === undefined || secondsLeft === undefined) return;
      const speed = rate.perSecond.toLocaleString('en-US', { maximumSignificantDigits: 3 });
      showProgress(`${counted(work, unit)} · ${speed}/s · ${duration(secondsLeft)} left`);
    },
  };
}
