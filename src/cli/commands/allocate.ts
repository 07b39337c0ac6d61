import { Command, Option } from 'commander';
import { settingsOf } from '../../formats/settings.js';
import { marketOf } from '../../market/scenario/family.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { allocationCsv, allocationText } from '../../report/allocation.js';
import { header } from '../../report/documents/parts.js';
import { allocateTruthfully } from '../../tasks/play/allocate.js';
import { gameFlags, jsonFlag, withFlags, type GameFlags } from '../flags.js';
import { openGame } from '../inputs.js';
import { print, printJson } from '../io.js';

async function allocate(
  file: string,
  flags: GameFlags & { explain?: boolean; csv?: boolean },
): Promise<void> {
  const { scenario, mechanism } = await openGame(file, flags);
  const market = marketOf(scenario);
  const result = interruptibly(() =>
    allocateTruthfully(scenario, market, mechanism, flags.explain === true),
  );
  if (flags.json)
    printJson({ ...header('allocate'), settings: settingsOf(scenario, market), ...result });
  else print((flags.csv ? allocationCsv : allocationText)(scenario, result));
}

export const allocateCommand = withFlags(
  new Command('allocate')
    .argument('<market>', 'a file in any format, a bundled scenario’s name, or -')
    .option('--explain', 'give the mechanism’s steps in words'),
  new Option('--csv', 'print CSV, with a row for each bidder').conflicts(['json', 'explain']),
  jsonFlag(),
  gameFlags(),
).action(allocate);
