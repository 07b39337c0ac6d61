// Rules in everyday styles, written before the prover could follow most of them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { decide, size } from './support.js';

const fileOf = (name) => join(ROOT, 'test/prover/everyday', name);

test.each([
  ['assertions.mjs', 'proved'],
  ['bonus-point.cjs', 'manipulable'],
  ['density.mjs', 'manipulable'],
  ['json-clone.mjs', 'proved'],
  ['lodash.cjs', 'proved'],
  ['lodash-es.mjs', 'proved'],
  ['logging.mjs', 'proved'],
  ['prototypes.cjs', 'proved'],
  ['shuffle.mjs', 'proved'],
  ['switch.mjs', 'proved'],
  ['try-catch.mjs', 'proved'],
  ['typed-classes.mts', 'proved'],
  ['validation.mjs', 'proved'],
])('%s is %s', async (name, expected) => {
  const { verdict, reason } = await decide(fileOf(name), size(2, 2, 2));
  expect(reason ?? verdict).toBe(expected);
});

test.each([
  ['memo.mjs', 5, /outlives the call; make it inside allocate/],
  ['stopwatch.mjs', 5, /Date is not followed; let the rule depend/],
])('%s stops at line %i, with advice', async (name, line, why) => {
  const { reason } = await decide(fileOf(name), size(2, 2, 2));
  expect(reason).toEqual({ file: fileOf(name), line, why: expect.stringMatching(why) });
});
