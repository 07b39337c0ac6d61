import { extname } from 'node:path';
import { Option } from 'commander';
import { MARKET, defineCommand, type CommandOutput } from '../../cli/command.js';
import { gameFlags, type GameFlags } from '../../cli/flags.js';
import { openGame } from '../../cli/inputs.js';
import { deliver, note, withoutPasswords } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { settingsOf } from '../../formats/settings.js';
import { toCsv } from '../../formats/table/cells.js';
import type { Detail } from '../../formats/table/people.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { drawnTypesText } from '../../report/rounds.js';
import { shellWord } from '../../report/text.js';
import { allocateTruthfully } from './allocate.js';
import { appealView } from './appeal-view.js';
import { appealOf } from './appeal.js';
import type { AllocationResult } from './document.js';
import { prepareFigures } from './figures.js';
import { aboutRows, allocationPage, goodsRows, peopleRows } from './sheets.js';
import { allocationView, summaryView } from './view.js';

type Flags = GameFlags & { explain?: boolean; csv?: boolean; output?: string; why?: string };

const ENDINGS = ['.xlsx', '.csv', '.html', '.htm'];

async function fileFor(
  ending: string,
  scenario: Scenario,
  result: AllocationResult,
  details: readonly Detail[],
): Promise<string | Buffer> {
  const seed =
    scenario.leavesSeedOpen && result.seed !== undefined ? ['--seed', String(result.seed)] : [];
  const command = withoutPasswords(
    ['bluffbox', ...process.argv.slice(2), ...seed].map(shellWord).join(' '),
  );
  // Without the mark, Excel does not take the file for UTF-8.
  if (ending === '.csv') return `\uFEFF${toCsv(peopleRows(scenario, result, details))}`;
  if (ending !== '.xlsx') {
    const { htmlOf } = await import('../../report/html/page.js');
    return htmlOf(allocationPage(scenario, result, details, command));
  }
  const { workbookOf } = await import('./workbook.js');
  return workbookOf({
    People: peopleRows(scenario, result, details),
    Goods: goodsRows(scenario, result),
    About: aboutRows(scenario, result, command),
  });
}

async function allocate(file: string, flags: Flags): Promise<CommandOutput> {
  const { output, why } = flags;
  const ending = extname(output ?? '').toLowerCase();
  if (output !== undefined && !ENDINGS.includes(ending))
    throw new InputError('end the name of --output in .xlsx, .csv or .html', { file: output });
  const details: Detail[] = [];
  const onDetails =
    (output ?? why) === undefined
      ? undefined
      : (more: readonly Detail[]): void => void details.push(...more);
  const { scenario, mechanism } = await openGame(file, { ...flags, onDetails });
  const market = marketOf(scenario);
  if (why !== undefined) {
    const appeal = interruptibly(() => appealOf(scenario, market, mechanism, why, details));
    return { document: { ...header('allocate'), why: appeal }, view: appealView(scenario, appeal) };
  }

  await prepareFigures(market);
  const result = interruptibly(() =>
    allocateTruthfully(scenario, market, mechanism, flags.explain === true),
  );
  if (mechanism.remember)
    note(`${mechanism.name} has memory, and this is its first round; run plays the later ones`);
  const drawn = { ...scenario, seed: result.seed ?? scenario.seed };
  if (output !== undefined) deliver(await fileFor(ending, drawn, result, details), output);
  const drawnTypes = drawnTypesOf(drawn);
  if (flags.csv && drawnTypes) note(drawnTypesText(drawnTypes)!);
  return {
    document: {
      ...header('allocate'),
      settings: { ...settingsOf(drawn, market), drawnTypes },
      ...result,
    },
    view: () => (output === undefined ? allocationView : summaryView)(drawn, result),
    csv: () => toCsv(peopleRows(drawn, result)),
  };
}

export const allocateCommand = defineCommand({
  argument: MARKET,
  settings: [
    new Option('--explain', 'give the mechanism’s steps in words'),
    new Option(
      '--why <name>',
      'say what kept one bidder from each better choice, naming nobody else',
    ).conflicts(['explain', 'csv', 'output']),
    outputFlag('-o, --output <file>', 'write a result to send: .xlsx, .csv or .html', ENDINGS),
    new Option('--csv', 'print CSV, with a row for each bidder').conflicts(['json', 'explain']),
    gameFlags(),
  ],
  work: allocate,
});
