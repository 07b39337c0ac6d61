// The prover as one more search: on a fixed amount of work, it brings a lie that pays, or nothing.
import type { Judgement } from '../../audit/judge.js';
import type { AuditedRule } from '../audit/plan.js';
import type { Domain } from '../../kinds/generation/domain.js';
import type { Rules } from '../../market/scenario/scenario.js';
import { Engine } from '../../prover/engine.js';
import { Realm } from '../../prover/realm/realm.js';
import { listsIn, profilesIn } from '../../prover/setting.js';
import { MEASURES, ladder, settingsOf } from '../../prover/sizes.js';
import { Undecided } from '../../prover/undecided.js';
import { programOf } from './program.js';
import { firstConvicted } from './suspects.js';

/**
 * Climbs through the domain's small sizes. A unit of work is about one run of the rule, and the same
 * work gives the same result on any machine. The lie is judged, but not yet shrunk or replayed.
 */
export function refuteWithin(
  work: number,
  { mechanism, source }: AuditedRule,
  rules: Rules,
  domain: Domain,
): Judgement | undefined {
  const program = programOf(source);
  if (!program || domain.declarations !== 'bids' || domain.kind) return undefined;
  const family = {
    kind: 'auction',
    known: domain.knowledge === 'known',
    values: domain.values,
  } as const;
  const spans = { ...domain, maxBids: [1, domain.maxBids] as const };
  const sizes = ladder(family).filter((size) =>
    MEASURES.every(
      (measure) => spans[measure][0] <= size[measure] && size[measure] <= spans[measure][1],
    ),
  );
  try {
    const engine = new Engine(new Realm(program), rules, (spent) => {
      if ((work -= spent) < 0) throw new Undecided({ why: 'the work ran out' }, 'stopped');
    });
    for (const setting of sizes.flatMap((size) => [...settingsOf(size, family)])) {
      if (setting.supply.some((units) => units < domain.supply[0])) continue;
      const { diagram } = engine.explore({ setting, from: 0, to: profilesIn(setting) });
      const { amongTruthful } = engine.search(
        { setting, from: 0, to: profilesIn(setting) / listsIn(setting) },
        diagram,
      );
      const fitting = amongTruthful.filter(({ market }) =>
        market.bids.flat().every(({ goods }) => goods.length <= domain.maxSetSize),
      );
      const judgement = firstConvicted(fitting, mechanism, rules);
      if (judgement) return judgement;
    }
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
  }
  return undefined;
}
