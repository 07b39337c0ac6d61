import { Argument } from 'commander';
import { strategies } from '../../agents/registry.js';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { bundledNames, bundledSummary } from '../../formats/bundled.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { mechanisms } from '../../mechanisms/registry.js';
import { header } from '../../report/documents/parts.js';
import { table, tableOf, tight } from '../../report/view.js';
import { GENERATORS } from '../generate/command.js';

const TOPICS = ['mechanisms', 'strategies', 'generators', 'scenarios'] as const;

function list(topic: (typeof TOPICS)[number] | undefined): CommandOutput {
  const topics = topic ? [topic] : TOPICS;
  const catalogue = {
    mechanisms: mechanisms.map(
      ({ name, claims: { source, summary, truthful, truthfulOnly, guarantee }, requires }) => ({
        name,
        summary,
        source,
        truthful,
        truthfulOnly,
        guarantee,
        knowledge: requires?.knowledge,
      }),
    ),
    strategies: strategies.map(({ name, summary, parameters, traits }) => ({
      name,
      summary,
      traits,
      parameters: Object.entries(parameters.shape).map(([key, schema]) => ({
        name: key,
        default: (schema as typeof parameters).safeParse(undefined).data as unknown as
          string | number | undefined,
      })),
    })),
    generators: GENERATORS.map(({ name, summary }) => ({ name, summary })),
    scenarios: bundledNames().map((name) => ({ name, summary: bundledSummary(name) })),
  };
  const provisos = catalogue.mechanisms.flatMap(({ truthfulOnly }) => truthfulOnly ?? []);
  const tables = {
    mechanisms: tight(
      tableOf(catalogue.mechanisms, [
        ['mechanism', ({ name }) => name],
        ['rule', ({ summary }) => summary],
        ['claims truthful', ({ truthful, truthfulOnly }) => truthful + (truthfulOnly ? ' *' : '')],
        ['ratio', ({ guarantee }) => guarantee],
      ]),
      [...new Set(provisos)].map((proviso) => `* only ${proviso}`),
    ),
    strategies: table(
      ['strategy', 'what she does', 'parameters'],
      catalogue.strategies.map(({ name, summary, parameters }) => [
        name,
        summary,
        parameters.map((each) => [each.name, each.default ?? '…'].join('=')).join(' '),
      ]),
    ),
    generators: table(
      ['generator', 'sets'],
      catalogue.generators.map(({ name, summary }) => [name, summary]),
    ),
    scenarios: table(
      ['scenario', 'what it shows'],
      catalogue.scenarios.map(({ name, summary }) => [name, summary]),
    ),
  };
  const chosen = Object.fromEntries(topics.map((each) => [each, catalogue[each]]));
  return {
    document: { ...header('list'), settings: { version: TOOL_VERSION }, ...chosen },
    view: topics.map((each) => tables[each]),
  };
}

export const listCommand = defineCommand({
  argument: new Argument('[topic]', 'only this').choices(TOPICS),
  work: list,
});
