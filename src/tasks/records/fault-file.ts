import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scenarioToYaml } from '../../formats/scenario/write.js';
import { kindOf } from '../../kinds/registry.js';
import { termsOf } from '../../market/model/priorities.js';
import { TRUTHFUL, scenarioOf, type Scenario } from '../../market/scenario/scenario.js';
import { asWritten, scriptOf } from '../../market/scenario/written.js';
import type { FaultReport, RuleFault } from '../../plugins/fault.js';
import { OWNER_ONLY, saveAsNew } from './new-file.js';

/** `run` on this scenario gives the rule exactly the input on which it failed. */
export function scenarioOfFault({ rule, fault, auction, draws }: FaultReport): Scenario {
  const { maxSetSize, maxBids, valueBound, goodNames, supply } = auction;
  return scenarioOf({
    name: 'fault',
    description: `The rule ${fault}.`,
    mechanism: { external: rule },
    knowledge: auction.knownSets ? 'known' : 'unknown',
    goodNames,
    supply,
    ...termsOf(auction),
    clashes: auction.clashes,
    statedFacts: { maxSetSize, maxBids, valueBound },
    coins: new Map(draws),
    bidders: auction.bids.map((bids, at) => {
      // A declaration that no type could be has to come from a script.
      const isTrue = kindOf(auction).isType(bids, auction, at);
      return {
        name: auction.bidderNames[at]!,
        types: [asWritten(auction, at, isTrue ? bids : [])],
        wants: auction.wants?.[at],
        strategy: isTrue ? TRUTHFUL : scriptOf(bids, goodNames),
      };
    }),
  });
}

/** In the working folder if it can. */
function saveFault(report: FaultReport): string | undefined {
  const text = scenarioToYaml(scenarioOfFault(report));
  for (const folder of ['.', tmpdir()]) {
    try {
      return saveAsNew(join(folder, 'bluffbox-fault'), text, OWNER_ONLY);
    } catch {
      // The fault matters more than its file, so the next place is tried in silence.
    }
  }
  return undefined;
}

/** Saves the fault's market, and gives its message with the place. */
export function withMarketSaved({ message, report }: RuleFault): string {
  const saved = saveFault(report);
  return saved ? `${message}. The market is saved in ${saved}` : message;
}
