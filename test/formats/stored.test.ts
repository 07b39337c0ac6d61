// Files that version 1 wrote or accepted. Never rewrite them: later releases must open them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { openLogOrText } from '../../src/commands/report/records.js';
import { decodeText } from '../../src/formats/encoding.js';
import { readLog } from '../../src/formats/log/read.js';
import { scenarioFile } from '../../src/formats/scenario/schema.js';
import { Source } from '../../src/formats/source.js';
import { allocate, loadScenario, run } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { fixture, fixturePath, refusal } from './support.js';

const LOG = fixture('v1/log.jsonl');

function roundsIn(bytes: Buffer) {
  const warnings: string[] = [];
  const source = new Source('log', bytes.toString());
  const log = readLog(
    'log',
    () => source.lines(),
    (message) => warnings.push(message),
  );
  return { rounds: [...log.rounds()], warnings };
}

test('the stored scenarios use every key', () => {
  const keys = ['every-key', 'form', 'generator', 'lottery', 'matching', 'terms', 'wants'].flatMap(
    (name) => Object.keys(parse(fixture(`v1/${name}.yaml`))),
  );
  expect(new Set(keys)).toEqual(new Set(Object.keys(scenarioFile.shape)));
});

test('the scenario plays as its expect block says', async () => {
  const result = await run(await loadScenario(fixturePath('v1/every-key.yaml')));
  expect(result).toMatchObject({ failures: [], welfare: 3 * 4 + 2 * 10 });
});

test('the matching market plays as its expect block says', async () => {
  const result = await run(await loadScenario(fixturePath('v1/matching.yaml')));
  expect(result).toMatchObject({ failures: [], welfare: 4 });
});

test('the form binds as the expect block says', async () => {
  expect((await run(await loadScenario(fixturePath('v1/form.yaml')))).failures).toEqual([]);
});

test('minimums, bars, fixed places and filling hold', async () => {
  const { awards } = await allocate(await loadScenario(fixturePath('v1/terms.yaml')));
  expect(awards.map(({ goods }) => goods)).toEqual([['kilns'], ['kilns'], ['maps']]);
});

test('tickets by name fall as the expect block says', async () => {
  const result = await run(await loadScenario(fixturePath('v1/lottery.yaml')));
  expect(result).toMatchObject({ failures: [], welfare: 3 });
});

test('the lie in the witness still pays', async () => {
  const { totals } = await run(await loadScenario(fixturePath('v1/witness.yaml')));
  expect(totals[1]).toMatchObject({ utility: 2, honestUtility: 1, timesCaught: 0 });
});

test('the log opens from a file, with its scenario and rounds', async () => {
  const opened = await openLogOrText(fixturePath('v1/log.jsonl'), (message) =>
    expect.fail(message),
  );
  if (!('log' in opened)) return expect.fail('it was not taken for a log');
  expect(opened.log.scenario).toEqual(await loadScenario(fixturePath('v1/every-key.yaml')));
  const rounds = [...opened.log.rounds()];
  expect(rounds.map(({ welfare }) => welfare)).toEqual([4, 14, 14]);
  expect(rounds[0]!.bidders[0]).toMatchObject({
    caught: true,
    award: { goods: [0, 1], value: 13.5 },
    utility: -2,
  });
});

test('a log cut off anywhere is read as far as it goes', () => {
  const bytes = Buffer.from(LOG.trimEnd());
  const ends = [...bytes.keys()].filter((at) => bytes[at] === 0x0a);
  const isAwkward = (cut: number) =>
    bytes[cut]! >= 0x80 || ends.some((end) => Math.abs(cut - end) < 2);
  for (let cut = 1; cut < bytes.length; cut++) {
    if (cut % 37 !== 0 && !isAwkward(cut)) continue;
    const whole = ends.filter((end) => end <= cut).length - 1;
    const open = () => roundsIn(bytes.subarray(0, cut));
    if (whole < 0) {
      expect(open).toThrow('log:1: the log is cut off within its first line');
      continue;
    }
    const { rounds, warnings } = open();
    expect(rounds).toHaveLength(whole);
    expect(warnings).toEqual([expect.stringContaining(`cut off after round ${whole} of 3`)]);
  }
});

test('so is one that is streamed from its file', async () => {
  const file = join(folderWith({ cut: LOG.slice(0, -50) }), 'cut');
  const opened = await openLogOrText(file, () => {});
  expect('log' in opened && [...opened.log.rounds()]).toHaveLength(2);
});

test('a log that is cut off within a character is still text', async () => {
  const bytes = Buffer.from(`${LOG}{"name":"Zoë`).subarray(0, -1);
  expect(await decodeText(bytes, 'log')).toContain(LOG);
});

test('damage inside a log is an error', async () => {
  const edited = (from: string | RegExp, to: string) => () =>
    roundsIn(Buffer.from(LOG.replace(from, to)));
  expect(edited('{"round":2', '{round')).toThrow('log:3: this line is not valid JSON');
  expect(edited(/\{"round":2.*\n/, '')).toThrow('log:3: expected round 2, not 3');
  expect(edited('"version":1', '"version":2')).toThrow(/version 2.*upgrade/);
  expect(await refusal(LOG)).toContain('this is a log, not a market');
});
