import { expect, test } from 'vitest';
import { withStrategies } from '../../src/cli/strategies.js';
import { nameOf } from '../../src/market/scenario/scenario.js';
import { read } from './support.js';

async function castWith(...strategy: string[]) {
  const { scenario } = await read('# NUMBER ALTERNATIVES: 2\n8: 1,2');
  return (await withStrategies(scenario, { strategy })).scenario.bidders.map(
    (each) => each.strategy,
  );
}

test('a bare strategy goes to all, with its parameters', async () => {
  expect(await castWith('overbid,factor=3')).toEqual(
    Array(8).fill({ name: 'overbid', parameters: { factor: 3 } }),
  );
});

test('one bidder comes before a share, and a share before all, in any order', async () => {
  const flags = ['voter-3=learner', '25%=overbid,factor=2', '0.5=decoy', 'underbid'];
  const names = (await castWith(...flags)).map(nameOf);
  expect(names[2]).toBe('learner');
  expect(names.toSorted().join(' ')).toBe(
    'decoy decoy decoy decoy learner overbid overbid underbid',
  );
  expect((await castWith(flags[3]!, flags[1]!, flags[2]!, flags[0]!)).map(nameOf)).toEqual(names);
});

test.each([
  [['overbidd'], /did you mean "overbid"/],
  [['votr-1=overbid'], /did you mean "voter-1"/],
  [['overbid,facter=2'], /did you mean "factor"/],
  [['overbid,factor=x'], /factor must be/],
  [['60%=overbid', '50%=decoy'], /more than 100%/],
  [['voter-1='], /is not \[who=\]strategy/],
])('refuses %j', async (flags, message) => {
  await expect(castWith(...flags)).rejects.toThrow(message);
});
