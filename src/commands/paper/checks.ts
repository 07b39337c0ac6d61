// The computations that belong to one result of the paper each.
import { Arena } from '../../arena/arena.js';
import { nearlyEqual, range } from '../../market/model/bids.js';
import { familyOf, marketAt, profileCount, typeIndices } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { scenarioOfDeviation } from '../../market/scenario/written.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import { counted, figure } from '../../report/text.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import { boundOf } from '../../theory/bound/bound.js';
import type { RuleClass } from '../../theory/bound/profiles.js';
import { priorityFamilies } from '../../theory/priority-families.js';
import { compareOn } from '../compare/market.js';
import { graphsOf } from '../graph/graph.js';
import { priorityMechanisms, testPriority } from '../priority/priority.js';
import { findingText } from '../priority/view.js';
import { paperScenario, type Evidence } from './evidence.js';

/** Has every type declare every other in the real arena, which knows nothing of graphs. */
function liesThatPay(scenario: Scenario, mechanism: Mechanism): number {
  const family = familyOf(scenario);
  const results = range(profileCount(family)).flatMap((profile) => {
    const market = marketAt(family, typeIndices(family, profile));
    return family.domains.flatMap((types, bidder) =>
      types.map((lie) => {
        const played = scenarioOfDeviation(
          { market, members: [{ bidder, lie }], draws: [] },
          scenario,
          '',
        );
        return new Arena(played, mechanism).playRound()!.bidders[bidder]!;
      }),
    );
  });
  return results.filter(({ utility, honestUtility }) => utility > honestUtility).length;
}

/** Under a sound rule and an unsound one, negative edges must be exactly the lies that pay. */
export async function edgesAreLies(file: string, breaches: boolean): Promise<Evidence> {
  const scenario = await paperScenario(file);
  const counts = [];
  for (const name of ['greedy', 'optimal']) {
    const mechanism = await loadBuiltIn(name);
    const edges = graphsOf(withMechanism(scenario, mechanism), mechanism).negativeEdges.length;
    counts.push({ name, edges, lies: liesThatPay(scenario, mechanism) });
  }
  const edgesText = (count: number): string =>
    breaches ? counted(count, 'breach', 'breaches') : counted(count, 'negative edge');
  return {
    figure: counts
      .map(
        ({ name, edges, lies }) => `${name}: ${edgesText(edges)}, ${counted(lies, 'paying lie')}`,
      )
      .join('; '),
    searched: counted(profileCount(familyOf(scenario)), 'type profile'),
    holds:
      counts.every(({ edges, lies }) => edges === lies) && counts.some(({ edges }) => edges > 0),
    commands: counts.map(({ name }) => `graph paper/${file} --mechanism ${name}`),
  };
}

export async function singleMindedGraph(): Promise<Evidence> {
  const scenario = await paperScenario('proposition-2');
  const { negativeEdges, payments, graphs } = graphsOf(scenario, await loadBuiltIn('greedy-sqrt'));
  return {
    figure: `greedy-sqrt: ${counted(negativeEdges.length, 'negative edge')}, and ${payments ? '' : 'no '}payments exist`,
    searched: counted(graphs.length, 'graph'),
    holds: negativeEdges.length === 0 && payments !== null,
    commands: ['graph paper/proposition-2'],
  };
}

export async function greedyCycle(documented: number): Promise<Evidence> {
  const graphs = graphsOf(await paperScenario('proposition-3'), await loadBuiltIn('greedy'));
  const { negativeCycle, negativeEdges } = graphs;
  const cycle = negativeCycle && `a cycle of weight ${figure(negativeCycle.weight)}`;
  return {
    figure: `${cycle ?? 'no negative cycle'}; ${counted(negativeEdges.length, 'negative edge')}`,
    holds: nearlyEqual(negativeCycle?.weight ?? 0, documented) && negativeEdges.length === 0,
    commands: ['graph paper/proposition-3'],
  };
}

export async function greedyIsTight(): Promise<Evidence> {
  const [scenario, greedy] = [await paperScenario('theorem-8'), await loadBuiltIn('greedy')];
  const { ratio, guarantee } = compareOn('', scenario, [greedy], 10).mechanisms[0]!;
  return {
    figure: `a tight market gives ${figure(ratio, 4)} of ${guarantee}`,
    holds: ratio <= guarantee! && ratio > 0.98 * guarantee!,
    commands: ['compare paper/theorem-8 --mechanism greedy'],
  };
}

export async function bestRatio(
  file: string,
  ruleClass: RuleClass,
  documented: number,
): Promise<Evidence> {
  const scenario = await paperScenario(file);
  const { ratio } = boundOf(familyOf(scenario), ruleClass, scenario.verifier);
  return {
    figure: ratio.toFixed(6) + (ruleClass === 'expectation' ? ' (a lower bound)' : ''),
    holds: Math.abs(ratio - documented) < 1e-6,
    commands: [`bound paper/${file} --class ${ruleClass}`],
  };
}

export async function priorityBound(name: string): Promise<Evidence> {
  const family = priorityFamilies.find((each) => each.name === name)!;
  const scenario = await paperScenario(name);
  const size = scenario.goodNames.length;
  const instances = family.instances(size).with(0, { scenario });
  const findings = priorityMechanisms(family).map((mechanism) =>
    testPriority(mechanism, instances, family.bound(size)),
  );
  return {
    figure: [`bound ${figure(family.bound(size))}`, ...findings.map(findingText)].join('; '),
    searched: counted(findings.length, 'built-in rule'),
    holds: findings.every(({ outcome }) => outcome !== 'neither'),
    commands: [`priority ${name} --goods ${size}`],
  };
}
