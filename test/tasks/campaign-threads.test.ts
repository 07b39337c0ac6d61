// Threads start from compiled files, so these tests use the build.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runAudit } from '../../dist/commands/audit/audit.js';
import { prepareAudit } from '../../dist/commands/audit/plan.js';
import { sweep } from '../../dist/commands/compare/sweep.js';
import { loadScenario } from '../../dist/index.js';
import { loadRule } from '../../dist/plugins/rule.js';
import { dispatch } from '../../dist/tasks/campaign/dispatch.js';
import { Rate } from '../../dist/tasks/campaign/rate.js';
import { Tracker } from '../../dist/tasks/campaign/tracker.js';
import { eventually, expectNoProcessLeft, pythonRule, wordsIn } from '../plugins/support.js';
import { folderWith, startBluffbox } from '../support/cli.js';
import { preload, sourceIn, threadedRule, timeless } from './campaign-support.js';

const SIZE = { bidders: 4, goods: 3, maxBids: 2, maxSetSize: 2, supply: 1 };

/** Runs `campaign` on one thread and on two, and checks that the second run really used them. */
async function onOneAndTwo(body: string, campaign: (rule, workers: number) => Promise<object>) {
  const folder = folderWith({ 'rule.cjs': threadedRule(body) });
  const rule = await loadRule(sourceIn(folder));
  const alone = timeless(await campaign(rule, 1));
  expect(wordsIn(folder, 'threads')).toEqual([]);
  writeFileSync(join(folder, 'slow'), '');
  expect(timeless(await campaign(rule, 2))).toEqual(alone);
  expect(wordsIn(folder, 'threads')).not.toEqual([]);
  return alone;
}

test('an audit gives the same witness and statistics on threads', async () => {
  // The lowest top bid wins, so underbidding pays.
  const body = `const tops = auction.bids.map(([best]) => best?.value ?? Infinity);
  const lowest = tops.indexOf(Math.min(...tops));
  return auction.bids.map((bids, at) => (at === lowest && bids.length > 0 ? 0 : null));`;
  const market = await loadScenario('demo');
  const result = await onOneAndTwo(body, (rule, workers) =>
    runAudit(prepareAudit(rule, { market, budget: 40_000 }), { workers }),
  );
  expect(result.verdict).toBe('manipulable');
});

test('calls on other threads are counted, and saved as on this one', async () => {
  const note = "fs.appendFileSync(__dirname + '/calls', threadId + ' ');";
  const folder = folderWith({ 'rule.cjs': threadedRule(note), slow: '' });
  const market = await loadScenario('demo');
  const audit = prepareAudit(await loadRule(sourceIn(folder)), { market, budget: 30_000 });
  const { calls, liesTried } = await runAudit(audit, { workers: 2 });
  const callers = wordsIn(folder, 'calls');
  expect(new Set(callers).size).toBeGreaterThan(1);
  expect(calls).toBe(callers.length);
  expect(calls).toBeLessThan(liesTried * 1.02);
});

test('a sweep gives the same figures on threads', async () => {
  const generators = ['uniform', 'decay'].map((name) => ({ name, ...SIZE }));
  const plan = { generators, knowledge: 'unknown', seed: 1, seeds: 400 };
  const builtIn = await loadRule({ kind: 'built-in', name: 'rand-poly' });
  const { sweeps } = await onOneAndTwo('coins.pick("die", 60);', (rule, workers) =>
    sweep(plan, [rule, builtIn], { workers }),
  );
  expect(sweeps.map(({ seeds }) => seeds)).toEqual([400, 400]);
});

test('a job of one shard starts no thread, however slow', async () => {
  const folder = folderWith({ 'rule.cjs': threadedRule('if (calls === 1) sleep(400);') });
  await runAudit(prepareAudit(await loadRule(sourceIn(folder)), { budget: 10 }), { workers: 2 });
  expect(wordsIn(folder, 'threads')).toEqual([]);
});

test('a rule that loops only on a thread is stopped', async () => {
  const folder = folderWith({ 'rule.cjs': threadedRule('while (!isMainThread);'), slow: '' });
  const audit = prepareAudit(await loadRule(sourceIn(folder, 1)), { budget: 1e9 });
  await expect(runAudit(audit, { workers: 2 })).rejects.toThrow(/"mine" hung/);
});

test.each([
  ['throw new Error("late")', /rule\.cjs:\d+: the rule "mine" failed outside any call: late/],
  ['process.exit(0)', /the rule "mine" .*process\.exit\(0\)/],
  ['process.reallyExit(0)', /rule\.cjs: it ended the thread/],
])('a rule that does this on a thread is at fault: %s', async (stray, message) => {
  const rule = threadedRule(`if (calls === 1 && !isMainThread) setTimeout(() => { ${stray}; });`);
  const folder = folderWith({ 'rule.cjs': rule, slow: '' });
  const audit = prepareAudit(await loadRule(sourceIn(folder)), { budget: 1e9 });
  const error = await runAudit(audit, { workers: 2 }).catch((thrown) => thrown);
  expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
});

test(
  'Ctrl-C on threads gives a partial report, and leaves no process',
  { tags: 'signal' },
  async () => {
    // A terminal is told of progress at once, and a log only every five seconds.
    preload('process.stderr.isTTY = true');
    const cwd = folderWith({ 'rule.py': pythonRule() });
    const args = ['--mechanism-command', 'python3 rule.py', '--budget', '1e9', '--workers', '2'];
    const { child, output, ended } = startBluffbox(['audit', ...args, '--json'], { cwd });
    await eventually(() => expect(wordsIn(cwd, 'pids')).toHaveLength(6));
    await eventually(() => expect(output.stderr).toMatch(/[\d,]+ lies · [\d,]+\/s · .+ left/));
    child.kill('SIGINT');
    expect(await ended).toBe(130);
    const { verdict, stoppedBy, liesTried } = JSON.parse(output.stdout);
    expect([verdict, stoppedBy, liesTried > 0]).toEqual(['none-found', 'interrupt', true]);
    await expectNoProcessLeft(cwd);
  },
);

test('--time breaks into a shard, and reports its lies', async () => {
  const folder = folderWith({ 'rule.cjs': threadedRule('if (calls > 400) sleep(60_000);') });
  const audit = prepareAudit(await loadRule(sourceIn(folder, 100)), { time: 0.7 });
  const { stoppedBy, liesTried } = await runAudit(audit, { workers: 1 });
  expect([stoppedBy, liesTried > 0]).toEqual(['time', true]);
});

test('batches are merged in order, and nothing after the deciding shard counts', async () => {
  const tracker = new Tracker(
    {
      shards: 50,
      start: [],
      merge: (all, one) => all.push(one),
      isSettled: (all) => all.includes(20),
    },
    {},
  );
  await dispatch(tracker, {
    width: 8,
    batchSeconds: 0,
    async run({ from }) {
      await delay(from % 4 === 0 ? 10 : 0);
      return from > 20 ? { results: [], fault: {}, seconds: 1 } : { results: [from], seconds: 1 };
    },
  });
  expect(tracker.end().state).toEqual([...Array(21).keys()]);
});

test('a rate forgets a slow start', () => {
  const rate = new Rate();
  [0, 1, 101, 201, 301].forEach((count, seconds) => rate.note(seconds, count));
  expect(rate.perSecond).toBe(100);
});
