import { noFindings, type Findings } from '../audit/findings.js';
import { runAudit } from '../commands/audit/audit.js';
import type { AuditReport } from '../commands/audit/document.js';
import type { PreparedAudit } from '../commands/audit/plan.js';
import type { CampaignOptions } from '../tasks/campaign/campaign.js';
import { mayBlock } from '../tasks/setup/rules.js';
import { InlineScreen, sizeOf } from './terminal/display.js';
import { openKeyboard } from './terminal/keyboard.js';
import { restoringAfter } from './terminal/restore.js';
import { auditView, type AuditProgress } from './views/audit.js';

const FRAME_GAP_MILLISECONDS = 100;

/** `runAudit`, drawn as it goes. Stopping it with q or Ctrl-C still gives a report. */
export function runAuditLive(
  audit: PreparedAudit,
  options: CampaignOptions<Findings>,
  stream: NodeJS.WriteStream,
): Promise<AuditReport> {
  const stop = new AbortController();
  if (options.signal?.aborted) stop.abort();
  options.signal?.addEventListener('abort', () => stop.abort());
  const keyboard = openKeyboard((key) => (key === 'q' || key === 'ctrl-c') && stop.abort());
  if (mayBlock(audit.rule.mechanism)) keyboard?.armInterrupt();
  const screen = new InlineScreen(stream);
  let progress: AuditProgress = {
    findings: noFindings(),
    seconds: 0,
    share: 0,
    phase: 'searching',
  };
  let frameDueAt = 0;

  function paint(): void {
    screen.paint(auditView(audit, progress, sizeOf(stream).width));
    frameDueAt = performance.now() + FRAME_GAP_MILLISECONDS;
  }

  async function search(): Promise<AuditReport> {
    paint();
    const result = await runAudit(audit, {
      ...options,
      signal: stop.signal,
      onWitness: undefined,
      onNotice(message) {
        screen.erase();
        options.onNotice?.(message);
        paint();
      },
      onStatus({ state, seconds, shardsDone, shards, elapsed, secondsLeft }) {
        const isOver =
          shardsDone >= shards || ('domain' in audit.plan.scope && state.suspects.length > 0);
        const share = Math.max(shardsDone / shards, elapsed / (audit.time ?? Infinity));
        const phase = isOver && state.suspects.length > 0 ? 'shrinking' : 'searching';
        progress = { findings: state, seconds, share, secondsLeft, phase };
        if (isOver || performance.now() >= frameDueAt) paint();
      },
    });
    const wasStopped = result.stoppedBy === 'interrupt';
    progress = wasStopped
      ? { ...progress, phase: 'stopped' }
      : { ...progress, phase: 'done', share: 1 };
    paint();
    return result;
  }

  return restoringAfter(search, () => {
    screen.close();
    keyboard?.close();
  });
}
