import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runAudit } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { loadScenario } from '../../src/index.js';
import { digestOf } from '../../src/plugins/fingerprint.js';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';

function copyOfFixtures() {
  const folder = folderWith();
  cpSync(join(ROOT, 'test/fixtures/checkpoints'), folder, { recursive: true });
  return folder;
}

async function resume(folder: string, name: string, rule: string, options: object, version = 1) {
  const notices: string[] = [];
  const audit = prepareAudit(await loadRule(ruleSource(rule)), options);
  const checkpoint = join(folder, `audit-${name}-v${version}.json`);
  const result = await runAudit(audit, {
    checkpoint,
    workers: 1,
    onNotice: (line) => notices.push(line),
  });
  expect(notices).toContainEqual(expect.stringMatching(/^resuming after/));
  return result;
}

test.each([
  ['generated', { budget: 10_000 }, { verdict: 'none-found', liesTried: 10_000 }],
  ['grid', { exhaustive: true }, { verdict: 'none-in-grid', liesTried: 67_332 }],
])('a version 1 checkpoint of a %s audit carries on', async (name, options, expected) => {
  expect(await resume(copyOfFixtures(), name, 'greedy', options)).toMatchObject(expected);
});

test.each([1, 2, 3])(
  'a version %d one of a given market keeps the lies that paid',
  async (version) => {
    const folder = copyOfFixtures();
    const market = await loadScenario(join(folder, 'market.yaml'));
    const { bidders } = await resume(
      folder,
      'market',
      'optimal',
      { market, budget: 15_000 },
      version,
    );
    expect(bidders.map(({ gain }) => gain)).toEqual([4, 0, 2]);
  },
);

test('one of a module carries on, and from then on covers its imports', async () => {
  const folder = copyOfFixtures();
  const again = () => resume(folder, 'module', join(folder, 'rule.mjs'), { budget: 10_000 });
  expect(await again()).toMatchObject({ verdict: 'none-found', liesTried: 10_000 });
  appendFileSync(join(folder, 'first-fit.mjs'), '// edited');
  await expect(again()).rejects.toThrow(/the rule differs/);
});

test('a stored lie that no longer pays is dropped, and hides no lie that does', async () => {
  const folder = copyOfFixtures();
  const file = join(folder, 'audit-market-v1.json');
  const saved = JSON.parse(readFileSync(file, 'utf8'));
  const { leads } = saved.progress.state;
  leads.push({ ...leads[0], bidder: 1, lie: [{ goods: [0], value: 1e-6 }], gain: 99 });
  Object.assign(leads[1], { lie: leads.at(-1).lie, gain: 99 });
  writeFileSync(
    file,
    JSON.stringify({ ...saved, checksum: digestOf(JSON.stringify(saved.progress)) }),
  );
  const market = await loadScenario(join(folder, 'market.yaml'));
  const { bidders } = await resume(folder, 'market', 'optimal', { market, budget: 15_000 });
  expect(bidders.map(({ gain }) => gain)).toEqual([4, 0, 2]);
});

test('a version 3 checkpoint carries on, once its answers have been checked', async () => {
  const folder = copyOfFixtures();
  const result = await resume(folder, 'generated', 'greedy', { budget: 10_000 }, 3);
  expect(result).toMatchObject({ verdict: 'none-found', liesTried: 10_000 });
});

function resumeReleased(name: string, line: string, cwd = copyOfFixtures()) {
  const more = ['--checkpoint', `${name}-v2.json`, '--workers', '1', '--json'];
  const { stderr, json } = bluffbox([...line.split(' '), ...more], { cwd });
  expect(stderr).toMatch(/resuming after .* cannot be checked against the rule/);
  return { stderr, result: json() };
}

// Each was begun by 0.2.0. The figures are those with which it ends an unbroken run.
test.each([
  [
    'table',
    'shop.csv --budget 30000',
    13,
    { verifier: { mode: 'a-posteriori' } },
    { verdict: 'none-found', liesTried: 30_000 },
  ],
  [
    'priorities',
    'pupils.csv --priority grade:high',
    124,
    { mechanism: 'greedy', notion: 'universal' },
    { verdict: 'manipulable', liesTried: 56 },
  ],
  [
    'lottery',
    'pupils.csv -m random-serial-dictatorship --budget 2000',
    3,
    { notion: 'universal' },
    { verdict: 'none-found', liesTried: 56 },
  ],
  ['generated', '-m greedy --budget 40000', 1, {}, { verdict: 'none-found', liesTried: 40_000 }],
  [
    'rankings',
    '-m serial-dictatorship --declarations rankings --budget 20000',
    1,
    { verifier: { mode: 'a-posteriori' } },
    { liesTried: 20_000 },
  ],
  [
    'rivals',
    'pupils.csv --priority grade:high -m boston --rivals resampled --budget 400',
    1,
    {},
    { liesTried: 56 },
  ],
])('a checkpoint of 0.2.0 ends as it would have: %s', (name, line, shards, settings, figures) => {
  const { stderr, result } = resumeReleased(`audit-${name}`, `audit ${line}`);
  expect(stderr).toContain(`resuming after ${shards} shard`);
  expect(result).toMatchObject({ settings, ...figures });
});

test('it keeps its settings in later sittings, and yields to none that the user names', () => {
  const [cwd, line] = [copyOfFixtures(), 'audit pupils.csv --priority grade:high'];
  resumeReleased('audit-priorities', line, cwd);
  expect(resumeReleased('audit-priorities', line, cwd).result.settings.mechanism).toBe('greedy');
  const other = `${line} --notion expectation --checkpoint audit-priorities-v2.json`;
  expect(bluffbox(other.split(' '), { cwd }).stderr).toContain('the notion differs');
});

test('lies that 0.2.0 ruled out for fear of a rare inspection are tried again', () => {
  const { result } = resumeReleased('audit-rare', 'audit rare.yaml --inspect 0.01 --budget 500');
  expect(result).toMatchObject({ verdict: 'manipulable', liesTried: 500 });
});

test('a sweep of 0.2.0 carries on', () => {
  const { result } = resumeReleased(
    'sweep',
    'compare --generator uniform --seeds 300 -m greedy,optimal',
  );
  expect(result.sweeps[0].seeds).toBe(300);
});
