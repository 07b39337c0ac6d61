import { renderToString } from 'ink';
import stringWidth from 'string-width';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { count, noFindings } from '../../src/audit/findings.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { areaChart } from '../../src/tui/draw/charts.js';
import { fitted } from '../../src/tui/draw/figures.js';
import { KEYS } from '../../src/tui/keys.js';
import { keysIn } from '../../src/tui/terminal/keyboard.js';
import { auditView } from '../../src/tui/views/audit.js';
import { HELP_COLUMNS } from '../../src/tui/views/dialogs.js';
import { screenOf } from '../../src/tui/views/screen.js';
import { TRIO, drawn, frameOf, pausedSession, type, withoutColour } from './support.js';

describe('exact frames of the hand-worked market', () => {
  it.each([
    ['overview', 'right right right'],
    ['bidder', 'right right right enter'],
    ['round', 'right 3 end'],
  ])('%s', async (name, keys) => {
    const session = await pausedSession(TRIO);
    await type(session, keys);
    await expect(frameOf(session)).toMatchFileSnapshot(`transcripts/${name}.txt`);
  });

  it('play', async () => {
    const session = await pausedSession(TRIO, 0);
    await type(session, 'enter + + + enter');
    await expect(frameOf(session)).toMatchFileSnapshot('transcripts/play.txt');
  });
});

const AWKWARD = JSON.stringify({
  name: '市場\u001b[2J',
  goods: { 東京: 2, 'é\u0007👩‍👩‍👧': 1, ['long'.repeat(20)]: 1 },
  verifier: { ban: 0 },
  rounds: 9,
  bidders: ['北海道の大きな会社の名前', 'red\u001b[31m\n', 'e\u0301🙂', 'x'.repeat(90)].map(
    (name, at) => ({
      name,
      strategy: at === 0 ? 'learner' : 'overbid',
      bids: [
        { goods: ['東京', 'long'.repeat(20)], value: 1.23456789e200 / (at + 1) },
        { goods: ['é\u0007👩‍👩‍👧'], value: 1.23456789e-200 * (at + 1) },
      ],
    }),
  ),
});

it.each([
  [80, 24],
  [121, 33],
  [160, 48],
])('fills %ix%i exactly, whatever the names and values', async (width, height) => {
  const session = await pausedSession(AWKWARD, 1);
  const tour = [
    '1',
    'o',
    '2',
    'right right right',
    '1 home 2',
    '3 end',
    '4 a',
    'esc 5 . .',
    '6',
    '1 g ]',
    '] i',
    'enter',
    'esc m',
    'enter',
    '?',
  ];
  for (const keys of tour) {
    await type(session, keys);
    const draw = () => renderToString(screenOf(session, { width, height }), { columns: width });
    const rows = withoutColour(draw).split('\n');
    expect(rows).toHaveLength(height);
    expect(rows.join('')).not.toMatch(/\p{Cc}/u);
    for (const row of rows.filter((each) => /^[╭│╰]/.test(each))) {
      expect(row).toMatch(/[╮│╯]$/);
      expect(stringWidth(row), row).toBe(width);
    }
  }
});

it('adds nothing but style when colour is on', async () => {
  const session = await pausedSession(TRIO);
  await type(session, 'right right right');
  vi.stubEnv('NO_COLOR', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const coloured = drawn(screenOf(session, { width: 80, height: 24 }));
  expect(coloured).toContain('\x1b[31m');
  // eslint-disable-next-line no-control-regex
  expect(coloured.replace(/\x1b\[\d+m/g, '')).toBe(frameOf(session));
});

it('says when the window is too small', async () => {
  const frame = frameOf(await pausedSession(TRIO), 79);
  expect(frame).toContain('too small: 79x24');
});

it('scrolls and sorts 400 bidders', async () => {
  const bidders = Array.from({ length: 400 }, (_, at) => ({
    name: `b${at}`,
    bids: [{ goods: ['g'], value: at === 250 ? 1000 : at + 1 }],
  }));
  const session = await pausedSession(JSON.stringify({ goods: ['g'], bidders }));
  await type(session, 'right end pgup');
  expect(frameOf(session)).toMatch(/▸ b389 .*390\/400/s);
  await type(session, 's s s');
  expect(frameOf(session)).toMatch(/▸ b250 +truthful +1000 +1000.*by utility 1\/400/s);
});

it('shows a learner’s weights', async () => {
  const session = await pausedSession(TRIO.replace('{name: overbid, factor: 1.5}', 'learner'));
  await type(session, 'right enter');
  const weights = session.moment.record!.agents[0]!.tactic!.weights!;
  const top = Math.round(100 * Math.max(...weights.map(({ weight }) => weight)));
  expect(frameOf(session)).toMatch(new RegExp(`● exploring.*Weights.* ${top}% `, 's'));
});

it('shows a round’s coins and prices one step at a time', async () => {
  const session = await pausedSession(`mechanism: price-update${TRIO}`);
  // μ = 16 and m = 3, so prices start at 16/12 and rise twelvefold.
  await type(session, '3');
  expect(frameOf(session)).toMatch(/ a +1\.3333 -/);
  expect(frameOf(session)).not.toContain('wins');
  await type(session, 'down down');
  expect(frameOf(session)).toMatch(/▸ a +16 ann/);
  const random = await pausedSession(`mechanism: rand-poly${TRIO}`);
  await type(random, '3');
  expect(frameOf(random)).toContain('▸ ○ The coin');
});

it('lists every key in the help at the smallest size, and binds none twice', async () => {
  const session = await pausedSession(TRIO);
  await type(session, '?');
  const [frame, bindings] = [frameOf(session), Object.values(KEYS).flat()];
  for (const { label, help } of HELP_COLUMNS.flat().flatMap((group) => KEYS[group]))
    expect(frame).toContain(label.padEnd(10) + help);
  const uses = bindings.flatMap(({ on, keys }) =>
    on.flatMap((focus) => Object.keys(keys).map((key) => `${focus} ${key}`)),
  );
  expect(new Set(uses).size).toBe(uses.length);
});

it('tells apart keys that arrive together', () => {
  expect(keysIn('j\x1b[A\x1bOB \x1b[6~\x1b[1;5Pq\x1b').join()).toBe(
    'j,up,down,space,pgdn,\x1b[1;5P,q,esc',
  );
});

it('draws gains above the axis and losses below, on one scale', () => {
  const lines = areaChart([4, 1, 0, -2, -1], { width: 14, height: 4 }, 'honest');
  expect(lines.map((spans) => spans.map(({ text }) => text).join(''))).toEqual([
    '     +4 ┤█    ',
    '        │█▄   ',
    ' honest ┼─────',
    '     -2 ┤   █▀',
  ]);
});

it('rounds a long number, and never cuts it', () => {
  const figures = [1234567, 123456789, -1234.5678, 1.5e-200].map((value) => fitted(value));
  expect(figures).toEqual(['1234567', '1.23e+8', '-1234.6', '1e-200']);
});

it('counts an audit’s lies by kind', async () => {
  const audit = prepareAudit({ mechanism: await loadBuiltIn('greedy') }, {});
  const findings = noFindings();
  for (const fate of ['harmless', 'caught', 'deterred'] as const) count(findings, 'overbid', fate);
  count(findings, 'hide', 'paid');
  const progress = { findings, seconds: 2, share: 0.5, secondsLeft: 2 };
  const frame = withoutColour(() =>
    drawn(auditView(audit, { ...progress, phase: 'searching' }, 80)),
  );
  expect(frame).toMatch(/4 lies · 2\/s.*50%.*hide +1 +0 +0 +1 .*overbid +3 +1 +2 +0 /s);
  expect(frame).toMatch(/all +4 +1 +2 +1 .*2\.0 s left/s);
});
