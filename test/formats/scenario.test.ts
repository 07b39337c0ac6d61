import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { bundledNames, bundledPath } from '../../src/formats/bundled.js';
import { scenarioJsonSchema } from '../../src/formats/scenario/schema.js';
import { bidsIn, bidsOf, fixture, read, refusal } from './support.js';

const VALID = `goods: [leeds, york]
mechanism: greedy
verifier: {mode: strong, inspect: 0.5}
bidders:
  - name: north
    bids:
      - {goods: [leeds], value: 9}
      - {goods: [york], value: 4}
    strategy: {name: overbid, factor: 2}
  - name: south
    bids: [{goods: [york, leeds], value: 10}]
expect: {caught: [north]}
`;

type Fault = [from: string, to: string, line: number, cause: RegExp];

const OF_SHAPE: Fault[] = [
  ['mechanism:', 'mechansim:', 2, /unknown key "mechansim"; did you mean "mechanism"/],
  ['greedy', 'gredy', 2, /unknown mechanism "gredy"; did you mean "greedy"/],
  ['greedy', './rule.js', 2, /unknown mechanism/],
  ['strong', 'strnog', 3, /did you mean "strong"/],
  ['0.5', '2', 3, /inspect must be a number from 0 to 1, not 2/],
  ['value: 9', 'value: -9', 7, /value must be .*not -9/],
  ['value: 9', 'value: nine', 7, /not "nine"/],
  ['value: 9', 'value: ', 7, /not empty/],
  ['value: 9', 'value: 1,250', 7, /without a comma/],
  [', value: 9', '', 7, /value is missing/],
  ['value: 4', 'vaule: 4', 8, /did you mean "value"/],
  ['[york], value', '[], value', 8, /at least one good/],
  ['overbid', 'overbidd', 9, /unknown strategy "overbidd"; did you mean "overbid"/],
  ['factor', 'facter', 9, /did you mean "factor"/],
  ['name: south', 'name: true', 10, /put it in quotes/],
  ['goods: [leeds, york]', 'seed: 1', 1, /goods is missing/],
];

const OF_MEANING: Fault[] = [
  ['[leeds], value', '[leds], value', 7, /unknown good "leds"; did you mean "leeds"/],
  ['[leeds, york]', '[leeds, leeds]', 1, /"leeds" is given twice/],
  ['[york], value', '[leeds], value', 8, /set "leeds" is given twice/],
  ['[york, leeds]', '[york, york]', 11, /twice in one set/],
  ['name: south', 'name: north', 10, /bidder "north" is given twice/],
  ['[north]', '[nort]', 12, /did you mean "north"/],
  ['mechanism: greedy', 'public: {maxBids: 1}', 6, /has 2 bids, but the public maxBids is 1/],
  ['mechanism: greedy', 'version: 2', 2, /version 2.*upgrade/],
  ['overbid, factor: 2', 'scripted, declare: [[{goods: [yrok], value: 1}]]', 9, /mean "york"/],
];

/** The same scenario as JSON, with everything on the line that it has in `VALID`. */
function asJson(yaml: string) {
  const { goods, bidders, expect: expected, ...rest } = parse(yaml);
  const inside = (value: object) => JSON.stringify(value).slice(1, -1);
  const settings = Object.entries({ goods, ...rest }).filter(([, value]) => value);
  const [{ name, bids, strategy }, south] = bidders;
  return `{${settings.map((entry) => inside(Object.fromEntries([entry]))).join(',\n')},
    "bidders": [
      {${inside({ name })},
        "bids": [
          ${JSON.stringify(bids[0])},
          ${JSON.stringify(bids[1])}],
        ${inside({ strategy })}},
      {${inside({ name: south.name })},
        ${inside({ bids: south.bids })}}],
    ${inside({ expect: expected })}}`;
}

test.each([...OF_SHAPE, ...OF_MEANING])(
  '%j as %j is located in YAML and JSON',
  async (from, to, line, cause) => {
    const yaml = VALID.replace(from, to);
    for (const text of [yaml, asJson(yaml)]) {
      const message = await refusal(text);
      expect(message).toMatch(new RegExp(`^market:${line}:\\d+: `));
      expect(message).toMatch(cause);
    }
  },
);

test.each([
  [VALID.replace('value: 9', 'value: .inf'), /^market:7:\d+: .*finite/],
  [VALID.replace('value: 9', 'value: 1e-999'), /^market:7:\d+: .*"1e-999"/],
  [`${VALID}goods: [a]`, /^market:13:1: the key "goods" is given twice/],
  [VALID.replace('  - name: south', '\t- name: south'), /^market:10:\d+: this is not valid YAML/],
  [`${VALID}---\n${VALID}`, /one scenario/],
  ['name: x\ngods: [a]\nbiders: []', /^market:2:1: .*did you mean "goods"/],
  ['{"goods": ["a"],\n "bidders": [],\n}', /^market:3:1: this is not valid JSON/],
  ['{"goods": ["a"],\n "goods": ["b"]}', /^market:2:2: the key "goods" is given twice/],
  ['{"goods": {"__proto__": 1}}', /cannot be a key/],
  ['[{"goods": ["a"]}]', /must be a mapping, not a list/],
  [
    '{"goods": ["a"], "bidders": [\n{"name": "n", "bids": [\n{"goods": ["a"],\n"value": 1e999}]}]}',
    /^market:4:1: value must be a finite number/,
  ],
])('refuses malformed text %#', async (text, message) => {
  expect(await refusal(text)).toMatch(message);
});

test('numeric names keep their spelling and order, and numbers may be in quotes', async () => {
  const bidders = '"bidders": [{"name": 7, "bids": [{"goods": [10], "value": "2.5"}]}]';
  const { scenario } = await read(`{"goods": {"10": 2, "9": "3"}, ${bidders}}`);
  expect(scenario).toMatchObject({ goodNames: ['10', '9'], supply: [2, 3] });
  expect(bidsIn(scenario)).toEqual({ 7: '10=2.5' });
  const yaml = 'goods: [007, 1.0]\nbidders: [{name: 01, bids: [{goods: [007], value: 1e3}]}]';
  expect(await bidsOf(yaml)).toEqual({ '01': '007=1000' });
});

test('anchors, merges and both spellings of an accent work', async () => {
  const first = '&n {name: n, bids: [{goods: [e\u0301], value: 1}]}';
  expect(await bidsOf(`goods: [é]\nbidders: [${first}, {<<: *n, name: s}]`)).toEqual({
    n: 'é=1',
    s: 'é=1',
  });
});

test('a verifier mode resets the block, and the other settings apply on top', async () => {
  const { scenario } = await read(VALID, { verifier: 'none', fine: 3, supply: 4 });
  expect(scenario.verifier).toEqual({ mode: 'none', inspect: 1, fine: 3, ban: 'forever' });
  expect(scenario.supply).toEqual([4, 4]);
});

describe('scenario.schema.json', () => {
  const accepts = new Ajv().compile(scenarioJsonSchema());

  test('is in step with the reader; `vitest -u` rewrites it', async () => {
    const text = `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`;
    await expect(text).toMatchFileSnapshot('../../scenario.schema.json');
  });

  test('accepts the bundled and the stored scenarios', () => {
    const bundled = bundledNames().map((name) => readFileSync(bundledPath(name)!, 'utf8'));
    const stored = ['every-key', 'generator', 'witness'].map((name) => fixture(`v1/${name}.yaml`));
    for (const text of [VALID, ...bundled, ...stored]) {
      accepts(parse(text, { merge: true }));
      expect(accepts.errors, text).toBeNull();
    }
  });

  test.each(OF_SHAPE)('rejects %j as %j', (from, to) => {
    expect(accepts(parse(VALID.replace(from, to)))).toBe(false);
  });
});
