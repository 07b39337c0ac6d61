import { outputFormatOf, writeMarket } from '../formats/convert.js';
import { bestFirst } from '../market/model/bids.js';
import { tiersOf } from '../market/model/priorities.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { statedIn } from '../market/terms/registry.js';
import { picked, type Wording } from '../market/terms/term.js';
import { declarationText } from './rounds.js';
import { EXACT, counted, figure, printable, sentences, someOf } from './text.js';
import { folded, table, tight, verbatim, type View } from './view.js';

/** A result's scenario as a file's text. It is a scenario whatever the file is called. */
export function scenarioText(scenario: Scenario, file = ''): string {
  return writeMarket(scenario, outputFormatOf(file) === 'json' ? 'json' : 'yaml');
}

function marketRows(scenario: Scenario): string[][] {
  return scenario.bidders.flatMap(({ name, types, wants, isScheduled }) =>
    (isScheduled ? types : types.slice(0, 1)).map((type, at) => [
      at > 0 ? '' : wants ? `${name} (wants ${wants})` : name,
      (isScheduled ? `round ${at + 1}: ` : '') + declarationText(bestFirst(type), scenario, EXACT),
    ]),
  );
}

function marketFacts({ goodNames, supply, statedFacts, coins, priorities }: Scenario): string {
  const goods = goodNames.map((name, good) =>
    supply[good] === 1 ? name : `${name} ×${supply[good]}`,
  );
  const { maxSetSize, maxBids, valueBound } = statedFacts;
  const facts = Object.entries(
    priorities ? { k: maxBids } : { d: maxSetSize, k: maxBids, μ: valueBound },
  ).flatMap(([symbol, value]) =>
    value === undefined ? [] : `${symbol} = ${figure(value, EXACT)}`,
  );
  const draws = [...coins].map(([label, draw]) => `${label} = ${draw}`);
  const text = sentences(
    `Goods: ${goods.join(', ')}.`,
    facts.length > 0 && `Public: ${facts.join(', ')}.`,
    draws.length > 0 && `Coins: ${draws.join(', ')}.`,
  );
  return printable(text);
}

const MOST_SHOWN = 12;

function termsLines(scenario: Scenario): string[] {
  const { goodNames } = scenario;
  const bidderNames = scenario.bidders.map(({ name }) => name);
  const words: Wording = {
    goodNames,
    bidderNames,
    counted,
    goods: (goods) => someOf(picked(goodNames, goods), MOST_SHOWN),
    order(row) {
      const tiers = tiersOf(row).map((tier) =>
        someOf(picked(bidderNames, tier), MOST_SHOWN, ' = '),
      );
      return [...tiers.slice(0, MOST_SHOWN), ...(tiers.length > MOST_SHOWN ? ['…'] : [])].join(
        ' > ',
      );
    },
  };
  return statedIn(scenario)
    .toReversed()
    .flatMap((term) => {
      const lines = term.lines?.(scenario, words) ?? [];
      const rest = lines.length - MOST_SHOWN;
      return [
        ...lines.slice(0, MOST_SHOWN),
        ...(rest > 0 ? [`And ${rest} more ${term.name}.`] : []),
      ].map(printable);
    });
}

/** A result's own market. A page adds its file, so that whoever is sent the page can run `command`. */
export function marketView(scenario: Scenario, command: string): View {
  return tight(
    marketFacts(scenario),
    termsLines(scenario),
    table(['bidder', 'true bids'], marketRows(scenario)),
    folded(`As a scenario file, for “bluffbox ${command}”`, () =>
      verbatim(scenarioText(scenario).trimEnd()),
    ),
  );
}
