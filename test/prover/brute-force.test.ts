// A refutation is replayed, so only a proof can be wrong. Each one is held against a brute force,
// and the checker must agree with the prover either way.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Rejected } from '../../src/prover/checker/certificate.js';
import { checkSize } from '../../src/prover/checker/check.js';
import { Engine } from '../../src/prover/engine.js';
import { Realm } from '../../src/prover/realm/realm.js';
import { listsIn, profilesIn } from '../../src/prover/setting.js';
import { prepareProof } from '../../src/commands/prove/plan.js';
import { programOf } from '../../src/commands/prove/program.js';
import { firstConvicted } from '../../src/commands/prove/suspects.js';
import { folderWith } from '../support/cli.js';
import { paysOnGrid, randomRule } from './random-rules.js';
import { size } from './support.js';

// PROVER_RULES=2000 runs a longer campaign, on a finer grid.
const TIMES = Number(process.env.PROVER_RULES ?? 200) / 200;
const GRID = TIMES > 1 ? [1, 1.5, 2, 3, 4] : [1, 2, 3];
const CHECKED_EVERY = TIMES > 1 ? 1 : 8;

function checkerAccepts(
  setting,
  diagram,
  { rules: { verifier, notion }, family: { known, values, form } },
) {
  try {
    Array.from(
      checkSize(
        { ...size(2, 2, 2), settings: [{ ...setting, diagram }] },
        { verifier, notion, known, values, form },
      ),
    );
    return true;
  } catch (error) {
    if (error instanceof Rejected && /pays/.test(error.message)) return false;
    throw error;
  }
}

/** The plainest rules are drawn many times, so each is given once, with whether the checker sees it. */
function distinctRules(count, options) {
  const sources = Array.from({ length: count * TIMES }, (_, at) =>
    randomRule(`${JSON.stringify(options)} ${at}`),
  );
  const checked = new Set(sources.filter((_, at) => at % CHECKED_EVERY === 0));
  return [...new Set(sources)].map((source) => ({ source, isChecked: checked.has(source) }));
}

test.each([
  [80, {}],
  [24, { verifier: 'strong' }],
  [24, { verifier: 'none' }],
  [24, { notion: 'expectation' }],
  [16, { inspect: 0.5, fine: 4, ban: 1, values: [1, 4] }],
  [16, { verifier: 'strong', notion: 'expectation', inspect: 0.75, fine: 2, ban: 0 }],
  [16, { knowledge: 'known' }],
  [8, { listLength: [2, 2], points: 4 }],
  [8, { scale: [1, 3] }],
  [8, { singles: true }],
])(
  'agrees with brute force on %i random rules under %o',
  (count, options) => {
    const folder = folderWith();
    const verdicts = new Set();
    for (const [at, { source, isChecked }] of distinctRules(count, options).entries()) {
      const file = join(folder, `${at}.cjs`);
      writeFileSync(file, source);
      const mechanism = { name: 'random', ...createRequire(import.meta.url)(file) };
      const proof = prepareProof({ mechanism }, options);
      const setting = {
        bidders: 2,
        maxBids: 2,
        supply: [1, 1],
        known: proof.family.known,
        values: options.values,
        form: proof.family.form,
      };
      const engine = new Engine(
        new Realm(programOf({ kind: 'module', file })),
        proof.rules,
        () => {},
      );
      const { diagram } = engine.explore({ setting, from: 0, to: profilesIn(setting) });
      const { pays, amongTruthful, amongLiars } = engine.search(
        { setting, from: 0, to: listsIn(setting) },
        diagram,
      );
      if (pays)
        expect(
          firstConvicted([...amongTruthful, ...amongLiars], mechanism, proof.rules),
          source,
        ).toBeDefined();
      else expect(paysOnGrid(source, mechanism.allocate, options, GRID), source).toBe(false);
      if (isChecked) expect(checkerAccepts(setting, diagram, proof), source).toBe(!pays);
      verdicts.add(pays);
    }
    expect(verdicts.size).toBe(2);
  },
  90_000 * TIMES,
);

test('the brute force does find lies', () => {
  const sources = Array.from({ length: 12 }, (_, at) => randomRule(at));
  const folder = folderWith(Object.fromEntries(sources.map((source, at) => [`${at}.cjs`, source])));
  const load = (at) => createRequire(import.meta.url)(join(folder, `${at}.cjs`)).allocate;
  expect(sources.some((source, at) => paysOnGrid(source, load(at), {}, GRID))).toBe(true);
});
