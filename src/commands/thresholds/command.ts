import { Option } from 'commander';
import { MARKET, defineCommand, type CommandOutput } from '../../cli/command.js';
import { gameFlags, type GameFlags } from '../../cli/flags.js';
import { openGame } from '../../cli/inputs.js';
import { warn } from '../../cli/io.js';
import { countedProgress } from '../../cli/progress.js';
import { settingsOf } from '../../formats/settings.js';
import { drawnTypesOf } from '../../market/scenario/family.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { thresholdsOf } from './thresholds.js';
import { monotonicityWarning, thresholdsView } from './view.js';

async function show(file: string, flags: GameFlags & { bidder?: string }): Promise<CommandOutput> {
  const { scenario, mechanism } = await openGame(file, flags);
  const found = interruptibly(() =>
    thresholdsOf(scenario, mechanism, flags.bidder, countedProgress('set')),
  );
  for (const warning of found.thresholds.map(monotonicityWarning)) if (warning) warn(warning);
  const settings = { ...settingsOf(scenario), drawnTypes: drawnTypesOf(scenario) };
  return {
    document: { ...header('thresholds'), settings, ...found },
    view: thresholdsView(scenario, found),
  };
}

export const thresholdsCommand = defineCommand({
  argument: MARKET,
  settings: [new Option('--bidder <name>', 'only this bidder'), gameFlags()],
  work: show,
});
