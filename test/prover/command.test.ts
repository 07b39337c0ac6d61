import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pageFor } from '../../src/commands/report/page.js';
import { openRecord } from '../../src/commands/report/records.js';
import { assertProved, loadMechanism, parseScenario, prove, run } from '../../src/index.js';
import { ROOT, bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import { decide, size } from './support.js';

/** Greedy on the bids that are kept, by a key. */
const greedy = ({ keep = 'true', key = 'value', tie = '0' }) => `'use strict';
  exports.allocate = ({ supply, bids, valueBound }, coins) => {
    const queue = bids.flatMap((list, who) => list.map((bid, rank) => ({ ...bid, who, rank })));
    const key = ({ value, goods }) => ${key};
    const [stock, awards] = [[...supply], bids.map(() => null)];
    for (const { value, goods, who, rank } of queue.sort((a, b) => key(b) - key(a) || ${tie})) {
      if (awards[who] !== null || goods.some((good) => stock[good] < 1) || !(${keep})) continue;
      for (const good of goods) stock[good]--;
      awards[who] = rank;
    }
    return awards;
  };`;
const fileOf = (source) => join(folderWith({ 'rule.cjs': source }), 'rule.cjs');
const one = { workers: 1 };

test('a fault in a narrow window is a witness that `run` plays, and a page', async () => {
  const cwd = folderWith({ 'rule.cjs': greedy({ keep: 'value < 73.2101 || value > 73.2102' }) });
  const { status, json, stdout } = bluffbox(
    ['prove', '-m', './rule.cjs', '--save', 'w.yaml', '--json'],
    { cwd },
  );
  expect([status, json().verdict, json().foundBy]).toEqual([1, 'manipulable', 'prover']);
  expect(json().witness.type[0].value).toBeCloseTo(73.21015, 3);
  expect(bluffbox(['run', 'w.yaml', '-m', './rule.cjs'], { cwd }).stdout).toContain('lying paid');
  const record = await openRecord(
    join(folderWith({ 'proof.json': stdout }), 'proof.json'),
    () => {},
  );
  expect(await pageFor(record)).toMatch(/Manipulable: a lie pays[^]*73\.2101/);
});

test(
  'with no size it climbs on threads, and Ctrl-C gives what it has',
  { tags: 'signal' },
  async () => {
    const { child, output, ended } = startBluffbox([
      'prove',
      '--time',
      '80',
      '--workers',
      '2',
      '--json',
    ]);
    await expect.poll(() => output.stderr, { timeout: 70_000 }).toMatch(/[3-9] bidders/);
    child.kill('SIGINT');
    expect(await ended).toBe(130);
    const { sizes, stoppedBy, arithmetic } = JSON.parse(output.stdout);
    expect([stoppedBy, arithmetic]).toEqual(['interrupt', 'exact']);
    // The climb passes this size before any with three bidders.
    expect(sizes).toContainEqual({ ...size(2, 2, 1, 2), verdict: 'proved' });
  },
);

test('a process is undecided on values, and is called on every ranking', () => {
  const command = `python3 ${join(ROOT, 'examples/rule.py')}`;
  const { status, stdout } = bluffbox(['prove', '--mechanism-command', command, '--bidders', '1']);
  expect([status, stdout]).toEqual([4, expect.stringMatching(/cannot read a\s+process/)]);
  const flags = ['--bidders', '2', '--max-bids', '1', '--declarations', 'rankings', '--json'];
  const ranked = bluffbox(['prove', '--mechanism-command', command, ...flags]);
  expect(ranked.json()).toMatchObject({
    verdict: 'proved',
    method: 'calls',
    outside: ['other names'],
  });
});

describe('the library', () => {
  test('assertProved takes a path, or a rule that was loaded and has not changed since', async () => {
    const file = fileOf(greedy({}));
    const rule = await loadMechanism(file);
    expect((await assertProved(rule, one)).sizes).toHaveLength(8);
    writeFileSync(file, greedy({ keep: 'value * value > 0' }));
    await expect(assertProved(rule, one)).rejects.toThrow(/changed since/);
    await expect(assertProved(file, one)).rejects.toThrow(
      /Undecided[^]*rule\.cjs:7: it\s+multiplies/,
    );
  });

  test('the audit beside it finds what pays only in doubles, or cannot be followed', async () => {
    // On the reals the first test always holds. In doubles it fails below 8,192.
    const rounding = await prove(fileOf(greedy({ keep: 'value + 1e20 > 1e20 || value < 2' })), {
      ...one,
      bidders: 1,
      goods: 1,
    });
    expect(rounding.verdict).toBe('manipulable');
    const squared = await prove(fileOf(greedy({ key: 'value * value / goods.length' })), {
      ...one,
      bidders: 2,
    });
    expect(squared).toMatchObject({
      verdict: 'manipulable',
      foundBy: 'audit',
      reason: { line: 4 },
    });
  });

  test('a lie that pays only against a lying rival is played with that rival scripted', async () => {
    const file = fileOf(
      greedy({ keep: 'who === 1 || !(bids[1]?.[0]?.value > valueBound) || value < 2' }),
    );
    const { lyingRivals, witness } = await prove(file, { ...one, ...size(2, 1, 1, 2) });
    expect(lyingRivals).toEqual(['bidder-2']);
    const played = await run(await parseScenario(JSON.stringify(witness.scenario)), {
      mechanism: await loadMechanism(file),
    });
    expect(played.totals[0].utility).toBeGreaterThan(played.totals[0].honestUtility);
  });

  test('a rule that throws in a narrow window is at fault', async () => {
    const file = fileOf(greedy({ keep: 'value !== 73.25 || bids.none.such' }));
    await expect(prove(file, { ...one, bidders: 1 })).rejects.toThrow(/threw an error/);
  });

  test('a size that is not finished is undecided', async () => {
    const { verdict, sizes, reason } = await prove('greedy', {
      ...one,
      ...size(4, 3, 2),
      time: 0.2,
    });
    expect([verdict, sizes.at(-1)]).toEqual([
      'undecided',
      { ...size(4, 3, 2), verdict: 'undecided' },
    ]);
    expect(reason.why).toMatch(/time/);
  });

  test('chance and state are undecided on rankings too, where other code is simply called', async () => {
    const ranked = { ...one, bidders: 1, declarations: 'rankings' };
    const verdictOn = async (keep) => (await prove(fileOf(greedy({ keep })), ranked)).verdict;
    expect(await verdictOn('Math.random() < 2')).toBe('undecided');
    expect(await verdictOn('Reflect.has(goods, 0)')).toBe('proved');
  });
});

test.each([
  // She takes {a} at a tie, when she could have had {b} and left {a} to the other.
  ['greedy', size(2, 2, 2), 2],
  ['greedy-sqrt', size(3, 3, 1), Math.sqrt(3)],
  ['optimal', size(2, 2, 2), 1],
  // The first bidder may take the only good with a bid as small as she likes.
  ['serial-dictatorship', size(2, 1, 1), Infinity],
  // A lone bid on {a, b} is served on one side of the coin only.
  ['rand-poly', size(1, 2, 1), 2],
])('the worst ratio of %s at %o is %d', async (name, options, ratio) => {
  const found = await decide(name, { ...options, ratio: true });
  expect(ratio === Infinity ? 1 / found.ratio : found.ratio - ratio).toBeCloseTo(0, 12);
});

test('a certificate is written, holds, and fits no other rule', () => {
  const cwd = folderWith({ 'rule.cjs': greedy({}) });
  const rule = ['prove', '-m', './rule.cjs'];
  expect(
    bluffbox([...rule, '--goods', '1', '-k', '1', '--certificate', 'c.json'], { cwd }).status,
  ).toBe(0);
  const checked = bluffbox([...rule, '--check', 'c.json'], { cwd });
  expect([checked.status, checked.stdout]).toEqual([
    0,
    expect.stringMatching(/Proved, by[^]*Only sampled/),
  ]);
  writeFileSync(join(cwd, 'rule.cjs'), greedy({ keep: 'value !== 73.25' }));
  expect(bluffbox([...rule, '--check', 'c.json'], { cwd }).status).toBe(1);
  expect(JSON.parse(readFileSync(join(cwd, 'c.json'), 'utf8')).version).toBe(2);
});
