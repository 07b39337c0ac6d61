import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findEquilibria } from '../../src/commands/equilibria/equilibria.js';
import { nfgText } from '../../src/commands/equilibria/nfg.js';
import { planEquilibria } from '../../src/commands/equilibria/plan.js';
import { pageFor } from '../../src/commands/report/page.js';
import { openRecord } from '../../src/commands/report/records.js';
import { toJson } from '../../src/formats/json.js';
import { nfgNumber, writeNfg } from '../../src/formats/nfg.js';
import { equilibria, loadMechanism, loadScenario, run } from '../../src/index.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { PENNIES, auction, pennies } from './support.js';

/** Reads the file as Gambit's grammar has it, and counts its pure equilibria with no tolerance. */
function countEquilibriaIn(nfg: string): number {
  const list = String.raw`\{(?: "[^"\\]+")+ \}`;
  const grammar = String.raw`^NFG 1 R "[^"]*" ${list}\s+\{((?:\s+${list})+) \}\s+"[^"]*"\s+([-\d./\s]+)$`;
  const [, strategies, body] = new RegExp(grammar).exec(nfg)!;
  const sizes = strategies
    .trim()
    .split('\n')
    .map((line) => line.match(/"[^"]*"/g)!.length);
  const number = (text: string) =>
    text
      .split('/')
      .map(Number)
      .reduce((a, b) => a / b);
  const rows = body
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(number));
  expect(rows).toHaveLength(sizes.reduce((a, b) => a * b));
  return rows.filter((row, profile) =>
    sizes.every((size, player) => {
      const step = sizes.slice(0, player).reduce((a, b) => a * b, 1);
      const first = profile - (Math.floor(profile / step) % size) * step;
      return [...Array(size).keys()].every((at) => rows[first + at * step][player] <= row[player]);
    }),
  ).length;
}

describe('a file for Gambit', () => {
  it.each([
    ['optimal', { fine: 1 }],
    ['optimal', { ban: 'forever' }],
    ['rand-poly', { inspect: 0.1, fine: 0.3, ban: 3 }],
    ['random-serial-dictatorship', { mode: 'strong', inspect: 0.3, ban: 1 }],
  ])('has the same equilibria under %s and %o', async (name, verifier) => {
    const game = auction('a:0.3 b:0.2 | a:0.2 | ab:0.1', name, verifier);
    const mechanism = await loadMechanism(name);
    const plan = planEquilibria(game, { mechanism }, { grid: [0.1, 0.2, 0.4], patience: 0.9 });
    const { form, result } = await findEquilibria(plan);
    const count = result.outcomes.reduce((total, outcome) => total + outcome.count, 0);
    expect(count).toBeGreaterThan(0);
    expect(countEquilibriaIn(nfgText(plan, form))).toBe(count);
  });

  it.each([
    [-0, '0'],
    [0.1 + 0.2, '0.3'],
    [-1 / 3, '-1/3'],
    [1 / 6 + 1 / 7, '13/42'],
    [Math.PI, '3.14159265359'],
    [1e21, '1000000000000000000000'],
    [1.5e-7, '0.00000015'],
  ])('writes %d as %s', (value, text) => expect(nfgNumber(value)).toBe(text));

  it('keeps labels plain and distinct', () => {
    const names = ['a  b', 'a\tb', 'Zoë "Z" \\', ' '];
    const players = names.map((name) => ({ name, strategies: ['x'] }));
    expect(writeNfg({ title: 't', comment: '', players, payoff: () => 0 }).split('\n')[0]).toBe(
      `NFG 1 R "t" { "a b" "a b#2" "ZoU+00EB 'Z' U+005C" "#2" }`,
    );
  });
});

describe('the command', () => {
  const market = 'bidder,goods,value\nwide,a+b,3\nleft,a,2\nright,b,2\n';
  const flags = '-m optimal --knowledge known --grid 1,2,3 --fine 1 --ban 0'.split(' ');

  it('writes the game, and the worst equilibrium as a scenario that plays it', async () => {
    const cwd = folderWith({ 'm.csv': market });
    const files = ['--nfg', 'game.nfg', '--save', 'worst.yaml'];
    const { status, stdout } = bluffbox(['equilibria', 'm.csv', ...flags, ...files], { cwd });
    expect(status).toBe(0);
    await expect(stdout.replace(/in\s[\d.]+\ss/, 'in … s')).toMatchFileSnapshot('transcript.txt');
    expect(countEquilibriaIn(readFileSync(join(cwd, 'game.nfg'), 'utf8'))).toBe(9);
    const saved = await loadScenario(join(cwd, 'worst.yaml'));
    expect(await run(saved)).toMatchObject({ welfare: 3, truthfulWelfare: 4 });
  });

  it('refuses --nfg for a game that it cannot solve whole', () => {
    const cwd = folderWith({ 'm.csv': market });
    const more = ['--nfg', 'game.nfg', '--max-profiles', '10'];
    const { status, stderr } = bluffbox(['equilibria', 'm.csv', ...flags, ...more], { cwd });
    expect([status, existsSync(join(cwd, 'game.nfg'))]).toEqual([2, false]);
    expect(stderr).toContain('profiles on the grid number 64, above the limit of 10');
  });
});

it.each([
  ['outcomes', auction('ab:2 | a:1 | b:1', 'greedy'), {}, /price of anarchy<\/dt><dd>∞/, 1],
  ['no outcome', PENNIES, { mechanism: pennies }, /No pure equilibrium/, 1],
  ['a cycle', PENNIES, { mechanism: pennies, dynamics: true }, /<h2>The cycle/, 2],
])('draws a stored result with %s', async (_, game, options, wanted, charts) => {
  const folder = folderWith({ 'result.json': toJson(await equilibria(game, options)) });
  const page = await pageFor(await openRecord(join(folder, 'result.json'), () => {}));
  expect(page).toMatch(wanted);
  expect(page).not.toMatch(/NaN|undefined/);
  expect(page.split('<svg')).toHaveLength(charts + 1);
});

it.each([
  ['equilibria.json', '23 pure equilibria'],
  ['dynamics.json', 'Converged: after 1 move'],
  ['deterrence.json', 'one lie (north: {cluster}: 10) stops paying from a fine of 24'],
])('draws the stored %s', async (name, wanted) => {
  const record = await openRecord(join(ROOT, 'test/fixtures/v1', name), () => {});
  expect(await pageFor(record)).toContain(wanted);
});
