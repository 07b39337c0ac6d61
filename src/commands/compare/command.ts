import { Argument, Option } from 'commander';
import type { Findings } from '../../audit/findings.js';
import { campaignOptions } from '../../cli/campaigns.js';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import {
  campaignFlags,
  domainFlags,
  flag,
  flagsFor,
  gameFlags,
  repeatable,
} from '../../cli/flags.js';
import { filesIn } from '../../cli/folders.js';
import { openMarket, refuseFlags } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, warn } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { showProgress } from '../../cli/progress.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { generators } from '../../market/generators/generator.js';
import { InputError } from '../../market/validation/errors.js';
import { numeric, whole } from '../../market/validation/fields.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header, stored } from '../../report/documents/parts.js';
import { counted } from '../../report/text.js';
import { DOMAIN, NOTION, SEARCH } from '../../tasks/setup/settings.js';
import type { AuditRun } from '../audit/audit.js';
import { exceeds } from './command-limit.js';
import { contendersFor, rulesFor } from './command-rules.js';
import { DEFAULT_SEEDS, compareSweep, type SweepFlags } from './command-sweep.js';
import { worstCase, type WorstFlags } from './command-worst.js';
import { comparisonCsv } from './csv.js';
import { compareWithAudits } from './decision/decision.js';
import type { ComparisonReport, Comparisons } from './document.js';
import { DEFAULT_SOLVER_SECONDS, compareOn } from './market.js';
import { comparisonView } from './view.js';

interface Flags extends WorstFlags, SweepFlags {
  readonly csv?: boolean;
  readonly worst?: boolean;
  readonly audit?: boolean;
}

async function compareMarkets(paths: readonly string[], flags: Flags): Promise<Comparisons> {
  refuseFlags(
    flags,
    [...Object.keys(DOMAIN), 'maxBids', 'queue', 'checkpoint'],
    'is for generated markets: add --generator, --seeds or --worst',
  );
  const time = flags.time ?? DEFAULT_SOLVER_SECONDS;
  function campaignFor(rule: string): AuditRun {
    return {
      ...campaignOptions<Findings>(flags, 'lie', ({ state }) => state.liesTried),
      onStatus: ({ state }) =>
        showProgress(
          () => `looking for lies against ${rule}: ${counted(state.liesTried, 'lie')} so far`,
        ),
    };
  }
  const markets = [];
  let stoppedBy: 'interrupt' | undefined;
  for (const file of filesIn(paths)) {
    const scenario = await openMarket(file, flags);
    const showStep = (step: string): void => showProgress(`${file}: ${step}`);
    if (flags.audit) {
      const { rules, named } = await contendersFor(flags, scenario, file);
      const options = {
        budget: flags.budget,
        time: flags.time,
        notion: flags.notion,
        named,
        campaignFor,
        onStep: showStep,
        signal: windDownSignal(),
      };
      const { market, isInterrupted } = await compareWithAudits(file, scenario, rules, options);
      markets.push(market);
      if (!isInterrupted) continue;
      stoppedBy = 'interrupt';
      break;
    }
    const mechanisms = (await rulesFor(flags, scenario, file)).map(({ mechanism }) => mechanism);
    markets.push(
      interruptibly(() => compareOn(file, scenario, mechanisms, time, undefined, showStep)),
    );
  }
  const shared = markets.length === 1 ? markets[0]!.settings : flags;
  return {
    settings: {
      ...shared,
      version: TOOL_VERSION,
      time,
      budget: flags.budget,
      maxRatio: flags.maxRatio,
    },
    markets,
    stoppedBy,
  };
}

async function compare(paths: string[], flags: Flags): Promise<CommandOutput> {
  const isSweep = flags.generator !== undefined || flags.seeds !== undefined;
  if (flags.worst)
    refuseFlags(flags, ['generator', 'seeds', 'queue', 'checkpoint'], 'cannot go with --worst');
  else refuseFlags(flags, ['save'], 'goes with --worst');
  if (isSweep || flags.worst)
    refuseFlags(flags, ['audit', 'kind', 'maxGroups'], 'cannot go with a sweep or --worst');
  if (!flags.audit) refuseFlags(flags, ['notion'], 'goes with --audit');
  if (!flags.audit && !flags.worst) refuseFlags(flags, ['budget'], 'goes with --worst or --audit');
  if (paths.length === 0 && !isSweep && !flags.worst)
    throw new InputError('name a market, or use --generator or --worst');
  await loadSolver();
  const work = flags.worst ? worstCase : isSweep ? compareSweep : compareMarkets;
  const comparison: ComparisonReport = { ...header('compare'), ...(await work(paths, flags)) };
  const { markets, sweeps = [], worst, stoppedBy } = comparison;
  if (flags.csv) {
    for (const { name, reason } of [...markets, ...sweeps].flatMap(({ skipped }) => skipped))
      warn(`skipped ${name}: ${reason}`);
  }
  const isUndecided = markets.some(({ mechanisms }) =>
    mechanisms.length === 0
      ? flags.audit
      : mechanisms.some(({ verdict }) => verdict === 'inconclusive'),
  );
  return {
    document: { ...comparison, worst: stored(worst) },
    view: comparisonView(comparison),
    csv: () => comparisonCsv(comparison),
    // Read once the result is printed, so that what exceeds the limit is said last.
    get status() {
      if (stoppedBy === 'interrupt') return EXIT.interrupted;
      if (flags.maxRatio !== undefined && exceeds(flags.maxRatio, comparison)) return EXIT.found;
      return isUndecided ? EXIT.undecided : EXIT.fine;
    },
  };
}

export const compareCommand = defineCommand({
  argument: new Argument('[market...]', 'files, folders, bundled scenarios’ names, or -'),
  settings: [
    new Option(
      '--audit',
      'add who is placed where, and who can gain by lying; name your present rule first',
    ),
    new Option('--worst', 'search for the market on which one rule’s ratio is highest'),
    outputFlag(
      '--save <file>',
      'where --worst saves that market (default: a new file in this folder)',
      ['.yaml', '.json'],
    ),
    flag(
      '--budget <n>',
      'how often --worst may run the rule, or the lies that --audit tries against each',
      SEARCH.budget.schema,
    ),
    flagsFor(NOTION),
    repeatable(
      '--generator <name>',
      `sweep ${generators.map(({ name }) => name).join(', ')} or all`,
    ),
    flag(
      '--seeds <n>',
      `how many markets a sweep draws from each generator (default: ${DEFAULT_SEEDS})`,
      whole(1),
    ),
    flag(
      '--max-ratio <r>',
      'exit 1 if a ratio is above this',
      numeric('a number of at least 1', (n) => n.min(1)),
    ),
    flag(
      '--time <seconds>',
      `for each market’s optimum (default: ${DEFAULT_SOLVER_SECONDS}) and each rule’s audit, or for a whole sweep or search`,
      SEARCH.time.schema,
    ),
    new Option('--csv', 'print CSV').conflicts('json'),
    gameFlags(true),
    domainFlags(),
    campaignFlags(),
  ],
  work: compare,
});
