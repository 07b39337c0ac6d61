import { expect, test } from 'vitest';
import { runAudit } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { loadMechanism, run } from '../../src/index.js';
import { guarded } from '../../src/plugins/rule.js';
import { faultFiles, moduleRule } from '../plugins/support.js';
import { bluffbox, folderWith } from '../support/cli.js';

const boston = await loadMechanism('boston');
// Past the repeats with which shrinking begins.
const LATE = 45;

/** Audits Boston, which has a fault in some calls. They are counted from when shrinking begins. */
function auditFaulty(isFaulty: (call: number) => boolean, fault: (auction) => unknown) {
  let calls = -Infinity;
  const mechanism = guarded({
    name: 'faulty',
    allocate: (auction, coins) =>
      isFaulty(++calls) ? fault(auction) : boston.allocate(auction, coins),
  });
  return runAudit(prepareAudit({ mechanism }, { kind: 'matching' }), {
    onWitness: (done, steps) => done === steps - 1 && (calls = 0),
  });
}

test.each([
  ['once', (call: number) => call === LATE, true],
  ['for good', (call: number) => call >= LATE, false],
])('a rule that breaks down %s while shrinking keeps its witness', async (_, when, isReplayed) => {
  const { verdict, fault, witness } = await auditFaulty(when, () => {
    throw new Error('out of fuel');
  });
  expect(verdict).toBe('manipulable');
  expect(fault).toEqual({ message: expect.stringContaining('out of fuel'), isReplayed });
  const { totals, failures } = await run(witness.scenario, { mechanism: boston });
  expect([totals.some(({ lyingPaid }) => lyingPaid), failures]).toEqual([true, []]);
});

test('one that changes its answers does not', async () => {
  const audit = auditFaulty(
    (call) => call >= LATE,
    ({ bids }) => bids.map(() => null),
  );
  await expect(audit).rejects.toThrow(/answered differently/);
});

test.each(['audit', 'prove'])('%s shows the witness, and saves the fault’s market', (command) => {
  const rule = moduleRule(`Error.stackTraceLimit = 99;
    if (new Error().stack.includes('shrinkMarket')) throw new Error('no-shrinking');
    return auction.bids.map((bids, at) => (at === 0 && bids.length ? bids.length - 1 : null));`);
  const cwd = folderWith({ 'rule.cjs': rule });
  const { status, stdout, stderr } = bluffbox([command, '-m', 'rule.cjs'], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^Manipulable[^]*no-shrinking/)]);
  expect(stderr).toContain(`The market is saved in ${faultFiles(cwd)[0]}`);
});
