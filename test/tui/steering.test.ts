import { readdirSync } from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { loadScenario, run } from '../../src/index.js';
import { shortName } from '../../src/tui/views/names.js';
import { statechart } from '../../src/tui/views/statechart.js';
import { folderWith } from '../support/cli.js';
import { TRIO, frameOf, pausedSession, type } from './support.js';

const utilities = ({ moment }) => moment.totals.bidders.map(({ utility }) => utility);
const typed = (text) => `${[...text].join(' ')} enter`;
const home = process.cwd();
afterEach(() => process.chdir(home));

describe('what if', () => {
  it.each([
    // In two rounds ann is caught and then sits out, unless the setting lets her keep {a}.
    ['inspect', 'i enter', '0', [12, 0, 8]],
    ['fine', 'i down enter', '5', [-5, 8, 8]],
    ['ban', 'i down down enter', '0', [-4, 0, 8]],
    ['tolerance', 'i down down down enter', '0.5', [12, 0, 8]],
  ])('replays under another %s', async (_, keys, value, totals) => {
    const session = await pausedSession(TRIO);
    await type(session, `right right ${keys} ${typed(value)}`);
    expect(utilities(session)).toEqual(totals);
  });

  it('keeps the run when a value is wrong', async () => {
    const session = await pausedSession(TRIO);
    await type(session, `right i enter ${typed('7')}`);
    expect(session.notice).toMatch(/^inspect must be/);
    expect(frameOf(session)).not.toContain('what if');
  });

  it('changes a strategy, and saves a scenario that plays the same', async () => {
    const session = await pausedSession(TRIO);
    await type(session, 'c c c c p down enter');
    expect(utilities(session)).toEqual([18, 48, 24]);
    process.chdir(folderWith());
    await type(session, 'w');
    const { totals } = await run(await loadScenario(readdirSync('.')[0]));
    expect(totals.map(({ utility }) => utility)).toEqual([18, 48, 24]);
  });
});

describe('the bus', () => {
  it('moves the agents one event at a time, and changes no result', async () => {
    const session = await pausedSession(TRIO);
    const states = () => [0, 1].map((at) => session.statusOf(at).state).join();
    await type(session, '4 .');
    expect(states()).toBe('declaring,declaring');
    await type(session, '.');
    expect(states()).toBe('awaiting-result,declaring');
    expect(frameOf(session)).toMatch(/▸ r1 declared +ann \{a\}: 9.*● awaiting-result/s);
    while (session.playback.round === 0) await type(session, '.');
    expect(states()).toBe('suspended,waiting');
    await type(session, '. . right');
    expect(utilities(session)).toEqual([-2, 8, 8]);
  });

  it('keeps the active state of a large machine in sight', () => {
    const states = ['gathering-evidence', 'testing-the-water', 'raising-the-stakes', 'cashing-in'];
    const status = { state: 'waiting', tactic: { state: 'cashing-in' } };
    const chart = statechart(status, { external: 'con' }, [{ name: 'con', states }], 50);
    const texts = chart.at(-1).map(({ text }) => text);
    expect(texts.join('')).toBe('con:  … ○ raising-the-stakes  ● cashing-in');
  });

  it('filters by type or bidder', async () => {
    const session = await pausedSession(TRIO);
    await type(session, `right right 4 / ${typed('BOB')}`);
    expect(session.events().map(({ type }) => type)).toEqual(['declared', 'declared']);
    await type(session, `left / ${typed('verif')}`);
    expect(frameOf(session)).toMatch(/r1 verified +× ann.*1 event /s);
  });
});

describe('looking', () => {
  const many = Array.from({ length: 30 }, (_, at) => at);
  const WIDE = JSON.stringify({
    goods: many.map((at) => `q${at}`),
    verifier: { ban: 0 },
    bidders: many.map((at) => ({
      name: `b${at}`,
      bids: [{ goods: [`q${at}`], value: at + 1 }],
      strategy: at < 20 ? 'overbid' : 'truthful',
    })),
  });

  it('finds a bidder or a good, the whole name first', async () => {
    const session = await pausedSession(WIDE);
    await type(session, `right / ${typed('b2')} n`);
    expect(session.notice).toBe('2 of 11: b20');
    await type(session, `/ ${typed('q27')}`);
    expect(frameOf(session)).toMatch(/▸q27 b27/);
  });

  it('scrolls to the last catch, and groups by strategy', async () => {
    const session = await pausedSession(WIDE);
    await type(session, 'right [ end g');
    // The truthful ten win 21 to 30.
    expect(frameOf(session)).toMatch(/truthful ×10 +25\.5 +25\.5 +0 .*▸ r1 b19 /s);
  });

  it.each([
    [['Department of Chemistry', 'Department of Computing'], 'Dep…Chemist…,Dep…Computi…'],
    [['student-2026-000417', 'student-2026-000418'], 'stu…7,stu…8'],
  ])('tells %j apart', (names, shown) => {
    expect(names.map((_, at) => shortName(names, at, 12)).join()).toBe(shown);
  });

  it('never gives two names one short form', () => {
    const names = many.flatMap((a) => many.map((b) => `the faculty ${a} and its long unit ${b}`));
    expect(new Set(names.map((_, at) => shortName(names, at, 9))).size).toBe(names.length);
  });
});

describe('several players', () => {
  const DUEL = `
goods: [a]
verifier: {mode: none}
rounds: 2
bidders:
  - {name: ann, bids: [{goods: [a], value: 61}]}
  - {name: bob, bids: [{goods: [a], value: 83}]}
`;

  it('take turns, see no rival’s value, and end on a scoreboard', async () => {
    const session = await pausedSession(DUEL, 0, 1);
    expect(frameOf(session)).toContain('Pass the keyboard to ann');
    await type(session, `space 1 2 tab right space o e ${typed('99')}`);
    expect(frameOf(session)).toMatch(/You are ann · round 1/);
    expect(frameOf(session)).not.toContain('83');
    await type(session, 'enter enter');
    expect(frameOf(session)).not.toMatch(/61|83|99/);
    await type(session, 'space enter space enter space');
    expect(frameOf(session)).toMatch(/You are bob · round 2.*ann +\{a\}: 99/s);
    expect(frameOf(session)).not.toContain('61');
    await type(session, 'enter');
    expect(frameOf(session)).toMatch(/1st +ann +122 +0 +\+122 +2 .*2nd +bob +0 .*bob +\{a\} 83/s);
    await type(session, 'r');
    expect(frameOf(session)).toContain('Pass the keyboard to ann');
  });

  it('a lone player sees other views only once she opens them', async () => {
    const session = await pausedSession(DUEL, 0);
    await type(session, '1');
    expect(frameOf(session)).not.toContain('83');
    await type(session, 'o 1');
    expect(frameOf(session)).toContain('{a} 83');
  });
});
