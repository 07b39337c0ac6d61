// Runs numbered shards here, on threads or over a queue, and merges them strictly in order. So the
// result never depends on where, how fast or in how many sittings they ran.
import { availableParallelism } from 'node:os';
import type { RuleSource } from '../../plugins/rule.js';
import { Checkpoint } from './checkpoint.js';
import type { Campaign, CampaignEnd, CampaignOptions } from './definition.js';
import { dispatch } from './dispatch.js';
import { workHere } from './local.js';
import { Tracker } from './tracker.js';

export type { Campaign, CampaignEnd, CampaignOptions, Status } from './definition.js';

const TRIAL_SECONDS = 0.3;
// A thread must load and warm up all the code anew, which a shorter job would not repay.
const WORTH_THREADS_SECONDS = 1.5;

async function workOnThreads<State, Result>(
  tracker: Tracker<State, Result>,
  sources: readonly RuleSource[],
): Promise<void> {
  const threads = (): number =>
    Math.min(tracker.options.workers ?? availableParallelism(), tracker.shardsLeft());
  const isLong = (): boolean =>
    tracker.elapsed() > TRIAL_SECONDS && (tracker.secondsLeft() ?? 0) > WORTH_THREADS_SECONDS;
  await workHere(tracker, () => threads() > 1 && isLong());
  if (!tracker.goesOn()) return;

  const { startThreads } = await import('./threads.js');
  const pool = startThreads(tracker.campaign.job, sources, threads());
  try {
    // Work goes on here while they start, unless one shard would keep them waiting.
    await workHere(tracker, () => pool.isReady || tracker.secondsPerShard > TRIAL_SECONDS);
    await dispatch(tracker, pool);
  } finally {
    await pool.close();
  }
}

async function workOnQueue<State, Result>(
  tracker: Tracker<State, Result>,
  sources: readonly RuleSource[],
  url: string,
): Promise<void> {
  const { startQueue } = await import('./queue.js');
  const queue = await startQueue(url, tracker.campaign.job, sources, tracker.options.onNotice);
  try {
    await dispatch(tracker, queue);
  } finally {
    await queue.close();
  }
}

export async function runCampaign<State, Result>(
  campaign: Campaign<State, Result>,
  options: CampaignOptions<State>,
): Promise<CampaignEnd<State>> {
  const code = [...campaign.rules.map(({ source }) => source), ...(campaign.modules ?? [])];
  const sources = code.filter((source) => source !== undefined);
  const checkpoint =
    options.checkpoint === undefined
      ? undefined
      : new Checkpoint<State>(options.checkpoint, campaign, sources);
  const tracker = new Tracker(campaign, options, checkpoint);
  // At once, so that a path that cannot be written fails before hours are spent.
  tracker.save();
  try {
    if (sources.length < code.length) await workHere(tracker, () => false);
    else if (options.queue === undefined) await workOnThreads(tracker, sources);
    else if (tracker.goesOn()) await workOnQueue(tracker, sources, options.queue);
  } finally {
    tracker.save();
  }
  return tracker.end();
}
