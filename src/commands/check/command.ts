import { Command, Option } from 'commander';
import { jsonFlag, marketFlags, withFlags, type MarketFlags } from '../../cli/flags.js';
import { openMarket } from '../../cli/inputs.js';
import { EXIT, note, print, printJson, warn } from '../../cli/io.js';
import { settingsOf } from '../../formats/settings.js';
import {
  ALLOCATION_SIGNS,
  goodsByBidder,
  holdingsIn,
} from '../../formats/table/side-files/allocation.js';
import { tableOpener } from '../../formats/table/side-files/apply.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import { InputError } from '../../market/validation/errors.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { drawnTypesText } from '../../report/rounds.js';
import { textOf } from '../../report/terminal.js';
import { checkAllocation } from './check.js';
import { checkView } from './view.js';

async function check(file: string, flags: MarketFlags & { allocation: string }): Promise<void> {
  const scenario = await openMarket(file, flags);
  const market = marketOf(scenario);
  if (market.quantities)
    throw new InputError('check does not read allocations of quantities', { file });
  const table = await tableOpener({ ...flags, onWarning: warn, onNote: note })(
    flags.allocation,
    ALLOCATION_SIGNS,
  );
  const held = goodsByBidder(holdingsIn(table, market), market.bids.length);
  await loadSolver();
  const result = interruptibly(() => checkAllocation(market, held));
  if (result.breaches.length > 0) process.exitCode = EXIT.found;
  const drawnTypes = drawnTypesOf(scenario);
  if (!flags.json) return print(textOf([drawnTypesText(drawnTypes), checkView(scenario, result)]));
  // No rule was run.
  const settings = { ...settingsOf(scenario, market), mechanism: undefined, drawnTypes };
  printJson({ ...header('check'), settings, ...result });
}

export const checkCommand = withFlags(
  new Command('check').argument(
    '<market>',
    'a file in any format, a bundled scenario’s name, or -',
  ),
  new Option(
    '--allocation <file>',
    'a table of bidders and the goods that they got',
  ).makeOptionMandatory(),
  jsonFlag(),
  marketFlags(),
).action(check);
