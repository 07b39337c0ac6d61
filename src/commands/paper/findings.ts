import type { ProofReport } from '../prove/document.js';
import { bidsText, counted, figure } from '../../report/text.js';
import type { AuditReport, Witness } from '../audit/document.js';
import type { GraphResult } from '../graph/document.js';
import { findingText, type PriorityFinding } from '../priority/view.js';

/** What one computation behind a row of `paper` found. */
export type PaperFinding =
  | {
      of: 'edges';
      breaches: boolean;
      counts: { name: string; edges: number; lies: number }[];
      profiles: number;
    }
  | { of: 'payments' | 'cycle'; name: string; graphs: GraphResult }
  | { of: 'tightness'; ratio: number; guarantee: number }
  | { of: 'ratio'; name: string; ratio: number; guarantee: number | null; markets: number }
  | { of: 'audit'; name: string; report: AuditReport }
  | { of: 'proof'; name: string; report: ProofReport }
  | { of: 'witness'; witness?: Witness; against?: string }
  | { of: 'demand'; rules: number; agreeing: number; markets: number }
  | { of: 'upper-bound'; guarantee: number; goods: number }
  | { of: 'bound'; ratio: number; isLowerBound: boolean }
  | { of: 'priority'; bound: number; rules: PriorityFinding[] };

/** Its figure, and what its search covered, if it was one. */
export function findingWords(found: PaperFinding): [figure: string, searched?: string] {
  switch (found.of) {
    case 'edges': {
      const nouns = found.breaches
        ? (['breach', 'breaches'] as const)
        : (['negative edge', undefined] as const);
      const each = found.counts.map(
        ({ name, edges, lies }) =>
          `${name}: ${counted(edges, nouns[0], nouns[1])}, ${counted(lies, 'paying lie')}`,
      );
      return [each.join('; '), counted(found.profiles, 'type profile')];
    }
    case 'payments':
    case 'cycle': {
      const { negativeEdges, negativeCycle, payments, graphs } = found.graphs;
      const edges = counted(negativeEdges.length, 'negative edge');
      const cycle = negativeCycle && `a cycle of weight ${figure(negativeCycle.weight)}`;
      if (found.of === 'cycle') return [`${cycle ?? 'no negative cycle'}; ${edges}`];
      return [
        `${found.name}: ${edges}, and ${payments ? '' : 'no '}payments exist`,
        counted(graphs.length, 'graph'),
      ];
    }
    case 'tightness':
      return [`a tight market gives ${figure(found.ratio, 4)} of ${found.guarantee}`];
    case 'ratio': {
      if (found.markets === 1) {
        const ratio = `${figure(found.ratio, 4)} ≤ ${figure(found.guarantee!, 4)}`;
        return [`in a crowd, ${ratio}`, 'a crowded one'];
      }
      const worst = `${found.name}: worst ratio ${figure(found.ratio, 4)}`;
      // With no constant to exceed, no market could have been a counterexample.
      if (found.guarantee === null) return [`${worst} (the paper gives no constant)`];
      return [`${worst} ≤ ${figure(found.guarantee, 4)}`, counted(found.markets, 'market')];
    }
    case 'audit': {
      const { witness, liesTried } = found.report;
      const name = found.name === 'rand-exp-known' ? `the repair, ${found.name}` : found.name;
      return [`${name}: ${witness ? 'a lie pays' : 'no lie paid'}`, counted(liesTried, 'lie')];
    }
    case 'proof': {
      const { verdict, ratio, settings } = found.report;
      const { bidders, goods, maxBids } = settings.size!;
      const name = settings.verifier.mode === 'none' ? `unverified ${found.name}` : found.name;
      const worst = ratio === undefined ? '' : `, ratio ${figure(ratio)}`;
      return [`${name}: ${verdict} at (${bidders},${goods},${maxBids})${worst}`];
    }
    case 'witness': {
      if (!found.witness) return ['no lie paid'];
      const { type, lie, lyingUtility, honestUtility, scenario } = found.witness;
      const gives = `${figure(lyingUtility)}, not ${figure(honestUtility)}`;
      const coins = scenario.coins.size > 0 ? ', on the same coins' : '';
      const rule = found.against ? `against ${found.against}, ` : '';
      return [`${rule}with ${bidsText(type)}, declaring ${bidsText(lie)} gives ${gives}${coins}`];
    }
    case 'demand':
      return [
        `asked for demand, ${found.rules} rules allocate as on the bids written out in ${found.agreeing} of ${found.markets} markets`,
        counted(found.markets, 'market'),
      ];
    case 'upper-bound':
      return [
        `that is our best lower bound, at m = ${found.goods}. greedy’s upper bound is m, so ${figure(found.guarantee)} there`,
      ];
    case 'bound':
      return [`${found.ratio.toFixed(6)}${found.isLowerBound ? ' (a lower bound)' : ''}`];
    case 'priority': {
      const parts = [`bound ${figure(found.bound)}`, ...found.rules.map(findingText)];
      return [parts.join('; '), counted(found.rules.length, 'built-in rule')];
    }
  }
}
