import { Option } from 'commander';
import { MARKET, defineCommand, type CommandOutput } from '../../cli/command.js';
import { marketFlags, type MarketFlags } from '../../cli/flags.js';
import { openMarket } from '../../cli/inputs.js';
import { EXIT, note, warn } from '../../cli/io.js';
import { settingsOf } from '../../formats/settings.js';
import {
  ALLOCATION_SIGNS,
  goodsByBidder,
  holdingsIn,
} from '../../formats/table/side-files/allocation.js';
import { tableOpener } from '../../formats/table/side-files/apply.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { drawnTypesText } from '../../report/rounds.js';
import { assertCheckable, checkAllocation } from './check.js';
import { checkView } from './view.js';

async function check(
  file: string,
  flags: MarketFlags & { allocation: string },
): Promise<CommandOutput> {
  const scenario = await openMarket(file, flags);
  const market = marketOf(scenario);
  assertCheckable(market);
  const table = await tableOpener({ ...flags, onWarning: warn, onNote: note })(
    flags.allocation,
    ALLOCATION_SIGNS,
  );
  const held = goodsByBidder(holdingsIn(table, market), market.bids.length);
  await loadSolver();
  const result = interruptibly(() => checkAllocation(market, held));
  const drawnTypes = drawnTypesOf(scenario);
  // No rule was run.
  const settings = { ...settingsOf(scenario, market), mechanism: undefined, drawnTypes };
  return {
    document: { ...header('check'), settings, ...result },
    view: [drawnTypesText(drawnTypes), checkView(scenario, result)],
    status: result.breaches.length > 0 ? EXIT.found : undefined,
  };
}

export const checkCommand = defineCommand({
  argument: MARKET,
  settings: [
    new Option(
      '--allocation <file>',
      'a table of bidders and the goods that they got',
    ).makeOptionMandatory(),
    marketFlags(),
  ],
  work: check,
});
