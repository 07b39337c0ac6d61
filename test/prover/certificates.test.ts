import { appendFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { Rejected } from '../../src/prover/checker/certificate.js';
import { checkSize } from '../../src/prover/checker/check.js';
import {
  certificateText,
  checkCertificate,
  readCertificate,
} from '../../src/commands/prove/certificates.js';
import { prepareProof } from '../../src/commands/prove/plan.js';
import { runProof } from '../../src/commands/prove/prove.js';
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
  await expect(read('{"version": 3, "certificate": "bluffbox prove"}')).rejects.toThrow(/version/);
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

async function checked(certificate, rule) {
  const read = await readCertificate(certificate, () => {});
  return (await checkCertificate(read, await loadRule(ruleSource(rule)), 1)).rejection ?? 'holds';
}

// All but the last are as 0.2.0 wrote them. It should not have proved the first two rules.
test.each([
  ['late-import', 'late-import', /otherwise than its trees/],
  ['typed-sort', 'typed-sort', /otherwise than its trees/],
  ['reserve', 'reserve', /holds/],
  ['in-turn', 'in-turn', /holds/],
  ['in-turn-v2', 'in-turn', /holds/],
])('the stored certificate %s', async (name, rule, result) => {
  const folder = join(ROOT, 'test/fixtures/certificates');
  expect(await checked(join(folder, `${name}.json`), join(folder, `${rule}.mjs`))).toMatch(result);
});

test.each([
  ['closed goods', ({ sizes }) => sizes.at(-1).settings.shift(), /lacks some of its supplies/],
  ['tied rankings', (certificate) => delete certificate.tiedRankings, /profiles/],
])('a certificate must hold the %s that it claims, and no others', async (_, change, why) => {
  const folder = join(ROOT, 'test/fixtures/certificates');
  const certificate = await readCertificate(join(folder, 'in-turn-v2.json'), () => {});
  change(certificate);
  const rule = await loadRule(ruleSource(join(folder, 'in-turn.mjs')));
  expect((await checkCertificate(certificate, rule, 1)).rejection).toMatch(why);
});

test.each(['shared/index.js', 'node_modules/installed/index.js'])(
  'a certificate does not survive an edit to %s',
  async (edited) => {
    const folder = folderWith({
      'rule.mjs': `import linked from 'linked'; import installed from 'installed';
        export default { allocate: ({ bids }) => bids.map(([bid]) => (bid && bid.value > linked + installed ? 0 : null)) };`,
      'shared/index.js': 'module.exports = 1;',
      'node_modules/installed/index.js': 'module.exports = 1;',
    });
    symlinkSync(join(folder, 'shared'), join(folder, 'node_modules/linked'), 'junction');
    const [rule, file] = [join(folder, 'rule.mjs'), join(folder, 'proof.json')];
    const proof = prepareProof(await loadRule(ruleSource(rule)), size(1, 1, 1));
    const { certificate } = await runProof(proof, { wantsCertificate: true });
    writeFileSync(file, certificateText(certificate));
    expect(await checked(file, rule)).toBe('holds');
    appendFileSync(join(folder, edited), ' ');
    expect(await checked(file, rule)).toMatch(/other text/);
  },
);

// Greedy gives the good to the higher bid. The loser has nothing to lose by a ban, however long.
test.each([
  [{ inspect: 1 }, 'proved'],
  [{ tolerance: 0.1 }, 'manipulable'],
  [{ inspect: 0.01 }, 'manipulable'],
  [{ inspect: 0.99, patience: 1 }, 'manipulable'],
  [{ inspect: 0.5, fine: 10, values: [1, 10] }, 'proved'],
  [{ inspect: 0.5, fine: 9, values: [1, 10] }, 'manipulable'],
])('prover and checker agree on a ban for ever with %j', async (options, verdict) => {
  expect((await decide('greedy', { ...size(2, 1, 1), ...options })).verdict).toBe(verdict);
  const { climb } = await decide('greedy', { ...size(2, 1, 1), values: options.values });
  const verifier = { ...climb.terms.verifier, ...options };
  const check = () => [...checkSize(climb.certified[0], { ...climb.terms, verifier })];
  if (verdict === 'proved') expect(check().length).toBeGreaterThan(0);
  else expect(check).toThrow(/a lie .* pays/);
});

// The good is hers for sure from a bid of 2, and else on heads. At a value v below 2 the truth is
// worth v/2, and a bid of 2 is worth 0.9 v less 0.1 × v/2 × δ/(1 − δ). That pays up to δ = 8/9.
test.each([
  [0.88, 'manipulable'],
  [0.89, 'proved'],
  [1, 'proved'],
])('at a patience of %s, a rare ban for ever leaves a lottery %s', async (patience, verdict) => {
  const rule = `export default { allocate: ({ bids: [[bid]] }, coins) =>
    [bid && (bid.value >= 2 || coins.flip('heads', 0.5)) ? 0 : null] };`;
  const file = join(folderWith({ 'rule.mjs': rule }), 'rule.mjs');
  const options = { ...size(1, 1, 1), notion: 'expectation' };
  expect((await decide(file, { ...options, inspect: 0.1, patience })).verdict).toBe(verdict);
  const { climb } = await decide(file, options);
  const verifier = { ...climb.terms.verifier, inspect: 0.1, patience };
  const check = () => [...checkSize(climb.certified[0], { ...climb.terms, verifier })];
  if (verdict === 'proved') expect(check().length).toBeGreaterThan(0);
  else expect(check).toThrow(/a lie .* pays/);
});
