// One audit on one thread, on two, and on two workers behind a queue, and the demo's tournament,
// each timed as a whole command.
// CAMPAIGN_SECONDS sets about how long it takes on two threads.
import { deepStrictEqual } from 'node:assert';
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { MAIN, report, short } from './support.js';

const SECONDS = Number(process.env.CAMPAIGN_SECONDS ?? 30);
const SPEED_UP = 1.7;

const audit = (...flags) => timed('audit', '--mechanism', 'greedy', ...flags);

async function timed(...words) {
  const start = performance.now();
  const args = [MAIN, ...words.map(String), '--json'];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, result: { ...JSON.parse(stdout), seconds: undefined } };
}

/** From the difference between two trials, which leaves out starting and warming up. */
async function liesPerSecond() {
  const lies = async (time) => (await audit('--time', time, '--workers', 2)).result.liesTried;
  const [brief, long] = [await lies(2), await lies(6)];
  return Math.max((long - brief) / 4, long / 6);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function overQueue(budget) {
  const children = [];
  function startAndWait(command, args) {
    const child = spawn(command, args, { cwd: tmpdir() });
    children.push(child);
    return new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (chunk) => /ready( to accept|:)/i.test(chunk) && resolve());
      child.on('exit', () => reject(new Error(`${command} ended before it was ready`)));
    });
  }
  const port = await freePort();
  const queue = `redis://127.0.0.1:${port}`;
  const worker = [MAIN, 'worker', '--queue', queue, '--workers', '1'];
  try {
    await startAndWait('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '']);
    await Promise.all([1, 2].map(() => startAndWait(process.execPath, worker)));
    return await audit('--budget', budget, '--queue', queue);
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}

const budget = Math.round((await liesPerSecond()) * SECONDS);
const one = await audit('--budget', budget, '--workers', 1);
const two = await audit('--budget', budget, '--workers', 2);
deepStrictEqual(two.result, one.result);
report('two workers against one', one.seconds / two.seconds, {
  atLeast: SPEED_UP,
  unit: 'x',
  detail: `${short(budget)} lies in ${short(two.seconds)} s against ${short(one.seconds)} s`,
});

if (spawnSync('redis-server', ['--version']).status === 0) {
  const queued = await overQueue(budget);
  deepStrictEqual(queued.result, one.result);
  report('the queue’s cost over threads', 100 * (queued.seconds / two.seconds - 1), {
    atMost: 15,
    unit: '%',
    detail: `${short(queued.seconds)} s against ${short(two.seconds)} s`,
  });
} else {
  console.log('the queue’s cost over threads: skipped, since there is no redis-server');
}

// Tells a busy or shared machine from a fault in the campaign.
if (one.seconds / two.seconds < SPEED_UP) {
  const half = () => audit('--budget', Math.round(budget / 2), '--workers', 1);
  const halves = await Promise.all([half(), half()]);
  const seconds = Math.max(...halves.map((each) => each.seconds));
  report('two unrelated processes with half the work each', one.seconds / seconds, { unit: 'x' });
}

const alone = await timed('tournament', 'demo', '--workers', 1);
const shared = await timed('tournament', 'demo', '--workers', 2);
deepStrictEqual(shared.result, alone.result);
report('a tournament on two workers against one', alone.seconds / shared.seconds, {
  atLeast: SPEED_UP,
  unit: 'x',
  detail: `${shared.result.cells.length} cells in ${short(shared.seconds)} s against ${short(alone.seconds)} s`,
});
