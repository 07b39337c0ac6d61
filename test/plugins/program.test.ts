import { execSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { audit, parseScenario } from '../../src/index.js';
import { withPaths } from '../../src/plugins/program/command.js';
import { bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import { eventually, expectNoProcessLeft, faultFiles, wordsIn } from './support.js';

// Under Boston, Bo loses kilns to Ana, and by then Cy has maps. She gains by putting maps first.
const TABLE = 'name,1st choice,2nd choice\r\nAna,kilns,\r\nBo,kilns,maps\r\nCy,maps,\r\n';
const BOSTON = `
echo "$1 $(ls -ld "\${1%/*}" | cut -c1-10) $(cksum < "$1" | tr ' ' -)" >> calls
tr -d '\\r' < "$1" | awk -F, 'NR > 1 { row[NR] = $0 } END {
  for (c = 2; c <= 3; c++) for (r = 2; r <= NR; r++) {
    split(row[r], f)
    if (f[c] != "" && !(r in has) && !(f[c] in taken)) { has[r]; taken[f[c]]; print f[1] "," f[c] }
  } }'`;
const PROGRAM = ['--mechanism-program', 'sh boston.sh {input} > {output}'];
const HANGS = 'echo $$ >> pids; echo {input} >> calls; sleep 300 & echo $! >> pids; wait';

const owner = () => folderWith({ 'their list.csv': TABLE, 'boston.sh': BOSTON });
const callsIn = (cwd) =>
  readFileSync(join(cwd, 'calls'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
const expectGone = (path) => expect(() => readdirSync(join(path, '..'))).toThrow(/ENOENT/);

describe('an owner’s program', () => {
  it('is convicted on private copies, and the saved files show the lie without us', () => {
    const cwd = owner();
    const args = ['audit', 'their list.csv', ...PROGRAM, '--json', '--save', 'my lie.yaml'];
    const { status, json, stderr } = bluffbox(args, { cwd });
    expect([status, json().gainers, json().witness.bidder]).toEqual([1, 1, 'Bo']);
    const calls = callsIn(cwd);
    expect(json().calls).toBe(calls.length);
    for (const [path, mode] of calls) {
      expect(mode).toBe('drwx------');
      expectGone(path);
    }
    for (const file of ['their list.csv', 'my lie-true.csv'])
      expect(readFileSync(join(cwd, file), 'utf8')).toBe(TABLE);
    for (const command of stderr.match(/sh boston.sh .*/g)) execSync(command, { cwd });
    const result = (which) => readFileSync(join(cwd, `my lie-${which}-result.csv`), 'utf8');
    expect([result('true'), result('false')]).toEqual([
      'Ana,kilns\nCy,maps\n',
      'Ana,kilns\nBo,maps\n',
    ]);
  });

  it('may hand out leftovers, which are worth to her what they truly are', () => {
    // Bo gets kilns only by leaving it off her list.
    const spiteful = 'if grep -q ^Bo.*kilns {input}; then echo Ana,maps; else echo Bo,kilns; fi';
    const args = ['audit', 'their list.csv', '--mechanism-program', spiteful, '--json'];
    const { gainers, witness } = bluffbox(args, { cwd: owner() }).json();
    expect([gainers, witness.bidder, witness.gain]).toEqual([1, 'Bo', 2]);
  });

  it('may print its allocation, and is compared with the built-in rules', () => {
    const args = ['compare', 'their list.csv', '--mechanism-program', 'sh boston.sh "{input}"'];
    const { json } = bluffbox([...args, '-m', 'boston', '--json'], { cwd: owner() });
    const welfare = json().markets[0].mechanisms.map(
      ({ expectedWelfare }) => expectedWelfare.value,
    );
    expect(welfare).toEqual([4, 4]);
  });

  it.each([
    ['echo oh no >&2; exit 3 # {input}', /\| oh no\n.*exited with status 3/],
    ['echo Done # {input}', /cannot be read: stdout:1: it names no bidder/],
    ['true {input} {output}', /wrote no file at \{output\}/],
    ['echo Ana,kilns; echo Bo,kilns # {input}', /oversold "kilns"/],
    ['echo Ana,maps; echo Ana,kilns # {input}', /gave "Ana" "maps" and "kilns"; .*--wants/],
    [HANGS, /hung: it timed out after 0.5 s/],
  ])('is exit 2, with its input kept, for %s', async (command, reason) => {
    const cwd = owner();
    const args = ['allocate', 'their list.csv', '--mechanism-program', command];
    const limit = command === HANGS ? ['--rule-timeout', '0.5'] : [];
    const { status, stderr } = bluffbox([...args, ...limit], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
    expect(readFileSync(join(cwd, faultFiles(cwd)[0]), 'utf8')).toBe(TABLE);
    if (command === HANGS) await expectNoProcessLeft(cwd);
  });

  it('is ended, and its copy removed, when we are killed', async () => {
    const cwd = owner();
    const { child } = startBluffbox(['allocate', 'their list.csv', '--mechanism-program', HANGS], {
      cwd,
    });
    await eventually(() => expect(wordsIn(cwd, 'pids')).toHaveLength(2));
    child.kill('SIGKILL');
    await expectNoProcessLeft(cwd);
    await eventually(() => expectGone(wordsIn(cwd, 'calls')[0]));
  });

  it.each(['printf %s {input}', 'printf %s "{input}"', "printf %s '{input}'"])(
    'gets any path as it is in %s',
    (command) => {
      const input = `/a b/it's "$HOME" \`x\` \\;`;
      expect(execSync(withPaths(command, { input, output: '' })).toString()).toBe(input);
    },
  );
});

describe('a nondeterministic rule', () => {
  /** Its chance comes from state that the coins do not reach. */
  function shuffling(rounds: (bids) => number[][]) {
    let state = 1;
    const next = () => (state = (state * 48_271) % 2_147_483_647);
    return {
      name: 'shuffles',
      nondeterministic: true,
      allocate({ bids, supply }) {
        const [left, awards] = [[...supply], bids.map(() => null)];
        const order = bids.map((_, at) => [next(), at]).sort(([a], [b]) => a - b);
        for (const places of rounds(bids))
          for (const [, at] of order) {
            const won = places.find((place) => left[bids[at][place]?.goods[0]] > 0);
            if (awards[at] === null && won !== undefined)
              left[bids[at][(awards[at] = won)].goods[0]]--;
          }
        return awards;
      },
    };
  }
  // Under Boston, each of the first four has a quarter of kilns, or half of maps by lying.
  const CROWD =
    'name,1st choice,2nd choice\nA,kilns,maps\nB,kilns,maps\nC,kilns,maps\nD,kilns,maps\nE,maps,\n';
  const scores = [10, 9];

  it('is not accused if it is truthful on average', async () => {
    const market = await parseScenario(CROWD, { scores });
    const result = await audit(
      shuffling(() => [[0, 1]]),
      { market, budget: 200 },
    );
    expect(result).toMatchObject({ verdict: 'none-found', settings: { notion: 'expectation' } });
  });

  it('is convicted on samples, and its witness expects no exact figure', async () => {
    const market = await parseScenario(CROWD, { scores });
    const { witness } = await audit(
      shuffling(() => [[0], [1]]),
      { market, budget: 60 },
    );
    expect(witness.lie[0].goods).toEqual(['maps']);
    expect(witness.gain).toBeGreaterThan(1);
    expect(witness.scenario.expect?.utility).toBeUndefined();
  });

  it('resumes a checkpoint, though its answers differ', () => {
    const cwd = folderWith({
      'crowd.csv': CROWD,
      'rule.mjs': `export default { allocate({ bids }) {
        const lucky = Math.floor(Math.random() * bids.length);
        return bids.map((own, at) => (at === lucky && own.length > 0 ? 0 : null));
      } };`,
    });
    const args = [
      'audit',
      'crowd.csv',
      '-m',
      'rule.mjs',
      '--nondeterministic',
      '--checkpoint',
      'c.json',
    ];
    expect(bluffbox(args, { cwd }).status).toBe(0);
    expect(bluffbox(args, { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/resuming/),
    });
  });

  it('is named as the likely cause when a rule changes its answer', async () => {
    const market = await parseScenario(CROWD);
    const rule = { ...shuffling(() => [[0, 1]]), nondeterministic: false };
    await expect(audit(rule, { market })).rejects.toThrow(/add --nondeterministic/);
  });
});

it('hints at --kind only for a rule that fails on auctions and runs on rankings', async () => {
  const failing = (fails) => ({
    name: 'mine',
    allocate({ bids }) {
      if (fails(bids.flat())) throw new Error('no');
      return bids.map(() => null);
    },
  });
  const hasBundle = (bids) => bids.some(({ goods }) => goods.length > 1);
  await expect(audit(failing(hasBundle))).rejects.toThrow(/add --kind matching/);
  await expect(audit(failing(() => true))).rejects.toThrow(/threw an error: no$/);
});
