import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prove } from '../../src/index.js';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { proofHeadline } from '../../src/commands/prove/words.js';
import { prepareProof } from '../../src/commands/prove/plan.js';
import { runProof } from '../../src/commands/prove/prove.js';
import { folderWith } from '../support/cli.js';
import { decide, size } from './support.js';

/** Bidders choose in turn. Where `isOdd`, they take the worst good that is left, so a lie pays. */
function ruleOddIf(isOdd) {
  const rule = `export default { name: 'odd', supports: { groups: true }, allocate(auction) {
    const { supply, bids, groups = [], priorities } = auction;
    const [left, places] = [[...supply], groups.map(({ capacity }) => capacity)];
    const groupOf = (good) => groups.findIndex(({ goods }) => goods.includes(good));
    return bids.map((list) => {
      const fits = ({ goods }) => goods.every((good) => left[good] > 0 && (places[groupOf(good)] ?? 2) >= goods.length);
      const at = ${isOdd} ? list.findLastIndex(fits) : list.findIndex(fits);
      for (const good of list[at]?.goods ?? []) left[good]--, groupOf(good) >= 0 && places[groupOf(good)]--;
      return at < 0 ? null : at;
    });
  } };`;
  return join(folderWith({ 'rule.mjs': rule }), 'rule.mjs');
}

async function reportOn(isOdd, options) {
  const rule = await loadRule(ruleSource(ruleOddIf(isOdd)));
  return (await runProof(prepareProof(rule, { bidders: 2, ...options }))).report;
}

test('a proof says first what it leaves out, and searches there', async () => {
  const report = await reportOn('false', { kind: 'matching' });
  expect(report).toMatchObject({ verdict: 'proved', outside: ['groups', 'tied priorities'] });
  expect(
    Math.min(report.liesOutside.groups, report.liesOutside['tied priorities']),
  ).toBeGreaterThan(100);
  expect(proofHeadline(report)).toMatch(
    /markets with groups or tied priorities are not covered\.$/,
  );
});

test.each([
  ['groups.length > 0', { kind: 'matching' }],
  ['priorities.some((row) => new Set(row).size < row.length)', { kind: 'matching' }],
  ['supply.includes(0)', { goods: 3, bidders: 1 }],
])('the audit beside it finds a fault where %s', async (isOdd, options) => {
  expect(await reportOn(isOdd, options)).toMatchObject({
    verdict: 'manipulable',
    foundBy: 'audit',
  });
});

test.each(['supply.includes(0)', 'list[0]?.value === list[1]?.value'])(
  'on rankings, the prover itself finds a fault where %s',
  async (isOdd) => {
    const { verdict } = await decide(ruleOddIf(isOdd), { ...size(1, 3, 3), kind: 'matching' });
    expect(verdict).toBe('manipulable');
  },
);

test('a rule that reads a name is undecided, even where it could be called on every ranking', async () => {
  const report = await reportOn('auction.bidderNames[0].startsWith("Prof")', { kind: 'matching' });
  expect(report).toMatchObject({
    verdict: 'undecided',
    reason: { why: expect.stringMatching(/reads a name/), line: 7 },
  });
});

test.each([{ noise: 0.1 }, { checks: 1 }])('a verifier with %j is undecided', async (options) => {
  expect(await prove('greedy', { bidders: 2, ...options })).toMatchObject({
    verdict: 'undecided',
    reason: { why: expect.stringMatching(/noise/) },
  });
});

test.each([
  [{ listLength: 2, goods: 2, declarations: 'rankings' }, 'list.length === 1'],
  [{ scale: [1, 2, 4] }, 'list.some(({ value }) => ![1, 2, 4].includes(value))'],
  [{ points: 10 }, 'list.reduce((sum, { value }) => sum + value, 0) > 10.001'],
  [{ singles: true }, 'list.some(({ goods }) => goods.length > 1)'],
])('under %o a rule is proved, and sees nothing else', async (form, isOffForm) => {
  const rule = ruleOddIf(`(${isOffForm} && null.refused)`);
  expect((await prove(rule, { bidders: 2, ...form })).verdict).toBe('proved');
  await expect(prove(rule, { bidders: 2 })).rejects.toThrow(/refused/);
});

test('a size that no list of the form fits is refused', async () => {
  await expect(prove('boston', { goods: 2, listLength: 3 })).rejects.toThrow(/no list of 3 fits/);
});

test('a lie that needs a true list longer than the form is found', async () => {
  const capped = await prove('serial-dictatorship', {
    declarations: 'rankings',
    bidders: 3,
    listLength: 2,
  });
  expect(capped).toMatchObject({ verdict: 'manipulable', foundBy: 'audit' });
});
