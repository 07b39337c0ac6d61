import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { audit, loadMechanism, parseScenario, prove } from '../../src/index.js';
import { guarded, loadRule } from '../../src/plugins/rule.js';
import { explanationText } from '../../src/report/explanation.js';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { explainedIf } from '../../src/tasks/explain/explain.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { planted } from './planted.js';

const KEENEST_FIRST = `export default {
  allocate({ supply, bids }: { supply: number[]; bids: any[][] }) {
    const stock = [...supply];
    const awards = bids.map(() => null);
    const keenness = (bidder: number): number => bids[bidder][0]?.value ?? 0;
    for (const bidder of [...bids.keys()].sort((a, b) => keenness(b) - keenness(a))) {
      const index = bids[bidder].findIndex(({ goods }) => goods.every((good) => stock[good] > 0));
      if (index < 0) continue;
      for (const good of bids[bidder][index].goods) stock[good]--;
      awards[bidder] = index;
    }
    return awards;
  },
};`;

/** Only bo can gain: by declaring less than 10. */
const DEAR = 'goods: [a]\nbidders: [{name: bo, bids: [{goods: [a], value: 12}]}]';

async function witnessOf(files, options) {
  const file = join(folderWith(files), Object.keys(files)[0]);
  const { witness } = await audit(await loadMechanism(file), { ...options, explain: true });
  return witness;
}

it('audit --explain names the sort, and what it compared', () => {
  const cwd = folderWith({ 'rule.ts': KEENEST_FIRST });
  const args = ['audit', '-m', './rule.ts', '--explain', '--json'];
  const { status, json } = bluffbox(args, { cwd });
  const { divergence } = json().witness;
  expect(status).toBe(1);
  expect(divergence).toMatchObject({ file: './rule.ts', line: 6, calledFrom: [] });
  expect(divergence.truth.expression).toBe('keenness(b) - keenness(a)');
  expect(divergence.lie.order).toEqual(divergence.truth.order.toReversed());
});

it('prove --explain quotes the line', () => {
  const line = 'bids.map((list, at) => (at === 0 && list[0]?.value < 10 ? 0 : null)),';
  const cwd = folderWith({
    'rule.mjs': `export default {\n  allocate: ({ bids }) =>\n    ${line}\n};`,
  });
  const args = ['prove', '-m', './rule.mjs', '--explain', '--bidders', '1', '--goods', '1'];
  const { stdout } = bluffbox(args, { cwd });
  expect(stdout).toContain('The runs part at ./rule.mjs:3.');
  expect(stdout).toContain(`  3 | ${line}`);
});

it('names the line that cuts a list short', async () => {
  const rule = `export default { allocate({ bids }) {
    const kept = bids.map((list) => list.slice(0, 1));
    return kept.map((list) => [...list.keys()].find((at) => list[at].goods[0] === 0) ?? null);
  } };`;
  const market = await parseScenario('goods: [a, b]\nbidders: [{name: bo, ranking: [b, a]}]');
  const { divergence } = await witnessOf({ 'rule.mjs': rule }, { market, budget: 20 });
  expect(divergence).toMatchObject({
    line: 2,
    truth: { expression: 'list.length > 1', values: [2, 1] },
  });
});

it('pairs a sort that the two runs come to in different turns', async () => {
  const rule = `export default { allocate({ supply, bids }) {
    const [next, held, free] = [bids.map(() => 0), supply.map(() => []), [...bids.keys()]];
    while (free.length > 0) {
      const pupil = free.shift();
      if (next[pupil] >= bids[pupil].length) continue;
      const school = held[bids[pupil][next[pupil]++].goods[0]];
      school.push(pupil);
      school.sort((a, b) => next[a] - next[b] || b - a);
      free.push(...school.splice(1));
    }
    return bids.map((_, at) => (held.some((each) => each.includes(at)) ? next[at] - 1 : null));
  } };`;
  const market = await parseScenario(
    'goods: [a, b]\nbidders: [{name: al, ranking: [b]}, {name: bo, ranking: [a, b]}, {name: cy, ranking: [a]}]',
  );
  const { divergence } = await witnessOf({ 'rule.mjs': rule }, { market, budget: 20 });
  expect(divergence.line).toBe(8);
});

it('skips a difference that does not bear on her award, and follows an import', async () => {
  const witness = await witnessOf(
    {
      'rule.mjs': `import { isSane } from './sane.mjs';
export default {
  allocate({ bids: [list] }) {
    const label = list[0]?.value >= 10 ? 'dear' : 'cheap';
    return [label && list.length > 0 && isSane(list[0]) ? 0 : null];
  },
};`,
      'sane.mjs': '\nexport const isSane = ({ value }) => value < 10;',
    },
    { market: await parseScenario(DEAR), budget: 500 },
  );
  expect(witness.divergence).toMatchObject({
    file: expect.stringMatching(/sane\.mjs$/),
    line: 2,
    calledFrom: [{ file: expect.stringMatching(/rule\.mjs$/), line: 5 }],
    truth: { values: [12, 10], outcome: false, about: 'bo’s {a}: 12' },
    lie: { values: [witness.lie[0].value, 10], outcome: true },
  });
  expect(explanationText(witness)).toContain(
    'With the truth, value < 10 is 12 < 10, which is false',
  );
});

it('traces every everyday construct without changing what it does', async () => {
  const rule = `import assert from 'node:assert';
const limit = await Promise.resolve(10);
class Base { size() { return 1; } }
class Pile extends Base {
  #items = [];
  add = (...items) => this.#items.push(...items);
  get all() { return this.#items; }
  size() { return super.size() * this.all?.slice().length; }
  *[Symbol.iterator]() { for (const item of this.#items) yield item; }
}
export default {
  allocate({ bids: [list] }, _coins, explain) {
    const pile = new Pile();
    assert.equal(pile.add(), 0);
    outer: for (let i = 0; ; i++) { do { if (i > 1) break outer; pile.add(i); continue outer; } while (true); }
    try { JSON.parse('{'); } catch { pile.add(null?.a.b().c); }
    assert.deepEqual([pile.size(), [...pile], [...Float64Array.of(2, 1).sort()]], [3, [0, 1, undefined], [1, 2]]);
    explain?.('looking at ' + list.length);
    return [list.length > 0 && list[0].value < limit ? 0 : null];
  },
};`;
  const market = await parseScenario(DEAR);
  const { divergence, steps } = await witnessOf({ 'rule.mjs': rule }, { market, budget: 500 });
  expect(divergence.line).toBe(19);
  expect(steps.truth).toEqual(['looking at 1']);
});

it('says so when no decision accounts for the gain', async () => {
  const rule =
    'export default { allocate: ({ bids }) => bids.map((list) => [0][Math.floor(list[0]?.value / 10)] ?? null) };';
  const market = await parseScenario(DEAR);
  const witness = await witnessOf({ 'rule.mjs': rule }, { market, budget: 500 });
  expect(witness).toMatchObject({ untraced: 'no-single-decision' });
  expect(witness).not.toHaveProperty('divergence');
});

it('sets a built-in rule’s steps side by side, also for a lie that pays only on average', async () => {
  const { witness } = await prove('greedy-sqrt', { bidders: 1, explain: true });
  expect(witness.steps.truth).not.toEqual(witness.steps.lie);
  expect(explanationText(witness)).toMatch(/With the truth:\n[^]*wins[^]*With the lie:\n[^]*wins/);

  const options = { notion: 'expectation', explain: true };
  const { steps } = (await audit(await loadMechanism('rand-exp'), options)).witness;
  expect(steps.truth[0]).toBe(steps.lie[0]);
  expect(steps.truth[0]).toContain('only bids of rank');
});

it('adds nothing unless it is asked to', async () => {
  const { witness } = await audit(await loadMechanism('optimal'));
  expect(witness).not.toHaveProperty('steps');
});

it('names most planted faults, or the decisions that they feed', async () => {
  const file = join(ROOT, 'test/explain/planted.js');
  const lines = readFileSync(file, 'utf8').split('\n');
  // One module for all, so that lodash is compiled once.
  const folder = folderWith({
    'rule.mjs': `import { planted } from ${JSON.stringify(file)};
export default { allocate: (...args) => planted[process.env.PLANTED].allocate(...args) };`,
  });
  const { source } = await loadRule({ kind: 'module', file: join(folder, 'rule.mjs') });
  const named = [];
  for (const [name, { allocate, options = {} }] of Object.entries(planted)) {
    process.env.PLANTED = name;
    const rule = { mechanism: guarded({ name, allocate }), source };
    const report = runAuditNow({ ...prepareAudit(rule, options), shrinkRuns: 2000 });
    const { divergence } = (await explainedIf({ explain: true }, report, rule)).witness;
    if (lines[divergence?.line - 1]?.endsWith(`: ${name}`)) named.push(name);
  }
  delete process.env.PLANTED;
  expect(named.length).toBeGreaterThanOrEqual(15);
}, 120_000);
