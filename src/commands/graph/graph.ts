// A scenario's declaration graphs, with names in place of indices.
import { worthOf } from '../../audit/outcome.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { range } from '../../market/model/bids.js';
import { familyOf, type Family } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import { namedBids, namedGoods } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import { header, namedShares } from '../../report/documents/parts.js';
import { figure, setText } from '../../report/text.js';
import { refuseMemory } from '../../tasks/setup/memory.js';
import { declarationGraphs, type DeclarationGraph, type Edge } from '../../theory/graph.js';
import type { GraphContext, GraphResult, NamedGraph } from './document.js';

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

function contextOf(
  { bidder, profile, draws }: DeclarationGraph,
  { domains, first }: Family,
): GraphContext {
  const rivals = profile.flatMap((type, at) =>
    at !== bidder && domains[at]!.length > 1 ? [[first.bidderNames[at]!, type + 1] as const] : [],
  );
  return {
    bidder: first.bidderNames[bidder]!,
    rivals: Object.fromEntries(rivals),
    coins: Object.fromEntries(draws),
  };
}

/** Theorems 1 and 2 are about one award that she could keep; any other edge is worded plainly. */
function breachIn(
  { outcomes, valuations }: DeclarationGraph,
  { from, to }: Edge,
  scenario: Scenario,
): { breach: string; text: string } {
  const [own, other] = [valuations[from]!, outcomes[to]!];
  const honest = figure(worthOf(own, outcomes[from]!));
  const award = other.shares.length === 1 ? other.shares[0]!.award : null;
  if (!award || own.overstates(award)) {
    const text = `type ${from + 1} gets ${honest} from the truth, but ${figure(worthOf(own, other))} by declaring type ${to + 1}.`;
    return { breach: award ? 'truthfulness' : 'truthfulness in expectation', text };
  }
  const [breach, theorem] =
    scenario.knowledge === 'known' ? ['k-monotonicity', 1] : ['k-set monotonicity', 2];
  const set = setText(namedGoods(award.goods, scenario.goodNames), award.units);
  const text =
    `type ${to + 1} wins ${set} at ${figure(award.value)}. Type ${from + 1} values it at ${figure(own.worth(award))}, ` +
    `no less, yet the truth gets her only ${honest}. That breaches ${breach} (Theorem ${theorem}).`;
  return { breach, text };
}

function namedGraph(graph: DeclarationGraph, family: Family): NamedGraph {
  const { goodNames } = family.first;
  return {
    ...contextOf(graph, family),
    vertices: graph.outcomes.map((outcome, at) => ({
      type: namedBids(outcome.declared, goodNames),
      awards: namedShares(outcome, goodNames),
      payment: graph.payments?.[at],
    })),
    edges: graph.edges.map((edge) => ({ ...edge, from: edge.from + 1, to: edge.to + 1 })),
    cycle: graph.cycle
      ? { types: graph.cycle.vertices.map((vertex) => vertex + 1), weight: graph.cycle.weight }
      : null,
  };
}

/** The graphs of every bidder who has several types, or of the one named. */
export function graphsOf(scenario: Scenario, mechanism: Mechanism, only?: string): GraphResult {
  const family = familyOf(scenario);
  refuseMemory(mechanism, () => family.first);
  const bidders = biddersOf(family, only);
  const graphs = inBatch(mechanism, () => declarationGraphs(family, bidders, mechanism, scenario));
  const named = graphs.map((graph) => namedGraph(graph, family));
  const cycles = named.flatMap(({ cycle, bidder, rivals, coins }) =>
    cycle ? [{ ...cycle, bidder, rivals, coins }] : [],
  );
  const payments = named.flatMap(({ vertices, bidder, rivals, coins }) =>
    vertices.map(({ payment }, at) => ({ bidder, rivals, coins, type: at + 1, payment: payment! })),
  );
  return {
    ...header('graph'),
    settings: { ...rulesSettings(scenario), ...settingsOf(scenario, family.first) },
    negativeEdges: graphs.flatMap((graph) =>
      graph.edges
        .filter(({ negative }) => negative)
        .map((edge) => ({
          ...contextOf(graph, family),
          from: edge.from + 1,
          to: edge.to + 1,
          weight: edge.weight,
          ...breachIn(graph, edge, scenario),
        })),
    ),
    negativeCycle: cycles.sort((a, b) => a.weight - b.weight)[0] ?? null,
    payments: cycles.length > 0 ? null : payments,
    graphs: named,
  };
}
