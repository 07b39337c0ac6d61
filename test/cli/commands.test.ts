import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';

const bundled = (name) => readFileSync(join(ROOT, `scenarios/${name}.yaml`), 'utf8');

describe('run', () => {
  it('passes every bundled scenario', () => {
    const { status, json } = bluffbox(['run', join(ROOT, 'scenarios'), '--json']);
    const files = readdirSync(join(ROOT, 'scenarios'), { recursive: true }).filter((file) =>
      file.endsWith('.yaml'),
    );
    expect(json().results.filter(({ passed }) => passed)).toHaveLength(files.length);
    expect(status).toBe(0);
  });

  it('tells the road-salt story', async () => {
    await expect(bluffbox(['run', 'road-salt']).stdout).toMatchFileSnapshot(
      'transcripts/run-road-salt.txt',
    );
  });

  it('exits 1 with expected beside actual', () => {
    const wrong = bundled('road-salt')
      .replace('welfare: 29', 'welfare: 30')
      .replace('caught: [north]', 'caught: [east]');
    const { status, stdout } = bluffbox(['run', 'wrong.yaml', 'decoy'], {
      cwd: folderWith({ 'wrong.yaml': wrong }),
    });
    expect(stdout).toMatch(
      /FAIL {2}wrong.yaml\s+caught: expected \[east\], got \[north\]\s+welfare: expected 30, got 29\npass {2}decoy/,
    );
    expect(status).toBe(1);
  });

  it('gives the same bytes for the same seed, and others for another', () => {
    const cwd = folderWith();
    const [first, again, other] = ['1', '1', '2'].map((seed) => {
      const { stdout } = bluffbox(
        [
          'run',
          'crowd',
          '--rounds',
          '4',
          '-m',
          'rounding',
          '--seed',
          seed,
          '--json',
          '--log',
          'log',
        ],
        { cwd },
      );
      return { stdout, rounds: readFileSync(join(cwd, 'log'), 'utf8').split('\n').slice(1) };
    });
    expect(again).toEqual(first);
    expect(other.rounds[0]).not.toBe(first.rounds[0]);
  });

  it('resets the whole verifier block with --verifier, and drops rounds with --summary', () => {
    const document = bluffbox([
      'run',
      'demo',
      '--verifier',
      'strong',
      '--fine',
      '1',
      '--json',
      '--summary',
    ]).json();
    expect(document.settings.verifier).toEqual({
      mode: 'strong',
      inspect: 1,
      fine: 1,
      ban: 'forever',
    });
    expect(document).not.toHaveProperty('rounds');
  });

  it('keeps control characters in names from the terminal', () => {
    const input = JSON.stringify({
      goods: ['a\u009b2J'],
      bidders: [
        { name: '\u001b[31mx\ny', bids: [{ goods: ['a\u009b2J'], value: 1 }], strategy: 'overbid' },
      ],
    });
    for (const args of [
      ['run'],
      ['watch'],
      ['allocate', '--explain'],
      ['audit', '--budget', '9'],
      ['thresholds'],
      ['run', '--json'],
    ]) {
      const { stdout } = bluffbox([...args, '-'], { input });
      expect(stdout).toContain('\\u001b[31mx');
      expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    }
  });
});

describe('audit', () => {
  it('saves a witness that run replays', () => {
    const cwd = folderWith();
    const found = bluffbox(
      ['audit', '-m', 'rand-exp', '--notion', 'expectation', '--save', 'w.yaml', '--json'],
      { cwd },
    );
    const { bidder, honestUtility, lyingUtility } = found.json().witness;
    expect(found.status).toBe(1);
    const { totals } = bluffbox(['run', 'w.yaml', '--json'], { cwd }).json();
    expect(totals.find(({ name }) => name === bidder)).toMatchObject({
      utility: lyingUtility,
      honestUtility,
    });
  });

  it('finds the lie that the lecture promises: 11 in place of 6, by hiding hull', () => {
    const { witness } = bluffbox([
      'audit',
      'lecture',
      '-m',
      'optimal',
      '--budget',
      '200',
      '--json',
    ]).json();
    expect(witness).toMatchObject({
      bidder: 'north',
      gain: 5,
      lie: [{ goods: ['leeds', 'york'], value: 11 }],
    });
  });

  it('shows the truth beside the lie', async () => {
    const { stdout } = bluffbox(['audit', 'spot-checks', '--budget', '100']);
    await expect(stdout.replace(/in [\d.]+ s/, 'in … s')).toMatchFileSnapshot(
      'transcripts/audit-spot-checks.txt',
    );
  });

  it('names its assumptions and never says "truthful"', () => {
    const { status, stdout } = bluffbox(['audit', '--budget', '2000']);
    const text = stdout.replaceAll('\n', ' ');
    expect(text).toMatch(
      /None found.*verifier a-posteriori.*notion universal.*would have paid but for the verifier/,
    );
    expect(text).not.toMatch(/truthful/i);
    expect(status).toBe(0);
  });
});

it('allocate gives an exact lottery', () => {
  // Heads: east's 12 alone. Tails: single goods only, so 9 + 6.
  const { expectedWelfare, chances } = bluffbox([
    'allocate',
    'lecture',
    '-m',
    'rand-poly',
    '--json',
  ]).json();
  expect(expectedWelfare).toEqual({ value: 13.5, exact: true });
  expect(chances.map(({ value }) => value)).toEqual([0.5, 0.5, 0.5, 0]);
});

it('thresholds writes an infinite one as text', () => {
  const { thresholds } = bluffbox([
    'thresholds',
    'with-verification',
    '-m',
    'serial-dictatorship',
    '--json',
  ]).json();
  expect(thresholds.map(({ value }) => value)).toEqual([0, 'Infinity']);
});

it('compare --audit that had to skip every rule is not fine', () => {
  expect(bluffbox(['compare', 'lecture', '--audit', '-m', 'knapsack']).status).toBe(4);
});

it('list shows what is built in', () => {
  const { mechanisms, strategies, scenarios } = bluffbox(['list', '--json']).json();
  expect(mechanisms.map(({ name }) => name)).toContain('deferred-acceptance');
  expect(strategies.map(({ name }) => name)).toContain('overbid');
  expect(scenarios.filter(({ summary }) => !summary)).toEqual([]);
});

it.each([
  [['run', 'road-slat'], 'did you mean "road-salt"'],
  [['run', 'missing.yaml'], 'missing.yaml: cannot read it: no such file'],
  [['run', 'demo', '-m', 'gredy'], 'did you mean "greedy"'],
  [['run', 'demo', '-m', 'rand-exp-known'], '--knowledge known'],
  [['run', 'demo', '--inspect', '2'], 'from 0 to 1'],
  [['run', 'demo', '--ban', 'ever'], '"forever" or a number'],
  [['audit', '--bidders', '5..2'], 'lower end first'],
  [['audit', 'demo', '--goods', '3'], '--goods narrows generated markets'],
  [['audit', 'demo', '--max-bids', '1'], 'maxBids is 1'],
  [['rnu'], 'Did you mean run?'],
])('%j is exit 2, with one message', (args, message) => {
  const { status, stdout, stderr } = bluffbox(args);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, '']);
});
