import { expect, it } from 'vitest';
import { pinnedCoins } from '../../src/market/chance/coins.js';
import { BestSubset } from '../../src/market/model/valuation.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { lastingUtility, realised } from '../../src/verifier/utility.js';
import { verifierFor } from '../../src/verifier/verifier.js';
import { bids } from '../support/markets.js';

const type = bids('a:6 b:2');

function claim(text: string, index: number | null) {
  const declared = bids(text);
  return {
    valuation: new BestSubset(type),
    declared,
    award: index === null ? null : declared[index],
  };
}

function check(settings, declared: string, index: number | null, draw = 0.5) {
  const verifier = verifierFor({ ...DEFAULT_VERIFIER, fine: 3, ...settings });
  const conducts = [claim(declared, index)];
  const checks = verifier.check(conducts, ['her'], pinnedCoins(new Map([['her', draw]])));
  return [checks[0].penalty !== undefined, realised(conducts, checks).utility];
}

it.each([
  ['a-posteriori', 'a:7', 0, true, -3],
  ['a-posteriori', 'a:6.000000000000001', 0, true, -3],
  ['a-posteriori', 'a:1', 0, false, 6],
  ['a-posteriori', 'ac:6', 0, false, 6],
  ['a-posteriori', 'c:1', 0, true, -3],
  ['a-posteriori', 'a:9 b:2', 1, false, 2],
  ['a-posteriori', 'a:9', null, false, 0],
  ['strong', 'a:9 b:2', 1, true, -3],
  ['strong', 'a:9', null, true, -3],
  ['strong', 'ab:6 b:1', 0, false, 6],
  ['none', 'a:99', 0, false, 6],
])('%s on %s, awarded bid %s: caught %s, utility %d', (mode, declared, index, caught, utility) => {
  expect(check({ mode }, declared, index)).toEqual([caught, utility]);
});

it('catches only when the inspection coin falls below the rate', () => {
  expect(check({ inspect: 0.3 }, 'a:7', 0, 0.29)).toEqual([true, -3]);
  expect(check({ inspect: 0.3 }, 'a:7', 0, 0.3)).toEqual([false, 6]);
});

it.each([
  [{ inspect: 1 }, -Infinity],
  [{ inspect: 0.5 }, 3],
  [{ inspect: 0 }, 6],
  [{ inspect: 0.25, fine: 10, ban: 2 }, 0.75 * 6 - 0.25 * 10],
])('values an exposed lie in an audit under %o at %d', (settings, utility) => {
  expect(
    lastingUtility(verifierFor({ ...DEFAULT_VERIFIER, ...settings }), [claim('a:7', 0)], 0),
  ).toBe(utility);
});
