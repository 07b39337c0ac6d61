import { extname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_RULES, TRUTHFUL, type Scenario } from '../market/scenario.js';
import { writeCats } from './cats.js';
import { writeCsv } from './csv/write.js';
import { scenarioToJson, scenarioToYaml } from './scenario/write.js';

export const TARGETS = ['yaml', 'json', 'cats', 'csv'] as const;
export type Target = (typeof TARGETS)[number];

const WRITERS = { yaml: scenarioToYaml, json: scenarioToJson, cats: writeCats, csv: writeCsv };

export function targetOf(file: string): Target | undefined {
  const extension = extname(file).slice(1).toLowerCase();
  const name = { yml: 'yaml', txt: 'cats' }[extension] ?? extension;
  return TARGETS.find((target) => target === name);
}

export function writeMarket(scenario: Scenario, target: Target): string {
  return WRITERS[target](scenario);
}

/** What the scenario says that the target format has no place for. */
export function lostIn(target: Target, scenario: Scenario): string[] {
  if (target === 'yaml' || target === 'json') return [];
  const { bidders, goodNames } = scenario;
  const names = [...goodNames, ...bidders.map(({ name }) => name)];
  const seen = [
    ...new Set(bidders.flatMap(({ types }) => types[0]!.flatMap(({ goods }) => goods))),
  ];
  const losses: Record<string, unknown> = {
    supplies: scenario.supply.some((units) => units !== 1),
    strategies: bidders.some(({ strategy }) => !isDeepStrictEqual(strategy, TRUTHFUL)),
    'types after a bidder’s first': bidders.some(({ types }) => types.length > 1),
    ...Object.fromEntries(
      Object.entries(DEFAULT_RULES).map(([key, usual]) => [
        `the ${key} setting`,
        !isDeepStrictEqual(scenario[key as keyof typeof DEFAULT_RULES], usual),
      ]),
    ),
    scores: scenario.scores,
    'public facts': Object.keys(scenario.statedFacts).length > 0,
    'pinned coins': scenario.coins.size > 0,
    rounds: scenario.rounds > 1,
    expectations: scenario.expect,
    'the description': scenario.description,
    'the generator': scenario.generator?.fresh,
    ...(target === 'cats'
      ? {
          'names of goods': goodNames.some((name, good) => name !== String(good)),
          'names of bidders': bidders.some(({ name }, at) => name !== `bidder-${at + 1}`),
          'bidders with no bids': bidders.some(({ types }) => types[0]!.length === 0),
        }
      : {
          'goods that nobody bids on': seen.length < goodNames.length,
          'the order of the goods, which breaks ties': seen.some(
            (good, at) => good < (seen[at - 1] ?? 0),
          ),
          'the exact spacing of some names': names.some(
            (name) => name !== name.trim() || name.includes('\r'),
          ),
        }),
  };
  return Object.keys(losses).filter((what) => losses[what]);
}
