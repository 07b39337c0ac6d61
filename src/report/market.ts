import { outputFormatOf, writeMarket } from '../formats/convert.js';
import { bestFirst } from '../market/model/bids.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { declarationText } from './rounds.js';
import { EXACT, figure, printable, table } from './text.js';

/** A result's scenario as a file's text. It is a scenario whatever the file is called. */
export function scenarioText(scenario: Scenario, file = ''): string {
  return writeMarket(scenario, outputFormatOf(file) === 'json' ? 'json' : 'yaml');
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
