// What every mechanism in the registry must do.
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { awardedBids, declaredWelfare } from '../../src/market/model/auction.js';
import { keyedCoins } from '../../src/market/chance/coins.js';
import { expectations } from '../../src/market/chance/expectation.js';
import { scaled } from '../../src/market/model/edits.js';
import { Random } from '../../src/market/chance/random.js';
import { flatGreedyPass } from '../../src/mechanisms/parts/flat-greedy-pass.js';
import { byValue, greedyPass } from '../../src/mechanisms/parts/greedy-pass.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import {
  anyMarket,
  bruteForceOptimum,
  market,
  oversold,
  withKnownSets,
} from '../support/markets.js';

beforeAll(loadSolver);

it('the greedyPass for large markets agrees with the one for small ones, on ties and near-ties too', () => {
  const value = fc.constantFrom(1, 2, 1 + 2 ** -52, 1 + 2 ** -30, 1 + 2 ** -10, 1e-9, 1e12);
  const property = fc.property(anyMarket({ maxBidders: 12, value }), ({ supply, bids }) => {
    expect(flatGreedyPass(supply, bids, byValue)).toEqual(greedyPass({ supply }, bids, byValue));
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

describe.each(mechanisms)('$name', (mechanism) => {
  const narrowed = ({ supply, bids }) =>
    market(
      supply.slice(0, 1),
      bids.map((list) => list.slice(0, 1).map(({ value }) => ({ goods: [0], value }))),
    );
  const markets = (mechanism.sizes ? anyMarket().map(narrowed) : anyMarket()).map(withKnownSets);

  it('respects supply, repeats itself and explains what it did, whatever is declared', () => {
    const property = fc.property(
      markets,
      fc.nat(),
      fc.constantFrom(1, 1e-9, 1e9),
      (truth, seed, factor) => {
        const auction = {
          ...truth,
          maxSetSize: 1,
          bids: truth.bids.map((bids) => scaled(bids, factor)),
        };
        const before = structuredClone(auction);
        const steps = [];
        const awards = mechanism.allocate(auction, keyedCoins([seed]), (step) => steps.push(step));
        const winners = awardedBids(auction, awards);

        expect(awards).toHaveLength(auction.bids.length);
        expect(winners).not.toContain(undefined);
        expect(oversold(auction, winners)).toBe(false);
        expect(mechanism.allocate(auction, keyedCoins([seed]))).toEqual(awards);
        expect(auction).toEqual(before);
        const accepted = steps
          .filter(({ kind }) => kind === 'accepted')
          .sort((a, b) => a.bidder - b.bidder);
        expect(accepted.map(({ bid }) => bid)).toEqual(winners.filter(Boolean));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('keeps its guarantee wherever it gives one, and never beats the optimum', () => {
    let guaranteed = 0;
    const property = fc.property(markets, (auction) => {
      const welfareOn = (coins) => [declaredWelfare(auction, mechanism.allocate(auction, coins))];
      const [{ value: welfare }] = expectations(welfareOn, new Random(1), 1);
      const optimum = bruteForceOptimum(auction).value;
      const ratio = mechanism.claims.ratio(auction);
      expect(welfare).toBeLessThanOrEqual(optimum + 1e-9);
      if (ratio === undefined) return;
      guaranteed++;
      expect(welfare * ratio).toBeGreaterThanOrEqual(optimum - 1e-9);
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
    expect(guaranteed > 0).toBe(!/none|O\(/.test(mechanism.claims.guarantee));
  });
});
