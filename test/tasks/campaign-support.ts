import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { moduleRule } from '../plugins/support.js';

/**
 * Makes the main thread slow while the file `slow` exists, so that any campaign is worth threads,
 * and notes each thread in the file `threads`.
 */
export function threadedRule(body = '') {
  return moduleRule(`if (calls === 1 && !isMainThread) fs.appendFileSync(__dirname + '/threads', threadId + ' ');
  if (isMainThread && calls % 500 === 1 && fs.existsSync(__dirname + '/slow') && !fs.existsSync(__dirname + '/threads')) sleep(100);
  ${body}`);
}

/** Each command that this test starts runs `code` first. */
export function preload(code: string) {
  vi.stubEnv('NODE_OPTIONS', `--import=data:text/javascript,${encodeURIComponent(code)}`);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export function sourceIn(folder: string, timeoutSeconds?: number) {
  return { kind: 'module', file: join(folder, 'rule.cjs'), timeoutSeconds } as const;
}

/** A result without what it cost, which depends on the clock and on what each thread remembers. */
export function timeless(result: object) {
  return JSON.parse(JSON.stringify({ ...result, seconds: undefined, calls: undefined }));
}
