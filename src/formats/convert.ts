import { extname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { termsIn } from '../market/scenario/family.js';
import { realBidders } from '../market/scenario/roster.js';
import {
  DEFAULT_RULES,
  NO_VERIFIER,
  TRUTHFUL,
  type Scenario,
} from '../market/scenario/scenario.js';
import { statedIn } from '../market/terms/registry.js';
import { namedGoods } from '../market/validation/named-bids.js';
import { writeCats } from './cats.js';
import { joinGoods, toCsv, type CsvCell } from './table/cells.js';
import { folded } from './table/names.js';
import { scenarioToJson, scenarioToYaml } from './scenario/write.js';

export const OUTPUT_FORMATS = ['yaml', 'json', 'cats', 'csv'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

function writeCsv({ bidders, goodNames }: Scenario): string {
  const rows = bidders.flatMap(({ name, types }): CsvCell[][] =>
    types[0]!.length === 0
      ? [[name, '', '']]
      : types[0]!.map(({ goods, units, value }) => [
          name,
          joinGoods(namedGoods(goods, goodNames), units),
          value,
        ]),
  );
  return toCsv([['bidder', 'goods', 'value'], ...rows]);
}

const WRITERS = { yaml: scenarioToYaml, json: scenarioToJson, cats: writeCats, csv: writeCsv };

export function outputFormatOf(file: string): OutputFormat | undefined {
  const extension = extname(file).slice(1).toLowerCase();
  const name = { yml: 'yaml', txt: 'cats' }[extension] ?? extension;
  return OUTPUT_FORMATS.find((format) => format === name);
}

export function writeMarket(scenario: Scenario, format: OutputFormat): string {
  const seatsAliases = format === 'yaml' || format === 'json';
  return WRITERS[format](
    seatsAliases ? scenario : { ...scenario, bidders: realBidders(scenario.bidders) },
  );
}

/** What the scenario says that the format has no place for. */
export function lostIn(format: OutputFormat, scenario: Scenario): string[] {
  if (format === 'yaml' || format === 'json') return [];
  const { bidders, goodNames } = scenario;
  const names = [...goodNames, ...bidders.map(({ name }) => name)];
  const seen = [
    ...new Set(bidders.flatMap(({ types }) => types[0]!.flatMap(({ goods }) => goods))),
  ];
  const usualRules = format === 'csv' ? { ...DEFAULT_RULES, verifier: NO_VERIFIER } : DEFAULT_RULES;
  const losses: Record<string, unknown> = {
    supplies: scenario.supply.some((units) => units !== 1),
    ...Object.fromEntries(statedIn(termsIn(scenario)).map(({ name }) => [name, true])),
    strategies: bidders.some(({ strategy }) => !isDeepStrictEqual(strategy, TRUTHFUL)),
    'false names': bidders.some(({ aliasOf }) => aliasOf !== undefined),
    cartels: bidders.some(({ cartel }) => cartel !== undefined),
    'types after a bidder’s first': bidders.some(({ types }) => types.length > 1),
    ...Object.fromEntries(
      Object.entries(usualRules).map(([key, usual]) => [
        `the ${key} setting`,
        !isDeepStrictEqual(scenario[key as keyof typeof DEFAULT_RULES], usual),
      ]),
    ),
    scores: scenario.scores,
    'the form': scenario.form,
    'public facts': Object.keys(scenario.statedFacts).length > 0,
    'pinned coins': scenario.coins.size > 0,
    rounds: scenario.rounds > 1,
    expectations: scenario.expect,
    'the description': scenario.description,
    'the generator': scenario.generator?.fresh,
    ...(format === 'cats'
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
          'names that differ only in letter case': [goodNames, names.slice(goodNames.length)].some(
            (each) => new Set(each.map(folded)).size < each.length,
          ),
          'the exact spacing of some names': names.some(
            (name) => name !== name.trim() || name.includes('\r'),
          ),
        }),
  };
  return Object.keys(losses).filter((what) => losses[what]);
}
