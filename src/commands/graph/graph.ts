import { range } from '../../market/model/bids.js';
import { familyOf, type Family } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import { refuseMemory } from '../../tasks/setup/memory.js';
import { declarationGraphs } from '../../theory/graph.js';
import type { GraphResult } from './document.js';
import { graphReport } from './report.js';

function biddersOf({ domains, first }: Family, name?: string): number[] {
  if (name !== undefined && !first.bidderNames.includes(name)) {
    throw new InputError(unknownName('bidder', name, first.bidderNames));
  }
  const bidders = range(domains.length).filter(
    (at) => domains[at]!.length > 1 && (name ?? first.bidderNames[at]) === first.bidderNames[at],
  );
  if (bidders.length > 0) return bidders;
  throw new InputError(
    'a graph needs a bidder with several "types"; for a single market, use audit',
  );
}

/** The graphs of every bidder who has several types, or of the one named. */
export function graphsOf(scenario: Scenario, mechanism: Mechanism, bidder?: string): GraphResult {
  const family = familyOf(scenario);
  refuseMemory(mechanism, () => family.first);
  const bidders = biddersOf(family, bidder);
  const graphs = inBatch(mechanism, () => declarationGraphs(family, bidders, mechanism, scenario));
  return graphReport(graphs, family, scenario);
}
