import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { Rejected } from '../../src/prover/checker/certificate.js';
import { checkSize } from '../../src/prover/checker/check.js';
import { checkCertificate, readCertificate } from '../../src/tasks/prove/certificates.js';
import { ROOT, folderWith } from '../support/cli.js';
import { decide, size } from './support.js';

// `prove --mechanism rand-poly --bidders 2 --goods 2 --max-bids 1`, as 0.2.0 wrote it.
const STORED = join(ROOT, 'test/fixtures/certificate-v1.json');

async function rejectionOf(change, name = 'rand-poly') {
  const certificate = await readCertificate(STORED, () => {});
  change(certificate, certificate.sizes.at(-1).settings[0].diagram);
  return (await checkCertificate(certificate, await loadRule(ruleSource(name)), 1)).rejection;
}

const signTests = ({ nodes, questions }) =>
  nodes.filter((node) => Array.isArray(node) && questions[node[0]].form);

test('a stored certificate holds', async () => {
  expect(await rejectionOf(() => {})).toBeUndefined();
});

test.each([
  [
    'the lower bid wins',
    (_, diagram) => signTests(diagram).forEach((node) => ([node[1], node[3]] = [node[3], node[1]])),
    /a lie .* pays/,
  ],
  ['a tie has no branch', (_, diagram) => (signTests(diagram)[0][2] = -1), /lacks a branch/],
  ['a profile is dropped', (_, { roots }) => roots.pop(), /profiles/],
  ['a profile leads nowhere', (_, { roots }) => (roots[3] = 'length'), /no tree/],
  [
    'a node leads to itself',
    (_, diagram) => signTests(diagram)[0].fill(diagram.nodes.length - 1, 1),
    /nowhere/,
  ],
  ['a smaller size is dropped', ({ sizes }) => sizes.splice(1, 1), /lacks a size/],
  ['it claims a larger supply', ({ sizes }) => (sizes[0].supply = 2), /supplies/],
  ['it claims no verifier', ({ verifier }) => (verifier.mode = 'none'), /a lie .* pays/],
  [
    'nobody ever wins',
    (_, { nodes }) => nodes.forEach(({ awards }) => awards?.fill(null)),
    /otherwise than its trees/,
  ],
])('it is rejected if %s', async (_, change, why) => {
  expect(await rejectionOf(change)).toMatch(why);
});

test('it fits no other rule, even under that rule’s fingerprint', async () => {
  expect(await rejectionOf(() => {}, 'greedy')).toMatch(/another rule/);
  expect(await rejectionOf(({ rule }) => (rule.fingerprint = 'greedy'), 'greedy')).toMatch(
    /otherwise/,
  );
});

test('another file is bad input, and a damaged certificate fails its check', async () => {
  const read = (text) => readCertificate(join(folderWith({ 'c.json': text }), 'c.json'), () => {});
  await expect(read('goods: [a]')).rejects.toThrow(/no certificate/);
  await expect(read('{"version": 2, "certificate": "bluffbox prove"}')).rejects.toThrow(/version/);
  expect(await read('{"version": 1, "certificate": "bluffbox prove"}')).toBeInstanceOf(Rejected);
});

test.each([
  ['rounding', size(2, 2, 1)],
  ['rand-exp-known', size(1, 2, 2)],
  ['deferred-acceptance', size(2, 2, 2)],
  ['knapsack', size(2, 1, 1, 3)],
  ['random-serial-dictatorship', { ...size(2, 2, 2), kind: 'courses', notion: 'expectation' }],
])('the checker accepts the trees of %s', async (name, options) => {
  const { climb } = await decide(name, options);
  expect([...checkSize(climb.certified[0], climb.terms)].length).toBeGreaterThan(0);
});
