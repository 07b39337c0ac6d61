import { describe, expect, it } from 'vitest';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { auditResult } from '../../src/commands/audit/document.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { audit, loadMechanism, parseScenario, run } from '../../src/index.js';
import { strictPriorities } from '../../src/kinds/enumeration.js';
import { guarded } from '../../src/plugins/rule.js';
import { rankingMarket } from '../support/matching.js';

/** Shrinks for a tenth as long as the library does. */
function quickAudit(rule, options) {
  const prepared = prepareAudit({ mechanism: guarded(rule) }, { bidders: [1, 6], ...options });
  return auditResult(runAuditNow({ ...prepared, shrinkRuns: 6000 }));
}

async function expectToPay({ verdict, witness }, mechanism) {
  expect(verdict).toBe('manipulable');
  const scenario = await parseScenario(JSON.stringify(witness.scenario));
  const { totals } = await run(scenario, { mechanism });
  expect(totals.find(({ name }) => name === witness.bidder)).toMatchObject({
    lyingPaid: true,
    utility: expect.closeTo(witness.lyingUtility, 9),
  });
  return scenario;
}

describe('the built-in rules, on their own kind of market', () => {
  it.each([
    ['boston', 'universal'],
    ['probabilistic-serial', 'expectation'],
  ])('%s is convicted by a tiny witness', async (name, notion) => {
    const mechanism = await loadMechanism(name);
    const result = quickAudit(mechanism, { goods: [1, 5] });
    expect(result.settings).toMatchObject({ notion, verifier: { mode: 'none' } });
    expect(result.confidence).toBeUndefined();
    const { bidders, goodNames, groups } = await expectToPay(result, mechanism);
    expect([bidders.length, goodNames.length, groups]).toEqual([3, 2, undefined]);
  });

  it.each([
    ['deferred-acceptance', 3],
    ['top-trading-cycles', undefined],
    ['random-serial-dictatorship', 3],
  ])('%s is not accused', async (name, maxGroups) => {
    const result = await audit(await loadMechanism(name), { budget: 5000 });
    expect(result).toMatchObject({ verdict: 'none-found', liesTried: 5000 });
    expect(result.settings.domain.maxGroups).toBe(maxGroups);
  });

  it('refuses markets that a rule cannot keep, and settings that do not fit the kind', async () => {
    const ttc = await loadMechanism('top-trading-cycles');
    await expect(audit(ttc, { maxGroups: 1 })).rejects.toThrow(/groups; deferred-acceptance can/);
    await expect(audit(ttc, { kind: 'auction' })).rejects.toThrow(/has bundles/);
    await expect(audit(ttc, { declarations: 'bids' })).rejects.toThrow(/use --kind auction/);
    await expect(audit(ttc, { maxGroups: 1, exhaustive: true })).rejects.toThrow(/never in a grid/);
  });
});

describe('a user’s rule', async () => {
  const [da, boston] = await Promise.all(['deferred-acceptance', 'boston'].map(loadMechanism));

  it('meets priorities, and the witness keeps only the disorder that it needs', async () => {
    const isUpsideDown = ({ priorities }) => priorities[0].at(-1) < priorities[0][0];
    const rule = {
      name: 'picky',
      allocate: (auction, coins) => (isUpsideDown(auction) ? boston : da).allocate(auction, coins),
    };
    const scenario = await expectToPay(quickAudit(rule, { kind: 'matching' }), rule);
    expect(scenario.bidders).toHaveLength(3);
    expect(isUpsideDown(scenario)).toBe(true);
    expect(scenario.priorities.flatMap((row) => [...new Set(row)])).toHaveLength(6);
  });

  it('meets groups only if it supports them or the user asks', async () => {
    const allocate = (auction, coins) => (auction.groups ? boston : da).allocate(auction, coins);
    const options = { kind: 'matching', budget: 3000, bidders: [1, 6] };
    expect((await audit({ name: 'plain', allocate }, options)).verdict).toBe('none-found');
    const rule = { name: 'aware', allocate, supports: { groups: true } };
    const { groups } = await expectToPay(quickAudit(rule, options), rule);
    expect(groups).toHaveLength(1);
  });

  it.each([
    [
      /overfilled the group "group-\d"/,
      (auction, coins) => da.allocate({ ...auction, groups: undefined }, coins),
    ],
    [
      /changed its input \(auction.priorities\)/,
      (auction) => (auction.priorities[0][0]++, auction.bids.map(() => null)),
    ],
    [
      /changed its input \(auction.groups\)/,
      (auction) => (auction.groups?.pop(), auction.bids.map(() => null)),
    ],
  ])('is at fault if it %s', async (fault, allocate) => {
    const options = { kind: 'matching', maxGroups: 2, budget: 2000 };
    await expect(audit({ name: 'careless', allocate }, options)).rejects.toThrow(fault);
  });
});

it('a grid holds each profile of strict priorities once', () => {
  const { size, at } = strictPriorities(rankingMarket([1, 1], ['a', 'a', 'a']));
  const profiles = Array.from({ length: size }, (_, index) => at(index).priorities);
  expect(new Set(profiles.map(String)).size).toBe(36);
  expect(new Set(profiles.flat().map((row) => String(row.toSorted())))).toEqual(new Set(['0,1,2']));
});
