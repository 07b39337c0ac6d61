import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scenarioToYaml } from '../../formats/scenario/write.js';
import { kindOf } from '../../kinds/registry.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario/scenario.js';
import { asWritten, scenarioOfMarket, scriptOf } from '../../market/scenario/written.js';
import type { FaultReport, RuleFault } from '../../plugins/fault.js';
import { OWNER_ONLY, saveAsNew } from './new-file.js';

/** `run` on this scenario gives the rule exactly the input on which it failed. */
export function scenarioOfFault({ rule, fault, auction, draws }: FaultReport): Scenario {
  const rules = { ...DEFAULT_RULES, mechanism: { external: rule } };
  const scenario = scenarioOfMarket(auction, rules, 'fault');
  return {
    ...scenario,
    description: `The rule ${fault}.`,
    coins: new Map(draws),
    // A declaration that no type could be has to come from a script.
    bidders: scenario.bidders.map((bidder, at) => {
      const bids = auction.bids[at]!;
      if (kindOf(auction).isType(bids, auction, at)) return bidder;
      const strategy = scriptOf(bids, auction.goodNames);
      return { ...bidder, types: [asWritten(auction, at, [])], strategy };
    }),
  };
}

/** In the working folder if it can. */
function saveFault(report: FaultReport): string | undefined {
  const { input } = report;
  const content = input
    ? Buffer.from(input.base64, 'base64')
    : scenarioToYaml(scenarioOfFault(report));
  for (const folder of ['.', tmpdir()]) {
    try {
      return saveAsNew(join(folder, 'bluffbox-fault'), content, OWNER_ONLY, input?.ending);
    } catch {
      // The fault matters more than its file, so the next place is tried in silence.
    }
  }
  return undefined;
}

/** Saves the fault's market, and gives its message with the place. */
export function withMarketSaved({ message, report }: RuleFault): string {
  const saved = saveFault(report);
  return saved
    ? `${message}. ${report.input ? 'Its input' : 'The market'} is saved in ${saved}`
    : message;
}
