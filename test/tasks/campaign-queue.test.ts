import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { Queue, QueueEvents } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runAudit } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { sweep } from '../../src/commands/compare/sweep.js';
import { loadRule } from '../../src/plugins/rule.js';
import { QUEUE_NAME } from '../../src/tasks/campaign/redis.js';
import { eventually, moduleRule, wordsIn } from '../plugins/support.js';
import { ROOT, bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import { preload, sourceIn, timeless } from './campaign-support.js';

const PASSWORD = 'open sesame';
const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
const greedy = await loadRule({ kind: 'built-in', name: 'greedy' });

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function urlOf(port: number, password = PASSWORD) {
  return `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
}

async function startRedis() {
  const port = await freePort();
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--save',
    '',
    '--requirepass',
    PASSWORD,
  ];
  const server = spawn('redis-server', args, { cwd: folderWith() });
  onTestFinished(() => void server.kill('SIGKILL'));
  let log = '';
  server.stdout.on('data', (chunk) => (log += chunk));
  await eventually(() => expect(log).toMatch(/ready to accept/i));
  return {
    server,
    port,
    queue: urlOf(port),
    connection: { host: '127.0.0.1', port, password: PASSWORD },
  };
}

function startWorker(queue: string, args: string[] = [], cwd = folderWith()) {
  return startBluffbox(['worker', '--queue', queue, '--workers', '1', ...args], { cwd });
}

function clientOf(connection: object) {
  const client = new Redis(connection);
  onTestFinished(() => client.disconnect());
  return client;
}

/** Silence is counted in pulses, so intervals that are a quarter as long shorten the wait, here and in workers. */
function hurryPulses() {
  const every = setInterval;
  vi.stubGlobal('setInterval', (work, period, ...rest) => every(work, period / 4, ...rest));
  onTestFinished(() => void vi.unstubAllGlobals());
  preload(`const every = setInterval;
    globalThis.setInterval = (work, period, ...rest) => every(work, period / 4, ...rest);`);
}

function auditOver(queue: string, rule = greedy) {
  return runAudit(prepareAudit(rule, { budget: 100 }), { queue });
}

describe('with a Redis server', () => {
  const mayRun = hasRedis || Boolean(process.env.CI);
  const withRedis = (name: string, body: () => Promise<void>, options = {}) =>
    test(name, options, ({ skip }) => {
      skip(!mayRun, 'skipped, since there is no redis-server');
      expect(hasRedis, 'CI needs redis-server').toBe(true);
      return body();
    });

  withRedis(
    'killing one of two workers in mid-shard does not change the result',
    async () => {
      const { queue } = await startRedis();
      const rule = moduleRule(`if (calls === 100 && fs.existsSync(__dirname + '/doomed')) {
      fs.writeFileSync(__dirname + '/stuck', 'yes');
      sleep(60_000);
    }`);
      // Each has its own copy of the rule, as another machine would.
      const [cwd, doomedCwd, otherCwd] = [{}, { doomed: '' }, {}].map((files) =>
        folderWith({ 'rule.cjs': rule, ...files }),
      );
      const own = ['-m', 'rule.cjs', '--rule-timeout', '100'];
      const doomed = startWorker(queue, own, doomedCwd);
      const args = ['--budget', '40000', '--queue', queue, '--checkpoint', 'c.json', '--json'];
      const audit = startBluffbox(['audit', ...own, ...args], { cwd });
      await eventually(() => expect(wordsIn(doomedCwd, 'stuck')).toEqual(['yes']));
      const other = startWorker(queue, own, otherCwd);
      doomed.child.kill('SIGKILL');

      const prepared = prepareAudit(await loadRule(sourceIn(cwd)), { budget: 40_000 });
      const alone = await runAudit(prepared, { workers: 1 });
      expect(await audit.ended).toBe(0);
      expect(timeless(JSON.parse(audit.output.stdout))).toEqual(timeless(alone));
      other.child.kill('SIGINT');
      expect(await other.ended).toBe(130);
      const written = [
        audit.output,
        doomed.output,
        other.output,
        readFileSync(join(cwd, 'c.json'), 'utf8'),
      ];
      expect(JSON.stringify(written)).not.toContain('sesame');
    },
    { tags: 'signal' },
  );

  withRedis(
    'a tournament with a strategy of one’s own gives the same result over a queue',
    async () => {
      const { queue } = await startRedis();
      const files = { 'first.mjs': 'export default { declare: ({ type }) => type.slice(0, 1) };' };
      const [cwd, workerCwd] = [folderWith(files), folderWith(files)];
      startWorker(queue, ['--module', 'first.mjs'], workerCwd);
      const args =
        'tournament demo -m rand-poly --strategies ./first.mjs,overbid --rounds 3 --seeds 6 --evolve 2 --json'.split(
          ' ',
        );
      const queued = startBluffbox([...args, '--queue', queue], { cwd });
      expect(await queued.ended).toBe(0);
      const alone = bluffbox([...args, '--workers', '1'], { cwd }).json();
      expect(timeless(JSON.parse(queued.output.stdout))).toEqual(timeless(alone));
    },
  );

  withRedis(
    'a plain worker runs built-in rules, and refuses other rules and versions',
    async () => {
      const { queue, connection } = await startRedis();
      startWorker(queue);
      const generator = {
        name: 'decay',
        bidders: 4,
        goods: 3,
        maxBids: 2,
        maxSetSize: 2,
        supply: 1,
      };
      const plan = { generators: [generator], knowledge: 'unknown', seed: 1, seeds: 50 } as const;
      expect(await sweep(plan, [greedy], { queue })).toEqual(
        await sweep(plan, [greedy], { workers: 1 }),
      );

      const optimal = await loadRule({ kind: 'built-in', name: 'optimal' });
      const audit = prepareAudit(optimal, { budget: 100_000 });
      const found = timeless(await runAudit(audit, { queue }));
      expect(found.verdict).toBe('manipulable');
      expect(found).toEqual(timeless(await runAudit(audit, { workers: 1 })));

      const mine = await loadRule(sourceIn(folderWith({ 'rule.cjs': moduleRule() })));
      await expect(auditOver(queue, mine)).rejects.toThrow(/whose rule \(module:\w+\) differs/);

      const jobs = new Queue(QUEUE_NAME, { connection });
      const events = new QueueEvents(QUEUE_NAME, { connection, lastEventId: '0' });
      const job = await jobs.add('audit', { tool: '0.0.0', rules: ['greedy'] });
      await expect(job.waitUntilFinished(events)).rejects.toThrow(/from version 0\.0\.0/);
      await Promise.all([jobs.close(), events.close()]);
    },
  );

  withRedis('a worker reports its rule’s fault, and refuses once the rule is edited', async () => {
    const { queue } = await startRedis();
    const cwd = folderWith({ 'rule.cjs': moduleRule('throw new Error("boom");') });
    const rule = await loadRule(sourceIn(cwd));
    startWorker(queue, ['-m', 'rule.cjs'], cwd);
    await expect(auditOver(queue, rule)).rejects.toMatchObject({ name: 'RuleFault' });
    await expect(auditOver(queue)).rejects.toThrow(/whose rule \(greedy\) differs/);
    writeFileSync(join(cwd, 'rule.cjs'), moduleRule());
    await expect(auditOver(queue, rule)).rejects.toThrow(/was edited/);
  });

  withRedis(
    'a server that stops answering ends the audit and the worker',
    async () => {
      const { server, queue, connection } = await startRedis();
      hurryPulses();
      const worker = startWorker(queue);
      const audit = runAudit(prepareAudit(greedy, { budget: 1e10 }), {
        queue,
        onStatus: () => server.kill('SIGSTOP'),
      });
      const lost = `lost the Redis server at redis://127.0.0.1:${connection.port}: it does not answer`;
      await expect(audit).rejects.toThrow(lost);
      expect([await worker.ended, worker.output.stderr]).toEqual([
        2,
        expect.stringContaining(lost),
      ]);
    },
    { tags: 'signal' },
  );

  withRedis('a database is the one asked for, and keeps no market or result', async () => {
    const { queue, connection } = await startRedis();
    await expect(auditOver(`${queue}/99`)).rejects.toThrow(/\/99: ERR DB index is out of range/);
    await expect(auditOver(`${queue}?db=99`)).rejects.toThrow(/out of range/);
    startWorker(`${queue}/3`);
    expect((await auditOver(`${queue}/3`)).liesTried).toBe(100);

    const client = clientOf(connection);
    expect(await client.keys('*')).toEqual([]);
    await client.select(3);
    const events = JSON.stringify(await client.xrange(`bull:${QUEUE_NAME}:events`, '-', '+'));
    expect(events).toContain('completed');
    expect(events).not.toContain('liesTried');
    expect(await client.keys(`${QUEUE_NAME}:*`)).toEqual([]);
  });

  withRedis('a command that the server refuses ends the worker, with the reason', async () => {
    const { queue, connection } = await startRedis();
    await clientOf(connection).acl('SETUSER', 'default', '-@scripting');
    const { ended, output } = startWorker(queue);
    expect([await ended, output.stderr]).toEqual([2, expect.stringMatching(/refused.*NOPERM/)]);
  });

  withRedis('a wrong password is reported, and not shown', async () => {
    const { port } = await startRedis();
    const { message } = await auditOver(urlOf(port, 'barley')).catch((error) => error);
    expect(message).toContain(`redis://127.0.0.1:${port}: WRONGPASS`);
    expect(message).not.toContain('barley');
  });
});

test('a closed port is reported without the password', async () => {
  const port = await freePort();
  const { status, stderr } = bluffbox(['worker', '--queue', urlOf(port)]);
  expect(status).toBe(2);
  expect(stderr).toContain(`cannot reach the Redis server at redis://127.0.0.1:${port}: `);
  expect(stderr).not.toContain('sesame');
});

test('a mistyped address or flag does not show the password', async () => {
  const url = urlOf(await freePort());
  for (const bad of [url.replace('redis', 'http'), url.replace('%20', '%zz'), `${url}/x`]) {
    const { message } = await auditOver(bad).catch((error) => error);
    expect(message).toMatch(/^--queue must look like/);
    expect(message).not.toContain('sesame');
  }
  const { status, stderr } = bluffbox(['audit', `--queu=${url}?password=sesame`]);
  expect([status, stderr.includes('sesame')]).toEqual([2, false]);
});

test.each(['rediss', 'REDISS'])('%s:// speaks TLS, and names the server', async (scheme) => {
  const names: string[] = [];
  const SNICallback = (name: string, refuse: (error: Error) => void) => {
    names.push(name);
    refuse(new Error('no certificate'));
  };
  const server = createTlsServer({ SNICallback }).listen(0, 'localhost');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await expect(auditOver(`${scheme}://localhost:${port}`)).rejects.toThrow(/cannot reach/);
  expect(names).toEqual(['localhost']);
});

test('without the optional packages, it says what to install', async () => {
  const copy = folderWith();
  for (const part of ['dist/bin', 'dist/cli', 'package.json'])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')))
    if (name !== 'bullmq')
      symlinkSync(join(ROOT, 'node_modules', name), join(copy, 'node_modules', name));
  const args = [join(copy, 'dist/bin/bluffbox.js'), 'audit', '--queue', urlOf(await freePort())];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('npm install bullmq@6 ioredis@6')]);
});
