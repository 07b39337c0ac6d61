// The computations that belong to one result of the paper each.
import { Arena } from '../../arena/arena.js';
import { scenarioOfCase } from '../../audit/witness.js';
import { nearlyEqual, range } from '../../market/model/bids.js';
import { familyOf, marketAt, profileCount, typeIndices } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import { embeddedMarket } from '../../report/market.js';
import { findingText } from '../../report/priority.js';
import { bidsText, counted, figure } from '../../report/text.js';
import { boundOf } from '../../theory/bound/bound.js';
import type { RuleClass } from '../../theory/bound/profiles.js';
import { priorityFamilies } from '../../theory/priority-families.js';
import { compareOn } from '../compare/market.js';
import { graphsOf } from '../theory/graph.js';
import { priorityMechanisms, testPriority } from '../theory/priority.js';
import { withMechanism } from '../setup/rules.js';
import { LIES_ON_ONE_MARKET, auditOfFile, paperScenario, type Evidence } from './evidence.js';

/** Has every type declare every other in the real arena, which knows nothing of graphs. */
function liesThatPay(scenario: Scenario, mechanism: Mechanism): number {
  const family = familyOf(scenario);
  const results = range(profileCount(family)).flatMap((profile) => {
    const market = marketAt(family, typeIndices(family, profile));
    return family.domains.flatMap((types, bidder) =>
      types.map(
        (lie) =>
          new Arena(
            scenarioOfCase({ market, bidder, lie, draws: [] }, scenario, ''),
            mechanism,
          ).playRound()!.bidders[bidder]!,
      ),
    );
  });
  return results.filter(({ utility, honestUtility }) => utility > honestUtility).length;
}

/** Under a sound rule and an unsound one, negative edges must be exactly the lies that pay. */
export async function edgesAreLies(file: string, noun: string, nouns?: string): Promise<Evidence> {
  const scenario = await paperScenario(file);
  const counts = [];
  for (const name of ['greedy', 'optimal']) {
    const mechanism = await loadBuiltIn(name);
    const edges = graphsOf(withMechanism(scenario, mechanism), mechanism).negativeEdges.length;
    counts.push({ name, edges, lies: liesThatPay(scenario, mechanism) });
  }
  return {
    figure: counts
      .map(
        ({ name, edges, lies }) =>
          `${name}: ${counted(edges, noun, nouns)}, ${counted(lies, 'paying lie')}`,
      )
      .join('; '),
    holds:
      counts.every(({ edges, lies }) => edges === lies) && counts.some(({ edges }) => edges > 0),
    commands: counts.map(({ name }) => `graph paper/${file} --mechanism ${name}`),
    searched: counted(profileCount(familyOf(scenario)), 'type profile'),
  };
}

export async function singleMindedGraph(): Promise<Evidence> {
  const scenario = await paperScenario('proposition-2');
  const { negativeEdges, payments, graphs } = graphsOf(scenario, await loadBuiltIn('greedy-sqrt'));
  return {
    figure: `greedy-sqrt: ${counted(negativeEdges.length, 'negative edge')}, and ${payments ? 'payments exist' : 'no payments exist'}`,
    holds: negativeEdges.length === 0 && payments !== null,
    commands: ['graph paper/proposition-2'],
    searched: counted(graphs.length, 'graph'),
  };
}

export async function greedyCycle(documented: number): Promise<Evidence> {
  const { negativeCycle, negativeEdges } = graphsOf(
    await paperScenario('proposition-3'),
    await loadBuiltIn('greedy'),
  );
  return {
    figure: `${negativeCycle ? `a cycle of weight ${figure(negativeCycle.weight)}` : 'no negative cycle'}; ${counted(negativeEdges.length, 'negative edge')}`,
    holds: nearlyEqual(negativeCycle?.weight ?? 0, documented) && negativeEdges.length === 0,
    commands: ['graph paper/proposition-3'],
  };
}

export async function greedyIsTight(): Promise<Evidence> {
  const [greedy] = compareOn(
    '',
    await paperScenario('theorem-8'),
    [await loadBuiltIn('greedy')],
    10,
  ).mechanisms;
  const { ratio, guarantee } = greedy!;
  return {
    figure: `a tight market gives ${figure(ratio, 4)} of ${guarantee}`,
    holds: ratio <= guarantee! && ratio > 0.98 * guarantee!,
    commands: ['compare paper/theorem-8 --mechanism greedy'],
  };
}

export async function payingLie(file: string): Promise<Evidence> {
  const { witness } = await auditOfFile(file);
  const coins =
    witness && embeddedMarket(witness.scenario).coins.size > 0 ? ', on the same coins' : '';
  return {
    figure: witness
      ? `with ${bidsText(witness.type)}, declaring ${bidsText(witness.lie)} gives ${figure(witness.lyingUtility)}, not ${figure(witness.honestUtility)}${coins}`
      : 'no lie paid',
    holds: witness !== undefined,
    commands: [`audit paper/${file} --budget ${LIES_ON_ONE_MARKET}`],
    witness: witness?.scenario,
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
    figure: `${ratio.toFixed(6)}${ruleClass === 'expectation' ? ' (a lower bound)' : ''}`,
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
    figure: `bound ${figure(family.bound(size))}; ${findings.map(findingText).join('; ')}`,
    holds: findings.every(({ outcome }) => outcome !== 'neither'),
    commands: [`priority ${name} --goods ${size}`],
    searched: counted(findings.length, 'built-in rule'),
  };
}
