import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Arena } from '../../src/arena/arena.js';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import type { Comparison } from '../../src/commands/compare/document.js';
import { graphsOf } from '../../src/commands/graph/graph.js';
import { paperScenario } from '../../src/commands/paper/evidence.js';
import { pageFor } from '../../src/commands/report/page.js';
import { digestOf } from '../../src/commands/run/log-digest.js';
import type { Log } from '../../src/formats/log/read.js';
import { TRUTHFUL, scenarioOf, type Scenario } from '../../src/market/scenario/scenario.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { bluffbox, folderWith } from '../support/cli.js';

const greedy = await loadBuiltIn('greedy');
const optimal = await loadBuiltIn('optimal');
const ODD = `</text><script>'"&\x1b`;

/** What a reader sees, after checking that the page holds only inert elements and attributes. */
function textOf(page: string): string {
  expect(page.match(/<[^<>]*>/g)!.join('')).not.toMatch(
    /<(script|img|link|iframe|a)\b|\s(href|src|on\w+)=|url\(/,
  );
  expect(page).not.toMatch(/NaN|undefined|\[object/);
  expect(page).not.toContain('\x1b');
  return page
    .replace(/<style>[^]*?<\/style>/, '')
    .replace(/(\s*<[^<>]*>\s*)+/g, '|')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

const chartsIn = (page: string) => page.split('<svg').length - 1;

/** Each bidder wins a good of her own, worth 2. The last overbids, and is fined 1 in every round. */
function logOf(names: string[], rounds: number): Log {
  const scenario = scenarioOf({
    name: names[0]!,
    goodNames: names,
    rounds,
    verifier: { mode: 'a-posteriori', inspect: 1, fine: 1, ban: 0 },
    bidders: names.map((name, at) => ({
      name,
      types: [[{ goods: [at], value: 2 }]],
      strategy:
        at === names.length - 1 ? { name: 'overbid', parameters: { factor: 1.5 } } : TRUTHFUL,
    })),
  });
  return {
    scenario,
    *rounds() {
      const arena = new Arena(scenario, greedy);
      for (let round = arena.playRound(); round; round = arena.playRound())
        yield { ...round, steps: [], agents: [] };
    },
  };
}

function renamed(scenario: Scenario): Scenario {
  return {
    ...scenario,
    goodNames: scenario.goodNames.map((name) => name + ODD),
    bidders: scenario.bidders.map((bidder) => ({ ...bidder, name: bidder.name + ODD })),
  };
}

test('a log’s page has a chart for each bidder, the totals and the catches', async () => {
  const page = await pageFor({ command: 'log', log: logOf([ODD, '__proto__'], 5) });
  const text = textOf(page);
  expect(chartsIn(page)).toBe(3);
  expect(text).toContain(`|</text><script>'"&\\u001b|truthful|10|10|`);
  expect(text).toContain('|__proto__|overbid|-5|10|-15|5|5|caught|');
  expect(text).toContain('|4|__proto__|{__proto__}|3|2|');
});

test('a long log is thinned evenly, and its totals stay exact', () => {
  const { history, stride, totals, firstCatches } = digestOf(logOf(['liar'], 1003));
  expect(history.map(({ rounds }) => rounds)).toEqual([
    ...Array.from({ length: 126 }, (_, at) => 8 * at),
    1003,
  ]);
  expect([stride, totals.bidders[0]!.utility, firstCatches.length]).toEqual([8, -1003, 15]);
});

test('of many bidders the liar is drawn first, and the page says what it leaves out', async () => {
  const page = await pageFor({
    command: 'log',
    log: logOf(
      Array.from({ length: 14 }, (_, at) => `b${at}`),
      250,
    ),
  });
  expect(page.match(/<h3>(.*?)</)![1]).toBe('b13');
  expect(textOf(page)).toMatch(
    /draws 12 of 14 bidders.*one point for every 2 rounds.*first 15 of 250 caught/,
  );
});

test('the command draws a cut-off log as far as it goes, and refuses other files', () => {
  const cwd = folderWith({ 'other.json': '{"version": 1, "command": "list"}' });
  bluffbox(['run', 'paper/theorem-10', '--log', 'run.jsonl'], { cwd });
  const input = readFileSync(join(cwd, 'run.jsonl'), 'utf8').slice(0, -30);
  const { status, stdout, stderr } = bluffbox(['report', '-'], { input });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: .*cut off.*\n$/);
  expect(textOf(stdout)).toMatch(
    /cut off after round 19 of 20.*it paid for 1.*\|bidder-1\|scripted\|38\|/,
  );
  expect(bluffbox(['report', 'other.json'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('report takes a log'),
  });
});

test('a log without one whole round has a page without charts', async () => {
  const page = await pageFor({ command: 'log', log: { ...logOf(['a'], 5), *rounds() {} } });
  expect(textOf(page)).toContain('cut off after round 0 of 5');
  expect(chartsIn(page)).toBe(0);
});

test('a comparison shows infinite ratios, an unproven optimum as a range, and names as text', async () => {
  const row = (name: string, value: number) => ({
    name,
    expectedWelfare: { value, exact: true },
    ratio: 10 / value,
    ratioRange: [10 / value, 12 / value] as const,
    guarantee: value ? 4 : null,
    winners: 1,
    seconds: 0,
  });
  const optimum = { value: 10, proven: false, upperBound: 12 };
  const mechanisms = [row(ODD, 5), row('constructor', 0), row('datum.x', 8)];
  const worst = {
    name: 'idle',
    meanRatio: { value: Infinity },
    worstRatio: { value: Infinity, seed: 7 },
    guarantee: null,
  };
  const comparison: Comparison = {
    version: 1,
    command: 'compare',
    settings: { version: '0' },
    markets: [{ file: ODD, bidders: 2, settings: {}, optimum, mechanisms, skipped: [] }],
    sweeps: [{ generator: 'uniform', seeds: 9, mechanisms: [worst], skipped: [] }],
  };
  const page = await pageFor(comparison);
  const [chart] = page.match(/<svg[^]*?<\/svg>/)!;
  expect(textOf(page)).toMatch(
    /between 10 and 12.*infinite.*\|5\|2 to 2\.4\|4\|.*\|idle\|∞\|∞\|7\|/,
  );
  for (const label of ['&lt;/text&gt;&lt;script&gt;', '>constructor<', '>datum.x<', '>∞<'])
    expect(chart).toContain(label);
});

test('an audit’s page has the witness and the lies by kind; without a witness, the caution', async () => {
  const market = renamed(await paperScenario('section-5-2'));
  const audit = async (name: string) =>
    textOf(
      await pageFor(
        runAuditNow(prepareAudit({ mechanism: await loadBuiltIn(name) }, { market, budget: 500 })),
      ),
    );
  expect(await audit('best-of-two')).toMatch(
    /Manipulable.*The witness: bidder-1<\/text>.*\|utility\|1\|3\.5\|[^]*Lies by kind/,
  );
  expect(await audit('greedy')).toMatch(/None found.*not a proof/);
});

test('a graph’s page draws every edge, and words the negative ones', async () => {
  const cycle = await pageFor(graphsOf(renamed(await paperScenario('proposition-3')), greedy));
  expect(cycle.match(/<polygon/g)).toHaveLength(6);
  expect(cycle.match(/stroke-width="3.5"/g)).toHaveLength(2);
  expect(textOf(cycle)).toContain('negative cycle of weight -0.79');
  const breach = textOf(
    await pageFor(graphsOf(renamed(await paperScenario('theorem-1')), optimal)),
  );
  expect(breach).toMatch(/2 → 1: -1 pays.*breaches k-monotonicity/);
});
