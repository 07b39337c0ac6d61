import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import { chanceFlag, ruleFlags, withFlags, workersFlag, type RuleFlags } from '../../cli/flags.js';
import { sourcesIn } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, tell } from '../../cli/io.js';
import { closeRules, openRule } from '../../plugins/open-rules.js';

async function work(flags: RuleFlags & { queue: string; workers?: number }): Promise<void> {
  const sources = sourcesIn(flags);
  // A rule that does not load should fail here and now, not in somebody's campaign.
  for (const source of sources) await openRule(source);
  closeRules();
  const { serve } = await import('../../tasks/campaign/worker.js');
  const threads = flags.workers ?? availableParallelism();
  await serve({ queue: flags.queue, threads, sources, signal: windDownSignal(), onNotice: tell });
  process.exitCode = EXIT.interrupted;
}

export const workerCommand = withFlags(
  new Command('worker').requiredOption('--queue <redis-url>', 'the Redis server'),
  workersFlag(),
  ruleFlags(),
  chanceFlag(),
).action(work);
