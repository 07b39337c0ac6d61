import { Command } from 'commander';
import { gameFlags, jsonFlag, withFlags, type GameFlags } from '../../cli/flags.js';
import { openGame } from '../../cli/inputs.js';
import { clearProgress, print, printJson, warn } from '../../cli/io.js';
import { countedProgress } from '../../cli/progress.js';
import { settingsOf } from '../../formats/settings.js';
import { drawnTypesOf } from '../../market/scenario/family.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { textOf } from '../../report/terminal.js';
import { thresholdsOf } from './thresholds.js';
import { monotonicityWarning, thresholdsView } from './view.js';

async function show(file: string, flags: GameFlags & { bidder?: string }): Promise<void> {
  const { scenario, mechanism } = await openGame(file, flags);
  const found = interruptibly(() =>
    thresholdsOf(scenario, mechanism, flags.bidder, countedProgress('set')),
  );
  clearProgress();
  for (const warning of found.thresholds.map(monotonicityWarning)) if (warning) warn(warning);
  const settings = { ...settingsOf(scenario), drawnTypes: drawnTypesOf(scenario) };
  if (flags.json) printJson({ ...header('thresholds'), settings, ...found });
  else print(textOf(thresholdsView(scenario, found)));
}

export const thresholdsCommand = withFlags(
  new Command('thresholds')
    .argument('<market>', 'a file in any format, a bundled scenario’s name, or -')
    .option('--bidder <name>', 'only this bidder'),
  jsonFlag(),
  gameFlags(),
).action(show);
