import { judge } from '../../audit/judge.js';
import { Random } from '../../market/chance/random.js';
import { ratioOf } from '../../market/model/auction.js';
import { bestFirst } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { mechanisms } from '../../mechanisms/registry.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import type { Instance, PriorityFamily } from '../../theory/priority-families.js';
import { verified } from '../../verifier/verifier.js';
import { replay } from '../audit/replay.js';
import { measure } from '../compare/measure.js';
import type { PriorityFinding } from './view.js';

export function priorityMechanisms({ takes }: PriorityFamily): Mechanism[] {
  return mechanisms.filter(({ claims }) => claims.priority === takes);
}

/** A market of the family on which the ratio reaches `bound`, or else one in which the proof's lie pays. */
export function testPriority(
  mechanism: Mechanism,
  instances: readonly Instance[],
  bound: number,
): PriorityFinding {
  const measured = instances.map(({ scenario: written, lie }) => {
    const scenario = withMechanism(written, mechanism);
    const market = marketOf(scenario);
    const { welfare } = measure(market, mechanism, scenario.seed);
    return { scenario, market, lie, ratio: ratioOf(solve(market).value, welfare.value) };
  });
  const { name } = mechanism;
  const bad = measured.find(({ ratio }) => ratio >= bound);
  if (bad) return { name, outcome: 'ratio', ratio: bad.ratio, scenario: bad.scenario };

  const ratio = Math.max(...measured.map((each) => each.ratio));
  for (const { scenario, market, lie } of measured) {
    if (!lie) continue;
    const members = [{ bidder: lie.bidder, lie: bestFirst(lie.bids) }];
    const game = {
      ...scenario,
      ...verified(mechanism, scenario.verifier),
      random: new Random(scenario.seed),
    };
    const found = judge({ market, members, draws: [] }, game);
    if (found.gain === 0) continue;
    const witness = replay(found, scenario, mechanism, scenario.name);
    return { name, outcome: 'lie', ratio, gain: found.gain, scenario: witness };
  }
  return { name, outcome: 'neither', ratio };
}
