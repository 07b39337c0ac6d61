import { expect, test } from 'vitest';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { scenarioToYaml } from '../../src/formats/scenario/write.js';
import { loadMechanism, parseScenario, run } from '../../src/index.js';

const TWO = `
goods: [x, y]
bidders:
  - {name: ann, bids: [{goods: [x], value: 6}, {goods: [y], value: 1}]}
  - {name: bob, bids: [{goods: [x], value: 10}]}
`;

const SCHOOLS = `
goods: [x, y, z]
declarations: rankings
bidders:
  - {name: ann, ranking: [x, y, z]}
  - {name: bob, ranking: [x, y, z]}
  - {name: cat, ranking: [y, x, z]}
  - {name: dan, ranking: [x, y, z]}
`;

/** As `--save` writes it and `run` reads it. */
async function savedWitness(rule: string, options: object) {
  const mechanism = await loadMechanism(rule);
  const { witness } = runAuditNow(prepareAudit({ mechanism }, options));
  return parseScenario(scenarioToYaml(witness!.scenario));
}

test.each([
  ['alone', 'optimal', () => ({})],
  ['on average', 'rand-exp', () => ({ notion: 'expectation' })],
  ['in a coalition', 'greedy', () => ({ coalition: 2, verifier: 'none' })],
  [
    'among unknown rivals',
    'boston',
    async () => ({ market: await parseScenario(SCHOOLS), rivals: 'resampled' }),
  ],
])(
  'a witness passes while its lie pays, and fails once it does not: %s',
  async (_, rule, options) => {
    const witness = await savedWitness(rule, await options());
    expect((await run(witness)).failures).toEqual([]);
    const mechanism = { name: 'nothing', allocate: ({ bids }) => bids.map(() => null) };
    expect((await run(witness, { mechanism })).failures).toContainEqual({
      what: expect.stringMatching(/^lyingPaid\./),
      expected: true,
      actual: false,
    });
  },
);

test('a witness keeps the patience that its gain allows for, and no other', async () => {
  const market = await parseScenario(TWO, { inspect: 0.1 });
  expect((await savedWitness('greedy', { market, patience: 0.5 })).verifier.patience).toBe(0.5);
  expect((await savedWitness('optimal', { patience: 0.5 })).verifier.patience).toBeUndefined();
});
