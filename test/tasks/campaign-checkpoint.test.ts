import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runAudit } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { sweep } from '../../src/commands/compare/sweep.js';
import { parseScenario } from '../../src/index.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { loadRule } from '../../src/plugins/rule.js';
import { MARKET, eventually, moduleRule } from '../plugins/support.js';
import { MAIN, ROOT, bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import { sourceIn, timeless } from './campaign-support.js';

async function auditWith(checkpoint: string, options = {}, name = 'greedy') {
  const rule = await loadRule({ kind: 'built-in', name });
  return runAudit(prepareAudit(rule, { budget: 100, ...options }), { checkpoint, workers: 1 });
}

test(
  'an audit that is interrupted, then killed, ends as an unbroken one does',
  { tags: 'signal' },
  async () => {
    const body = `if (calls % 500 === 0 && fs.existsSync(__dirname + '/slow')) sleep(100);
  if (calls === 10_000 && fs.existsSync(__dirname + '/pause')) {
    fs.rmSync(__dirname + '/pause');
    sleep(60_000);
  }`;
    const cwd = folderWith({ 'rule.cjs': moduleRule(body), pause: '' });
    const args = 'audit -m rule.cjs --budget 45000 --workers 1 --checkpoint c.json --json'.split(
      ' ',
    );
    const shardsDone = () =>
      JSON.parse(readFileSync(join(cwd, 'c.json'), 'utf8')).progress.shardsDone;

    const first = startBluffbox(args, { cwd });
    await eventually(() => expect(existsSync(join(cwd, 'pause'))).toBe(false));
    first.child.kill('SIGINT');
    expect(await first.ended).toBe(130);
    const afterFirst = shardsDone();
    expect(afterFirst).toBeGreaterThan(0);

    writeFileSync(join(cwd, 'slow'), '');
    const second = startBluffbox(args, { cwd });
    await eventually(() => expect(shardsDone()).toBeGreaterThan(afterFirst));
    second.child.kill('SIGKILL');
    expect(await second.ended).toBe(null);
    const done = shardsDone();

    rmSync(join(cwd, 'slow'));
    const resumed = bluffbox(args, { cwd });
    expect(resumed.stderr).toContain(`resuming after ${done} shards`);
    const audit = prepareAudit(await loadRule(sourceIn(cwd)), { budget: 45_000 });
    expect(timeless(resumed.json())).toEqual(timeless(await runAudit(audit, { workers: 1 })));
  },
);

describe('a checkpoint is refused, and left as it is,', () => {
  const same = (text: string) => text;
  test.each([
    ['for another seed', same, { seed: 2 }, 'greedy', /another campaign: the seed differs/],
    ['for another budget', same, { budget: 200 }, 'greedy', /the budget differs/],
    ['for another verifier', same, { verifier: 'none' }, 'greedy', /the verifier differs/],
    ['for another rule', same, {}, 'rand-poly', /the rule differs/],
    ['if cut off', (text) => text.slice(0, -9), {}, 'greedy', /not a whole checkpoint/],
    ['if edited', (text) => text.replace('"shardsDone":', '$&1'), {}, 'greedy', /damaged/],
    ['if newer', (text) => text.replace('"version":3', '"version":4'), {}, 'greedy', /version 4/],
    ['if it is some other file', () => 'goods: [a]', {}, 'greedy', /not a whole checkpoint/],
  ])('%s', async (_, edit, options, rule, message) => {
    const file = join(folderWith(), 'c.json');
    await auditWith(file);
    const text = edit(readFileSync(file, 'utf8'));
    writeFileSync(file, text);
    await expect(auditWith(file, options, rule)).rejects.toThrow(message);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });
});

describe('a checkpoint compares some of the rule’s answers', () => {
  const READS_A_FILE = moduleRule(`
    const index = Number(fs.readFileSync(__dirname + '/mode', 'utf8'));
    const at = auction.bids.findIndex((bids) => bids.length > 1);
    if (index && at >= 0) return auction.bids.map((_, each) => (each === at ? index : null));`);
  const generator = { name: 'uniform', bidders: 4, goods: 4, maxBids: 2, maxSetSize: 2, supply: 1 };
  const audit = (options) => async (rule, more) =>
    runAudit(prepareAudit(rule, { budget: 50, ...(await options()) }), more);
  const plan = { generators: [generator], knowledge: 'unknown', seed: 1, seeds: 3 } as const;

  test.each([
    ['generated markets', audit(() => ({}))],
    ['a given market', audit(async () => ({ market: await parseScenario(MARKET) }))],
    ['a sweep', (rule, more) => sweep(plan, [rule], more)],
  ])('in %s', async (_, start) => {
    await loadSolver();
    const cwd = folderWith({ 'rule.cjs': READS_A_FILE, mode: '0' });
    const checkpoint = join(cwd, 'c.json');
    const sitting = async () => start(await loadRule(sourceIn(cwd)), { checkpoint, workers: 1 });
    await sitting();
    await sitting();
    const saved = readFileSync(checkpoint, 'utf8');
    writeFileSync(join(cwd, 'mode'), '1');
    await expect(sitting()).rejects.toThrow(/the rule now answers differently/);
    expect(readFileSync(checkpoint, 'utf8')).toBe(saved);
  });
});

test('a version 1 checkpoint carries on', async () => {
  const text = readFileSync(join(ROOT, 'test/fixtures/checkpoints/sweep-v1.json'), 'utf8');
  const { shardsDone, state } = JSON.parse(text).progress;
  const checkpoint = join(folderWith({ 'c.json': text }), 'c.json');
  const generator = { name: 'uniform', bidders: 8, goods: 6, maxBids: 2, maxSetSize: 3, supply: 1 };
  const rules = [await loadRule({ kind: 'built-in', name: 'greedy' })];
  const notices: string[] = [];
  async function meanOf(seed: number, seeds: number, options = {}) {
    const plan = { generators: [generator], knowledge: 'unknown', seed, seeds } as const;
    const { sweeps } = await sweep(plan, rules, { workers: 1, ...options });
    return sweeps[0].mechanisms[0].meanRatio.value;
  }
  const resumed = await meanOf(1, 10, { checkpoint, onNotice: (line) => notices.push(line) });
  expect([shardsDone, notices]).toEqual([4, [expect.stringContaining('after 4 shards')]]);
  expect(resumed).toBeCloseTo(0.4 * state[0][0].moments.mean + 0.6 * (await meanOf(5, 6)), 12);
});

describe.skipIf(!existsSync('/dev/full'))('output that cannot be written', () => {
  function shell(script: string, cwd = folderWith()) {
    const prelude = 'node=$1 main=$2; bluffbox() { "$node" "$main" "$@"; };';
    const args = ['-c', prelude + script, 'sh', process.execPath, MAIN];
    return spawnSync('sh', args, { cwd, encoding: 'utf8' });
  }

  test('a full disk leaves the earlier checkpoint whole', async () => {
    const cwd = folderWith();
    await auditWith(join(cwd, 'c.json'));
    const before = readFileSync(join(cwd, 'c.json'), 'utf8');
    const { status, stderr } = shell(
      'ulimit -f 0; bluffbox audit --budget 100 --checkpoint c.json',
      cwd,
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('c.json: cannot write it')]);
    expect(readdirSync(cwd)).toEqual(['c.json']);
    expect(readFileSync(join(cwd, 'c.json'), 'utf8')).toBe(before);
  });

  test('a device is no checkpoint', async () => {
    await expect(auditWith('/dev/full')).rejects.toThrow(/must be a plain file/);
  });

  test.each([
    ['bluffbox compare lecture > /dev/full', 'the disk is full'],
    ['ulimit -f 1; bluffbox compare lecture --json > out.json', 'the file is larger'],
  ])('%s is an error', (script, why) => {
    const { status, stderr } = shell(script);
    expect(status).toBe(2);
    expect(stderr).toContain(`error: standard output: cannot write it: ${why}`);
  });

  test('a closed pipe is quiet, and keeps the verdict', async () => {
    const { child, output, ended } = startBluffbox(['audit', '--verifier', 'none']);
    child.stdout.destroy();
    expect([await ended, output.stderr.includes('rror')]).toEqual([1, false]);
  });
});
