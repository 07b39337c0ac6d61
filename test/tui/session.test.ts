import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { playScenario } from '../../src/commands/run/run.js';
import { linesOfFile } from '../../src/formats/log/lines.js';
import { readLog } from '../../src/formats/log/read.js';
import { Random } from '../../src/market/chance/random.js';
import { press } from '../../src/tui/keys.js';
import { Session } from '../../src/tui/model/session.js';
import { ROOT, folderWith } from '../support/cli.js';
import { TRIO, frameOf, pausedSession, showOf, type } from './support.js';

const utilities = ({ moment }: Session) => moment.totals.bidders.map(({ utility }) => utility);

describe('time', () => {
  it('gives the results of a headless run, however it is paused, stepped and sped up', async () => {
    const demo = readFileSync(join(ROOT, 'scenarios/demo.yaml'), 'utf8');
    const show = await showOf(demo);
    const headless = await playScenario(show.scenario, show.mechanism!);
    const session = new Session(show);
    const random = new Random(1, 'keys');
    const keys = ['space', '+', '-', 'left', 'right', 'c', 'C', 'tab', 'down', 's'];
    for (let now = 0; !session.playback.isAtEnd; now += random.below(400)) {
      await press(session, random.pick(keys));
      // A few events at a time, so that keys fall in the middle of rounds.
      for (let events = random.below(60); events > 0; events--) session.playback.work(now);
    }
    expect(session.moment.totals).toEqual(headless.totals);
  });

  it('plays rounds at the chosen speed', async () => {
    const { playback } = new Session(await showOf(TRIO), { speed: 4 });
    for (let now = 0; now < 1000; now += 10) while (playback.work(now));
    expect(playback.round).toBe(4);
  });

  it('steps, jumps between catches and restarts', async () => {
    const session = await pausedSession(TRIO);
    const rounds = [];
    for (const key of 'c c left C C c c c right r left'.split(' ')) {
      await type(session, key);
      rounds.push(session.playback.round);
    }
    // ann is caught in every odd round, and sits out every even one.
    expect(rounds).toEqual([1, 3, 2, 1, 1, 3, 5, 6, 6, 0, 0]);
  });

  it('keeps a bounded history, with totals for the whole run', async () => {
    const session = await pausedSession(TRIO.replace('rounds: 6', 'rounds: 1200'));
    session.playback.seek(1200);
    await type(session, '1');
    expect(utilities(session)).toEqual([-1200, 4800, 4800]);
    expect([session.moment.catches.length, session.moment.catchCount]).toEqual([100, 600]);
    session.playback.seek(0);
    await type(session, 'left');
    expect(session.playback.round).toBe(200);
    expect(frameOf(session)).toContain('Only the last 1000 rounds are kept');
  });
});

describe('a log', () => {
  async function replayOf(cut: (text: string) => string) {
    const { scenario, mechanism } = await showOf(TRIO);
    const file = join(folderWith(), 'run.jsonl');
    await playScenario(scenario, mechanism!, { log: file });
    writeFileSync(file, cut(readFileSync(file, 'utf8')));
    const log = readLog(
      file,
      () => linesOfFile(file),
      () => {},
    );
    return new Session({ scenario: log.scenario, log, strategies: [] }, { paused: true });
  }

  it('shows what the live run shows', async () => {
    const sessions = [await replayOf((text) => text), await pausedSession(TRIO)];
    for (const keys of ['c c', '2', '3 end', '1 v', 'v v']) {
      for (const session of sessions) await type(session, keys);
      const [replayed, live] = sessions.map((each) => frameOf(each).replace('replay · ', ''));
      expect(replayed).toBe(live);
    }
  });

  it('plays as far as it goes when cut off within a line', async () => {
    const session = await replayOf((text) => text.slice(0, -40));
    await type(session, 'c c c c');
    expect(frameOf(session)).toContain('cut off  round 5/6');
  });
});

describe('what if', () => {
  it('replays the same rounds with the verifier off, and comes back', async () => {
    const session = await pausedSession(TRIO);
    await type(session, 'right right v');
    expect(utilities(session)).toEqual([12, 0, 8]);
    expect(session.notice).toBe(
      'Before (greedy, a-posteriori): welfare 16, 1 catch, lying paid for 0.',
    );
    await type(session, 'v v');
    expect(utilities(session)).toEqual([-2, 8, 8]);
  });

  it('switches to a mechanism that needs the solver', async () => {
    const session = await pausedSession(TRIO);
    await type(session, 'right m');
    while (!frameOf(session).includes('▸ optimal')) await type(session, 'down');
    await type(session, 'enter');
    // 4.5 + 8 beats 9, so ann wins {b}, which she overstated too, and bob gets {a}.
    expect(utilities(session)).toEqual([-2, 8, 4]);
    expect(frameOf(session)).toContain('what if · optimal');
  });
});

describe('play', () => {
  const PAIR = `
goods: [a, b]
rounds: 9
bidders:
  - {name: ann, bids: [{goods: [a], value: 6}, {goods: [b], value: 3}]}
  - {name: bob, bids: [{goods: [a], value: 5}]}
`;
  const declared = ({ moment }: Session) =>
    moment.record!.bidders[0]!.declared.map(({ goods, value }) => `${goods}:${value}`).join(' ');

  it('declares what was edited, and replays it in a what-if', async () => {
    const session = await pausedSession(TRIO, 0);
    await type(session, 'enter e 9 9 backspace . 5 enter down x enter');
    expect(declared(session)).toBe('0:9.5');
    expect(frameOf(session)).toContain('Caught: you declared 9.5 for {a}, worth 6.');
    await type(session, 't v');
    expect(utilities(session)[0]).toBe(3 + 6);
    expect(frameOf(session)).toContain('You beat the truth by 3.');
    await type(session, 'g down space enter enter');
    expect(declared(session)).toBe('0:6 1,2:3');
  });

  it('applies keys that are typed ahead of the work to the rounds they were meant for', async () => {
    const session = await pausedSession(PAIR, 0);
    for (const key of ['-', 'enter', 'enter', 't']) await press(session, key);
    await type(session, 'enter');
    const lied = session.recent(9).map(({ record }) => record!.bidders[0]!.lied);
    expect(lied).toEqual([true, true, false]);
  });

  it('finds the lie that pays under optimal, and none under greedy', async () => {
    // Truthfully she gets {b}, since 3 + 5 beats 6. Hiding {b} wins her {a}.
    const session = await pausedSession(`mechanism: optimal${PAIR}`, 0);
    await type(session, 'b');
    expect(session.notice).toBe('Against truthful rivals, this lie expects 6, and the truth 3.');
    await type(session, 'enter');
    expect(session.moment.record!.bidders[0]).toMatchObject({ utility: 6, honestUtility: 3 });
    const greedy = await pausedSession(TRIO, 0);
    await type(greedy, 'enter b');
    expect(greedy.notice).toMatch(/^None of [\d,]+ lies pays against round 1’s declarations/);
  });

  it.each([
    ['', 'a space down space enter', 'at most 2 bids'],
    ['', 'e . . enter', 'A value is a number'],
    ['', 'g space enter', 'at least one good'],
    ['', 'g space down space enter', 'in your list already'],
    ['knowledge: known', 'g', 'only values can change'],
  ])('refuses an edit that is not allowed: %s %s', async (setting, keys, reason) => {
    const session = await pausedSession(setting + PAIR, 0);
    await type(session, keys);
    expect(session.notice).toContain(reason);
    await type(session, 'enter');
    expect(declared(session)).toBe('0:6 1:3');
  });

  it('reorders a ranking', async () => {
    const market = `declarations: rankings\nverifier: {mode: none}${PAIR.replace('value: 5', 'value: 6')}`;
    const session = await pausedSession(market, 0);
    await type(session, '- enter');
    expect(declared(session)).toBe('1:6 0:3');
    await type(session, 'up x enter');
    expect(declared(session)).toBe('0:6');
    await type(session, 'x enter');
    expect(declared(session)).toBe('0:6 1:3');
  });
});
