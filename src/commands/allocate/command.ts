import { Command, Option } from 'commander';
import { gameFlags, jsonFlag, withFlags, type GameFlags } from '../../cli/flags.js';
import { openGame } from '../../cli/inputs.js';
import { note, print, printJson } from '../../cli/io.js';
import { settingsOf } from '../../formats/settings.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { drawnTypesText } from '../../report/rounds.js';
import { textOf } from '../../report/terminal.js';
import { allocateTruthfully } from './allocate.js';
import { allocationCsv, allocationView } from './view.js';

async function allocate(
  file: string,
  flags: GameFlags & { explain?: boolean; csv?: boolean },
): Promise<void> {
  const { scenario, mechanism } = await openGame(file, flags);
  const market = marketOf(scenario);
  const result = interruptibly(() =>
    allocateTruthfully(scenario, market, mechanism, flags.explain === true),
  );
  const drawn = { ...scenario, seed: result.seed ?? scenario.seed };
  if (flags.json) {
    const settings = { ...settingsOf(drawn, market), drawnTypes: drawnTypesOf(drawn) };
    return printJson({ ...header('allocate'), settings, ...result });
  }
  print(flags.csv ? allocationCsv(drawn, result) : textOf(allocationView(drawn, result)));
  const types = drawnTypesText(drawnTypesOf(drawn));
  if (flags.csv && types) note(types);
}

export const allocateCommand = withFlags(
  new Command('allocate')
    .argument('<market>', 'a file in any format, a bundled scenario’s name, or -')
    .option('--explain', 'give the mechanism’s steps in words'),
  new Option('--csv', 'print CSV, with a row for each bidder').conflicts(['json', 'explain']),
  jsonFlag(),
  gameFlags(),
).action(allocate);
