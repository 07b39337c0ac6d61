// If one of these turns `undecided`, a built-in rule now does what the prover cannot follow, and the
// reason names the line. On small markets a rule must stay linear in the values, and keep no state.
import { expect, test } from 'vitest';
import { decide, size } from './support.js';

const verdictOf = async (name, options) => {
  const { verdict, reason } = await decide(name, options);
  return reason ?? verdict;
};

test.each([
  ['greedy', size(2, 2, 2)],
  ['price-update', size(2, 2, 2)],
  ['price-update-top-first', size(2, 2, 2)],
  ['rounding', size(2, 2, 1)],
  ['rounding-any-size', size(2, 2, 1)],
  ['rand-poly', size(2, 2, 2)],
  ['rand-exp-known', size(2, 2, 2)],
  ['serial-dictatorship', size(2, 2, 2)],
  ['optimal', size(2, 3, 1)],
  ['greedy-sqrt', size(2, 3, 1)],
  ['deferred-acceptance', size(2, 2, 2)],
  ['top-trading-cycles', size(2, 2, 2)],
  ['random-serial-dictatorship', size(2, 2, 2)],
  ['knapsack', size(3, 1, 1, 3)],
  ['greedy', { ...size(2, 1, 2, 3), kind: 'quantities' }],
  ['random-serial-dictatorship', { ...size(2, 2, 2), kind: 'courses' }],
])('proves %s', async (name, options) => {
  expect(await verdictOf(name, options)).toBe('proved');
});

test.each([
  ['optimal', size(2, 2, 2)],
  ['greedy-sqrt', size(2, 2, 2)],
  ['best-of-two', size(2, 2, 2)],
  ['rand-exp', size(2, 2, 2)],
  ['greedy', { ...size(2, 2, 2), verifier: 'none' }],
  ['boston', size(3, 2, 2)],
  ['draft', size(2, 3, 3)],
  ['optimal', { ...size(2, 1, 2, 3), kind: 'quantities' }],
])('refutes %s', async (name, options) => {
  expect(await verdictOf(name, options)).toBe('manipulable');
});
