import { writeMarket } from '../../formats/convert.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { marketFacts, marketRows, termsLines } from '../market.js';
import { printableLines } from '../text.js';
import { markup, paragraph, table, type Content } from './markup.js';

/** A result's own market, and its file, so that whoever is sent the page can run it. */
export function marketView(scenario: Scenario, command: string): Content {
  const lines = printableLines(writeMarket(scenario, 'yaml')).trimEnd().split('\n');
  return [
    [marketFacts(scenario), ...termsLines(scenario)].map(paragraph),
    table(['bidder', 'true bids'], marketRows(scenario)),
    markup`<details><summary>As a scenario file, for <code>bluffbox ${command}</code></summary>
<pre>${lines.map((line) => markup`${line}\n`)}</pre></details>\n`,
  ];
}
