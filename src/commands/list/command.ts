import { Argument, Command } from 'commander';
import { strategies } from '../../agents/registry.js';
import { jsonFlag } from '../../cli/flags.js';
import { print, printJson } from '../../cli/io.js';
import { bundledNames, bundledSummary } from '../../formats/bundled.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { mechanisms } from '../../mechanisms/registry.js';
import { header } from '../../report/documents/parts.js';
import { textOf } from '../../report/terminal.js';
import { table, tight } from '../../report/view.js';
import { GENERATORS } from '../generate/command.js';

const TOPICS = ['mechanisms', 'strategies', 'generators', 'scenarios'] as const;

function list(topic: (typeof TOPICS)[number] | undefined, { json }: { json?: boolean }): void {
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
  if (json) {
    return printJson({
      ...header('list'),
      settings: { version: TOOL_VERSION },
      ...Object.fromEntries(topics.map((each) => [each, catalogue[each]])),
    });
  }
  const tables = {
    mechanisms: tight(
      table(
        ['mechanism', 'rule', 'claims truthful', 'ratio'],
        catalogue.mechanisms.map(({ name, summary, truthful, truthfulOnly, guarantee }) => [
          name,
          summary,
          truthfulOnly ? `${truthful} *` : truthful,
          guarantee,
        ]),
      ),
      ...new Set(
        catalogue.mechanisms.flatMap(({ truthfulOnly }) =>
          truthfulOnly ? `* only ${truthfulOnly}` : [],
        ),
      ),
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
  print(textOf(topics.map((each) => tables[each])));
}

export const listCommand = new Command('list')
  .addArgument(new Argument('[topic]', 'only this').choices(TOPICS))
  .addOption(jsonFlag())
  .action(list);
