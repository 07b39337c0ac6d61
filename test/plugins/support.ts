// Users' rules to try, and a way to see what they leave behind.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';

/** Ann and Bob both want x; Bob would also take y. */
export const MARKET = `
goods: [x, y]
bidders:
  - {name: ann, bids: [{goods: [x], value: 6}]}
  - {name: bob, bids: [{goods: [x], value: 4}, {goods: [y], value: 1}]}
`;

/** CommonJS, which needs no compiler. After `body`, the first bidder with a bid gets her best. */
export function moduleRule(body = '') {
  return `const { isMainThread, threadId } = require('node:worker_threads');
const fs = require('node:fs');
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
let calls = 0;
module.exports = { name: 'mine', allocate(auction, coins) {
  calls++;
  ${body}
  const first = auction.bids.findIndex((bids) => bids.length > 0);
  return auction.bids.map((_, at) => (at === first ? 0 : null));
} };`;
}

/** The same rule as a process. It starts a child of its own, and notes both in the file `pids`. */
export function pythonRule(body = 'pass') {
  return `import json, os, subprocess, sys, time
with open(os.path.join(os.path.dirname(__file__), "pids"), "a") as pids:
    print(os.getpid(), subprocess.Popen(["sleep", "300"]).pid, file=pids)
def ask(**request):
    print(json.dumps(request))
    return json.loads(input())["result"]
for calls, line in enumerate(sys.stdin, 1):
    bids = json.loads(line)["auction"]["bids"]
    first = next((at for at, own in enumerate(bids) if own), None)
    awards = [0 if at == first else None for at in range(len(bids))]
    ${body}
    print(json.dumps({"awards": awards}))
`;
}

export function eventually<T>(check: () => T) {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

export function wordsIn(folder: string, name: string) {
  const file = join(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').split(/\s+/).filter(Boolean) : [];
}

function isRunning(pid: string) {
  const state = existsSync('/proc')
    ? spawnSync('cat', [`/proc/${pid}/stat`], { encoding: 'utf8' }).stdout.split(') ')[1]
    : spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout;
  // In a container, nobody may collect a dead orphan.
  return Boolean(state) && !state!.startsWith('Z');
}

export async function expectNoProcessLeft(folder: string) {
  const pids = wordsIn(folder, 'pids');
  expect(pids).not.toEqual([]);
  await eventually(() => expect(pids.filter(isRunning)).toEqual([]));
}

export function faultFiles(folder: string) {
  return readdirSync(folder).filter((name) => name.startsWith('bluffbox-fault-'));
}
