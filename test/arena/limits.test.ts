import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scenarioToYaml } from '../../src/formats/scenario/write.js';
import { audit, loadMechanism, parseScenario, run } from '../../src/index.js';
import { MARKET } from '../plugins/support.js';

test.each([
  [500_001, 'truthful', /bidders in this run number 500,001, above the limit of 500,000/],
  [150_001, 'overbid', /bidders with a strategy number 150,001/],
])('a run of %i bidders who play %s is refused', async (count, name, message) => {
  const scenario = await parseScenario(MARKET);
  const bidders = Array(count).fill({ ...scenario.bidders[0], strategy: { name, parameters: {} } });
  await expect(run({ ...scenario, bidders })).rejects.toThrow(message);
});

test('a grid past counting is refused', async () => {
  const rows = Array.from({ length: 4000 }, (_, at) => `b${at < 2000 ? 0 : at},g${at},${at + 1}`);
  const market = await parseScenario(['bidder,goods,value', ...rows].join('\n'));
  const audited = audit(await loadMechanism('greedy'), { market, exhaustive: true });
  await expect(audited).rejects.toThrow(/grid is too large: its lies number over 1e308/);
});

test('written names stay text for a reader of YAML 1.1', async () => {
  const goods = ['no', 'on', '12:30', 'y', '2001-01-01', '1_000'];
  const bidders = [{ name: 'Off', bids: [{ goods, value: 1 }] }];
  const text = scenarioToYaml(await parseScenario(JSON.stringify({ goods, bidders })));
  expect(parse(text, { version: '1.1' })).toMatchObject({ goods, bidders });
});

test('a written number with an exponent has the point that YAML 1.1 needs', async () => {
  const bids = [2e21, 1.5e-7, 1e-7].map((value, at) => ({ goods: [`g${at}`], value }));
  const market = { goods: ['g0', 'g1', 'g2'], bidders: [{ name: 'ana', bids }] };
  const text = scenarioToYaml(await parseScenario(JSON.stringify(market)));
  expect(text.match(/(?<=value: )[^}]+/g)).toEqual(['2.0e+21', '1.5e-7', '1.0e-7']);
  expect(parse(text)).toMatchObject(market);
});
