// These rules were written without sight of the search. The benchmark scores all of them.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runAudit } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { audit } from '../../src/index.js';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { folderWith } from '../support/cli.js';
import { greedy, offersOf, pack, ranked, welfare } from './corpus/parts.js';
import { broken, sound } from './corpus/tuning/index.js';

const named = (wanted: string) => broken.find(({ name }) => name === wanted);
const sizeOf = ({ scenario }) => [scenario.bidders.length, Object.keys(scenario.goods).length];

describe('the default audit', () => {
  it.each([
    ['large-market-one-pass', [21, 2]],
    ['set-mask-wraps', [1, 33]],
    ['plentiful-goods-first', [1, 2]],
    ['five-choices', [6, 6]],
  ])(
    'goes beyond the usual sizes to convict %s, and shrinks to what it needs',
    async (name, size) => {
      const { witness, beyond, fromCode } = await audit(named(name), named(name).settings);
      expect(sizeOf(witness)).toEqual(size);
      expect((beyond ?? fromCode).liesTried).toBeGreaterThan(0);
    },
  );

  it('trades a witness of a hundred bidders for one with a single bidder and many goods', async () => {
    const allocate = (auction) =>
      auction.bids.length > 100 || auction.supply.length > 60
        ? greedy(auction, ({ goods, value }) => value / goods.length)
        : greedy(auction);
    const { witness } = await audit({ name: 'either', allocate: (auction) => allocate(auction) });
    expect(sizeOf(witness)).toEqual([1, 61]);
  });

  it('keeps to sizes that the user chose', async () => {
    const result = await audit(named('large-market-one-pass'), { maxBids: 5, budget: 8000 });
    expect(result).toMatchObject({ verdict: 'none-found', beyond: undefined });
  });

  it('builds the long chains of displacement that ten-rounds needs', async () => {
    const options = { ...named('ten-rounds').settings, bidders: [1, 12] };
    expect((await audit(named('ten-rounds'), options)).verdict).toBe('manipulable');
  });

  it.each([
    [
      'a narrow window below a round number',
      (auction) => greedy(auction, ({ value }) => (value >= 99.5 && value < 100 ? 99 : value)),
    ],
    [
      'a near-tie between sums',
      (auction) => {
        const offers = ranked(offersOf(auction));
        const [first, second] = [pack(auction, offers), pack(auction, offers.slice(1))];
        const lead = welfare(auction, second) / welfare(auction, first) - 1;
        const servesMore =
          second.filter((award) => award !== null).length >
          first.filter((award) => award !== null).length;
        return servesMore && lead > 0 && lead < 1e-5 ? second : first;
      },
    ],
  ])('finds %s', async (name, allocate) => {
    expect((await audit({ name, allocate })).verdict).toBe('manipulable');
  });

  it('shrinks a witness against a rule that depends on indices', async () => {
    const isSpecial = (bidder) => bidder > 0 && bidder % 5 === 0;
    const allocate = (auction) =>
      greedy(auction, ({ bidder, goods, value }) =>
        isSpecial(bidder) ? value / goods.length : value,
      );
    const { witness } = await audit(
      { name: 'every-fifth', allocate },
      { bidders: [6, 12], seed: 3 },
    );
    expect(sizeOf(witness)).toEqual([6, 2]);
  });

  it.each(sound)('does not accuse $name', async (rule) => {
    const budget = rule.settings.notion === 'expectation' ? 600 : 4096;
    expect((await audit(rule, { ...rule.settings, budget })).verdict).toBe('none-found');
  });
});

it('leaves a window too narrow for any sample to the prover', async () => {
  const folder = folderWith({
    'rule.mjs': `export default {
      allocate({ bids }) {
        const first = bids.findIndex(([best]) => best && !(best.value > 37.12341 && best.value < 37.12342));
        return bids.map((_, bidder) => (bidder === first ? 0 : null));
      },
    };`,
  });
  const rule = await loadRule(ruleSource(join(folder, 'rule.mjs')));
  const prepared = prepareAudit(rule, {});
  const { witness } = await runAudit({ ...prepared, plan: { ...prepared.plan, budget: 500 } });
  expect(witness.type[0].value).toBeCloseTo(37.123415, 4);
});
