import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import {
  chanceFlag,
  repeatable,
  ruleFlags,
  withFlags,
  workersFlag,
  type RuleFlags,
} from '../../cli/flags.js';
import { sourcesIn } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, tell } from '../../cli/io.js';
import { closeRules, openRule } from '../../plugins/open-rules.js';

async function work(
  flags: RuleFlags & { queue: string; workers?: number; module?: string[] },
): Promise<void> {
  const sources = sourcesIn(flags);
  // A rule that does not load should fail here and now, not in somebody's campaign.
  for (const source of sources) await openRule(source);
  closeRules();
  for (const file of flags.module ?? [])
    sources.push({ kind: 'module', file, timeoutSeconds: flags.ruleTimeout });
  const { serve } = await import('../../tasks/campaign/worker.js');
  const threads = flags.workers ?? availableParallelism();
  await serve({ queue: flags.queue, threads, sources, signal: windDownSignal(), onNotice: tell });
  process.exitCode = EXIT.interrupted;
}

export const workerCommand = withFlags(
  new Command('worker').requiredOption('--queue <redis-url>', 'the Redis server'),
  workersFlag(),
  repeatable('--module <file>', 'a strategy or a verifier of your own, for a tournament'),
  ruleFlags(),
  chanceFlag(),
).action(work);
