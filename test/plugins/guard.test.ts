// A process rule starts a thread from a compiled file, so these tests use the build.
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  allocate,
  audit,
  loadMechanism,
  loadProcessMechanism,
  parseScenario,
  run,
} from '../../dist/index.js';
import { scenarioToYaml } from '../../dist/formats/scenario/write.js';
import { pinnedCoins } from '../../dist/market/chance/coins.js';
import { marketOf } from '../../dist/market/scenario/family.js';
import { generateMarket } from '../../dist/market/generators/registry.js';
import { RuleFault } from '../../dist/plugins/fault.js';
import { inBatch } from '../../dist/plugins/guard.js';
import { loadRule } from '../../dist/plugins/rule.js';
import { TimedOut, supervise } from '../../dist/plugins/watchdog.js';
import { scenarioOfFault } from '../../dist/tasks/records/fault-file.js';
import { ROOT, folderWith } from '../support/cli.js';
import { MARKET, expectNoProcessLeft, moduleRule, pythonRule } from './support.js';

const scenario = await parseScenario(MARKET);
const market = marketOf(scenario);
const coins = pinnedCoins(new Map());

async function open(kind: string, body: string, timeoutSeconds?: number) {
  const folder = folderWith({ 'rule.cjs': moduleRule(body), 'rule.py': pythonRule(body) });
  const rule = await loadRule(
    kind === 'module'
      ? { kind, file: join(folder, 'rule.cjs'), timeoutSeconds }
      : { kind: 'command', command: `python3 ${folder}/rule.py`, timeoutSeconds },
  );
  onTestFinished(rule.close);
  return { ...rule, folder };
}

async function faultOf(work: Promise<unknown>) {
  const error = await work.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RuleFault);
  return error;
}

describe('a faulty rule is named', () => {
  test.each([
    ['throw new Error("boom")', /threw an error: boom \(.*rule\.cjs:7\)/],
    ['throw Object.create(null)', /threw an error: .*null prototype/],
    ['throw { get message() { throw 1; } }', /threw an error: \{ message: \[Getter\]/],
    ['throw Symbol("odd")', /threw an error: Symbol\(odd\)/],
    ['throw null', /threw an error: null/],
    ['process.exit(0)', /called process\.exit\(0\)/],
    ['for (;;);', /hung: it timed out after 0.2 s/],
    ['return [0, 0]', /oversold "x"/],
    ['return [0]', /wrong shape: \[ 0 \], not a list with one entry for each of the 2/],
    ['return [1, null]', /wrong shape: 1 for "ann"/],
    ['return [0, undefined]', /wrong shape: undefined for "bob"/],
    ['return Promise.reject(1)', /must be synchronous/],
    ['auction.bids[1].reverse()', /changed its input \(auction\.bids\)/],
    ['auction.supply[0]--', /changed its input \(auction\.supply\)/],
    ['if (calls % 5 === 0) return [null, 0]', /answered differently/],
    ['coins.flip("a", 2)', /the chance 2/],
    ['coins.pick("a", 0)', /picked among 0/],
  ])('module: %s', async (body, message) => {
    const { mechanism } = await open('module', body, body.startsWith('for') ? 0.2 : undefined);
    expect((await faultOf(allocate(scenario, { mechanism }))).message).toMatch(message);
  });

  test.each([
    ['os._exit(3)', /exited with status 3/],
    ['os.kill(os.getpid(), 9)', /exited (on SIGKILL|with status 137)/],
    ['time.sleep(0 if calls == 1 else 300)', /hung: it timed out after 0.5 s/],
    ['while calls > 1: ask(uniform="again")', /hung/],
    ['awards = [0, 0]', /oversold "x"/],
    ['awards = "none"', /wrong shape: 'none'/],
    ['print("{}")', /has none of awards/],
    ['print("debug")', /wrote "debug".*print to stderr/],
    ['awards[1] = 1 if calls % 2 else None', /answered differently/],
  ])('process: %s', async (body, message) => {
    const timeout = /sleep|while/.test(body) ? 0.5 : undefined;
    const { mechanism, close, folder } = await open('process', body, timeout);
    expect((await faultOf(allocate(scenario, { mechanism }))).message).toMatch(message);
    close();
    await expectNoProcessLeft(folder);
  });
});

test.each([{}, { knowledge: 'known' }, { declarations: 'rankings' }, { notion: 'expectation' }])(
  'wherever an audit with %j meets a fault, its market gives the rule the same input and coins',
  async (options) => {
    for (let failAt = 20; failAt < 4000; failAt += 499) {
      let [calls, fatal] = [0, ''];
      const mechanism = {
        name: 'mine',
        allocate(auction, coins) {
          const input = JSON.stringify([auction, coins.pick('die', 3)]);
          if (++calls === failAt) fatal = input;
          if (input === fatal) throw new Error('boom');
          return auction.bids.map(() => null);
        },
      };
      const { report } = await faultOf(audit(mechanism, options));
      const saved = await parseScenario(scenarioToYaml(scenarioOfFault(report)));
      await faultOf(run(saved, { mechanism }));
    }
  },
);

describe('a slow rule is not accused', () => {
  test.each([
    ['module', 'sleep(25)'],
    ['process', 'time.sleep(0.025)'],
  ])('%s whose calls add up to more than the timeout', async (kind, body) => {
    const { mechanism } = await open(kind, body, 1);
    const answers = inBatch(mechanism, () =>
      Array.from({ length: 22 }, () => mechanism.allocate(market, coins)),
    );
    expect(answers).toEqual(Array(22).fill([0, null]));
  });

  test('a process that was broken into answers the next question, not the last', async () => {
    const { mechanism } = await open('process', 'time.sleep(300 if first == 1 else 0)', 1);
    const slow = () => mechanism.allocate({ ...market, bids: [[], market.bids[1]] }, coins);
    mechanism.allocate(market, coins);
    expect(() => supervise(slow, { milliseconds: 50 })).toThrow(TimedOut);
    expect(mechanism.allocate(market, coins)).toEqual([0, null]);
  });

  test('but a module is still timed after a batch was broken into', async () => {
    const { mechanism } = await open('module', 'for (;;);', 0.1);
    const call = () => mechanism.allocate(market, coins);
    expect(() => supervise(() => inBatch(mechanism, call), { milliseconds: 20 })).toThrow(TimedOut);
    expect(call).toThrow(/hung/);
  });
});

describe('lotteries', () => {
  // Ann gets x (6) with chance 1/4. Otherwise Bob gets x (4) or y (1) with equal chance.
  const welfare = 6 / 4 + (3 / 4) * 2.5;

  test.each([
    ['module', 'if (!coins.flip("ann", 0.25)) return [null, coins.pick("which", 2)];'],
    ['process', 'if not ask(flip="ann", chance=0.25): awards = [None, ask(pick="which", count=2)]'],
  ])('are exact for a %s that flips and picks', async (kind, body) => {
    const result = await allocate(scenario, await open(kind, body));
    expect(result.expectedWelfare).toEqual({ value: welfare, exact: true });
    expect(result.chances.map(({ value }) => value)).toEqual([0.25, 0.75]);
  });

  test('are sampled for a rule that reads a uniform draw', async () => {
    const body = 'const u = coins.uniform("u"); if (u >= 0.25) return [null, u < 0.625 ? 0 : 1];';
    const { exact, interval } = (await allocate(scenario, await open('module', body)))
      .expectedWelfare;
    expect(exact).toBe(false);
    // The variance is 3.984, so 10,000 samples give a margin of 1.96 × 0.02.
    expect(interval[1] - interval[0]).toBeCloseTo(0.078, 2);
    expect(Math.abs((interval[0] + interval[1]) / 2 - welfare)).toBeLessThan(0.08);
  });
});

describe('the examples', () => {
  test('rule.py is greedy, ties included', async () => {
    const python = await loadProcessMechanism(`python3 "${ROOT}examples/rule.py"`);
    onTestFinished(python.close);
    const greedy = await loadMechanism('greedy');
    for (let seed = 1; seed <= 40; seed++) {
      const size = { bidders: 6, goods: 5, maxBids: 3, maxSetSize: 2, supply: 1 + (seed % 2) };
      const drawn = marketOf(generateMarket({ name: 'uniform', ...size }, seed));
      const bids = drawn.bids.map((own) =>
        own.map(({ goods, value }) => ({ goods, value: Math.ceil(value / 8) })),
      );
      const tied = { ...drawn, bids };
      expect(python.allocate(tied, coins)).toEqual(greedy.allocate(tied, coins));
    }
  });

  test('rule.ts draws a fair order, and no lie pays', async () => {
    const mechanism = await loadMechanism(join(ROOT, 'examples/rule.ts'));
    // Ann first gives 6 + 1; Bob first gives 4.
    const { expectedWelfare } = await allocate(scenario, { mechanism });
    expect(expectedWelfare).toEqual({ value: 5.5, exact: true });
    expect((await audit(mechanism, { budget: 10_000 })).verdict).toBe('none-found');
  });
});
