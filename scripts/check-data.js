// Checks the built package against real CATS files, PrefLib files and tables, which are not part of the project.
// The folder holds them and expected.csv; docs/formats.md describes it.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'csv-parse/sync';
import { allocate, audit, loadMechanism, loadScenario } from '../dist/index.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TOLERANCE = 1e-6;
const GLASGOW = 'preflib/00038-00000001.soi';
const GLASGOW_GAINERS = ['voter-7', 'voter-25', 'voter-26', 'voter-27'];
// By separate code.
const GLASGOW_RANKS = {
  boston: [20, 6, 5, 2, 1],
  'deferred-acceptance': [17, 9, 6, 2, 0],
  'top-trading-cycles': [17, 9, 6, 2, 0],
};
// A process answers far more slowly than a module, and short rankings are tried first.
const PYTHON_BUDGET = '3500';
// From the allocation/ folder. The optima are by SciPy's milp, and the profiles by separate code.
const ALLOCATIONS = [
  {
    file: 'matching-students.csv',
    sideFiles: { supply: 'matching-projects.csv', groups: 'matching-supervisors.csv' },
    priority: 'rank',
    rule: 'deferred-acceptance',
    expected: { bidders: 100, optimum: 2067, rankProfile: [46, 25, 5, 6, 7, 0, 2, 0, 1, 1] },
  },
  {
    file: 'morey-students.txt',
    sideFiles: { supply: 'morey-projects.txt', groups: 'morey-lecturers.txt' },
    rule: 'serial-dictatorship',
    expected: { bidders: 100, optimum: 461, rankProfile: [78, 6, 5, 1, 2] },
  },
];

const folder = process.argv[2];
if (!folder || !existsSync(join(folder, 'expected.csv'))) {
  console.error('usage: node scripts/check-data.js <a folder with expected.csv>');
  process.exit(2);
}

/** Each check gives a list of faults. */
async function check(title, faultsOf) {
  const start = performance.now();
  const faults = await faultsOf().catch((error) => [error.message]);
  const seconds = ((performance.now() - start) / 1000).toFixed(1).padStart(5);
  console.log(`${faults.length > 0 ? 'FAIL' : 'ok  '} ${seconds} s  ${title}`);
  for (const fault of faults) console.log(`     ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

async function figureOf(column, scenario) {
  if (column === 'bidders') return scenario.bidders.length;
  const mechanism = await loadMechanism(column === 'optimum' ? 'optimal' : column);
  return (await allocate(scenario, { mechanism })).expectedWelfare.value;
}

async function faultsInRow({ file, supply, ...figures }) {
  const scenario = await loadScenario(join(folder, file), { supply: Number(supply) });
  const faults = [];
  for (const [column, expected] of Object.entries(figures)) {
    if (column === 'optimum' && expected === '') continue;
    const actual = await figureOf(column, scenario);
    const agrees = Math.abs(actual - Number(expected)) <= TOLERANCE * Number(expected);
    if (!agrees) faults.push(`${column}: expected ${expected}, got ${actual}`);
  }
  return faults;
}

async function faultsInOldFile(name, rows) {
  const row = rows.find(({ file }) => file === `preflib/${name}`);
  if (!row) return ['its namesake has no row in expected.csv'];
  const file = `preflib-old/${name}`;
  const [old, current] = await Promise.all(
    [file, row.file].map((each) => loadScenario(join(folder, each))),
  );
  const differing = ['goodNames', 'bidders', 'scores', 'declarations', 'verifier']
    .filter((key) => !isDeepStrictEqual(old[key], current[key]))
    .map((key) => `it differs from its namesake in ${key}`);
  return [...differing, ...(await faultsInRow({ ...row, file }))];
}

async function faultsInGlasgow(...flags) {
  const command = ['dist/bin/bluffbox.js', 'audit', resolve(folder, GLASGOW), '--json', ...flags];
  const options = { cwd: ROOT, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, command, options);
  if (status !== 1) return [`expected exit status 1, got ${status}: ${stderr}`];
  const gainers = JSON.parse(stdout).bidders.flatMap(({ name, gain }) => (gain > 0 ? name : []));
  return isDeepStrictEqual(gainers, GLASGOW_GAINERS) ? [] : [`these gain: ${gainers.join(', ')}`];
}

/** The optima are by SciPy's milp. */
async function faultsInAriel() {
  const faults = [];
  for (const [supply, expected] of [
    [undefined, 21_942],
    [4, 15_511],
  ]) {
    const scenario = await loadScenario(join(folder, 'allocation/fairpyx-ariel.json'), { supply });
    const optimum = await figureOf('optimum', scenario);
    if (optimum !== expected) faults.push(`optimum: expected ${expected}, not ${optimum}`);
  }
  return faults;
}

async function faultsInAllocation({ file, sideFiles, priority, rule, expected }) {
  const path = (name) => join(folder, 'allocation', name);
  const options = { supply: path(sideFiles.supply), groups: path(sideFiles.groups), priority };
  const scenario = await loadScenario(path(file), options);
  const { rankProfile } = await allocate(scenario, { mechanism: await loadMechanism(rule) });
  const actual = {
    bidders: await figureOf('bidders', scenario),
    optimum: await figureOf('optimum', scenario),
    rankProfile: rankProfile.slice(0, rankProfile.findLastIndex(Boolean) + 1),
  };
  return Object.keys(expected)
    .filter((key) => !isDeepStrictEqual(actual[key], expected[key]))
    .map((key) => `${key}: expected ${expected[key]}, got ${actual[key]}`);
}

async function faultsInGlasgowRanks() {
  const scenario = await loadScenario(join(folder, GLASGOW));
  const faults = [];
  for (const [rule, expected] of Object.entries(GLASGOW_RANKS)) {
    const { rankProfile } = await allocate(scenario, { mechanism: await loadMechanism(rule) });
    if (!isDeepStrictEqual(rankProfile, expected)) faults.push(`${rule}: got ${rankProfile}`);
  }
  return faults;
}

async function faultsAmongUnknownRivals() {
  const market = await loadScenario(join(folder, GLASGOW));
  const faults = [];
  for (const [rule, expected] of [
    ['boston', 'manipulable'],
    ['deferred-acceptance', 'none-found'],
  ]) {
    const { verdict } = await audit(await loadMechanism(rule), { market, rivals: 'resampled' });
    if (verdict !== expected) faults.push(`${rule}: expected ${expected}, got ${verdict}`);
  }
  return faults;
}

const rows = parse(readFileSync(join(folder, 'expected.csv')), { columns: true });
for (const row of rows) await check(row.file, () => faultsInRow(row));
for (const name of readdirSync(join(folder, 'preflib-old')).sort()) {
  if (!/\.([st]o[ci]|cat)$/.test(name)) continue;
  await check(`preflib-old/${name}`, () => faultsInOldFile(name, rows));
}
for (const each of ALLOCATIONS)
  await check(`allocation/${each.file}`, () => faultsInAllocation(each));
await check('allocation/fairpyx-ariel.json', faultsInAriel);
await check('the rank profiles of Glasgow', faultsInGlasgowRanks);
await check('Glasgow, with the rivals resampled', faultsAmongUnknownRivals);
await check('the Glasgow audit of greedy', () => faultsInGlasgow('--mechanism', 'greedy'));
await check('the Glasgow audit of a greedy in Python', () =>
  faultsInGlasgow('--mechanism-command', 'python3 examples/rule.py', '--budget', PYTHON_BUDGET),
);
