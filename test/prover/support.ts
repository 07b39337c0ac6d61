import { loadRule, ruleSource } from '../../src/plugins/rule.js';
import { Climb } from '../../src/commands/prove/climb.js';
import { localPool } from '../../src/commands/prove/pools.js';
import { prepareProof } from '../../src/commands/prove/plan.js';
import { programOf } from '../../src/commands/prove/program.js';
import { Realm } from '../../src/prover/realm/realm.js';
import { sizesUpTo } from '../../src/prover/sizes.js';
import { Undecided } from '../../src/prover/undecided.js';

export const size = (bidders, goods, maxBids, supply = 1) => ({ bidders, goods, maxBids, supply });

/** The prover's own answer at one size, with no audit beside it to cover for a mistake. */
export async function decide(nameOrFile, options, { upTo = false } = {}) {
  const proof = prepareProof(await loadRule(ruleSource(nameOrFile)), options);
  const climb = new Climb(proof, true, { wantsCertificate: true });
  try {
    const realm = new Realm(programOf(proof.rule.source));
    const pool = localPool(realm, proof.rules, () => {});
    await climb.through(upTo ? sizesUpTo(proof.size, proof.family) : [proof.size], pool);
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return { verdict: 'undecided', reason: error.reason, climb };
  }
  const { verdict, ratio } = climb.sizes.at(-1);
  return { verdict, ratio, reason: climb.reason, climb };
}
