import { outputFormatOf, writeMarket } from '../formats/convert.js';
import { documentOf } from '../formats/document/document.js';
import { readScenario } from '../formats/scenario/read.js';
import { Source } from '../formats/source.js';
import { bestFirst } from '../market/model/bids.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { declarationText } from './rounds.js';
import { EXACT, figure, printable, table } from './text.js';

/** The scenario inside a result, such as a witness. */
export function embeddedMarket(document: unknown, file = 'the result'): Scenario {
  return readScenario(documentOf(document, { file }), new Source(file, ''));
}

/** That scenario as a file's text. It is a scenario whatever the file is called. */
export function scenarioText(document: unknown, file = ''): string {
  return writeMarket(embeddedMarket(document), outputFormatOf(file) === 'json' ? 'json' : 'yaml');
}

export function marketRows(scenario: Scenario): string[][] {
  return scenario.bidders.map(({ name, types }) => [
    name,
    declarationText(bestFirst(types[0]!), scenario, EXACT),
  ]);
}

export function marketFacts({ goodNames, supply, statedFacts, coins }: Scenario): string {
  const goods = goodNames.map((name, good) =>
    supply[good] === 1 ? name : `${name} ×${supply[good]}`,
  );
  const { maxSetSize, maxBids, valueBound } = statedFacts;
  const facts = Object.entries({ d: maxSetSize, k: maxBids, μ: valueBound }).flatMap(
    ([symbol, value]) => (value === undefined ? [] : `${symbol} = ${figure(value, EXACT)}`),
  );
  const draws = [...coins].map(([label, draw]) => `${label} = ${draw}`);
  const parts = [
    `Goods: ${goods.join(', ')}.`,
    facts.length > 0 && `Public: ${facts.join(', ')}.`,
    draws.length > 0 && `Coins: ${draws.join(', ')}.`,
  ];
  return printable(parts.filter(Boolean).join(' '));
}

export function marketTable(scenario: Scenario): string {
  return `${marketFacts(scenario)}\n${table(['bidder', 'true bids'], marketRows(scenario))}`;
}
