import { expect, it } from 'vitest';
import { lieForOtherUtilities } from '../../src/audit/other-utilities.js';
import { audit, loadMechanism, parseScenario } from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { verifierFor } from '../../src/verifier/verifier.js';
import { rankingMarket } from '../support/matching.js';

const ORDERS = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'];
const PROFILES = ORDERS.flatMap((a) => ORDERS.flatMap((b) => ORDERS.map((c) => [a, b, c])));

const THREE = `
goods: [a, b, c]
bidders:
  - {name: one, ranking: [a, b, c]}
  - {name: two, ranking: [a, c, b]}
  - {name: three, ranking: [b, a, c]}
`;

it('gives the utilities for which Bogomolnaia and Moulin’s lie pays, and they convict', async () => {
  const rule = await loadMechanism('probabilistic-serial');
  const result = await audit(rule, { market: await parseScenario(THREE) });
  expect(result.verdict).toBe('none-found');
  // The truth gives b 3/4 and c 1/4; the lie a 1/3, b 1/2 and c 1/6.
  const found = result.otherUtilities.find(({ bidder }) => bidder === 'three');
  expect(found).toMatchObject({
    scores: [8, 7, 1],
    honestUtility: expect.closeTo(25 / 4, 9),
    lyingUtility: expect.closeTo(13 / 2, 9),
  });
  const again = await audit(rule, { market: await parseScenario(THREE, { scores: found.scores }) });
  expect(again.bidders[2].gain).toBeCloseTo(1 / 4, 9);
  expect(again.otherUtilities.map(({ bidder }) => bidder)).not.toContain('three');
});

it('finds at least the markets that 10, 9, 1 exposes, and none under a random order', async () => {
  async function flawed(name, profiles) {
    const verifier = verifierFor({ mode: 'none', inspect: 1, fine: 0, ban: 'forever' });
    const game = {
      rule: await loadMechanism(name),
      verifier,
      notion: 'expectation',
      random: new Random(1),
    };
    return profiles.filter((lists) =>
      [0, 1, 2].some((bidder) =>
        lieForOtherUtilities(rankingMarket([1, 1, 1], lists), bidder, 14, game),
      ),
    ).length;
  }
  expect(await flawed('probabilistic-serial', PROFILES)).toBeGreaterThanOrEqual(54);
  expect(await flawed('random-serial-dictatorship', PROFILES.slice(0, 36))).toBe(0);
});
