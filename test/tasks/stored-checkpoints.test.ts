import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/index.js';
import { digestOf } from '../../src/plugins/fingerprint.js';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { runAudit } from '../../src/tasks/audit/audit.js';
import { prepareAudit } from '../../src/tasks/audit/plan.js';
import { ROOT, folderWith } from '../support/cli.js';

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

test.each([1, 2])(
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
