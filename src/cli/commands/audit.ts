import { Command } from 'commander';
import type { Findings } from '../../audit/findings.js';
import { DEFAULT_RULES } from '../../market/scenario/scenario.js';
import { auditText } from '../../report/audit.js';
import type { AuditResult } from '../../report/documents/audit.js';
import { scenarioText } from '../../report/market.js';
import { shellWord } from '../../report/text.js';
import { runAudit } from '../../tasks/audit/audit.js';
import { prepareAudit, type AuditOptions, type PreparedAudit } from '../../tasks/audit/plan.js';
import { SETTINGS } from '../../tasks/setup/settings.js';
import { campaignOptions } from '../campaigns.js';
import {
  campaignFlags,
  commaList,
  domainFlags,
  flag,
  jsonFlag,
  marketFlags,
  notionFlag,
  ruleFlags,
  supplyFlag,
  verifierFlags,
  withFlags,
} from '../flags.js';
import type { CampaignFlags, MarketFlags, RuleFlags } from '../flags.js';
import { domainIn, oneRule, openMarket, refuseFlags, type DomainFlags } from '../inputs.js';
import {
  EXIT,
  clearProgress,
  deliver,
  print,
  printJson,
  refuseToOverwrite,
  tell,
  warn,
} from '../io.js';
import { prepareForInk } from '../terminal.js';

interface Flags
  extends
    MarketFlags,
    RuleFlags,
    CampaignFlags,
    DomainFlags,
    Pick<AuditOptions, 'budget' | 'time' | 'exhaustive' | 'grid'> {
  readonly save?: string;
  readonly live?: boolean;
}

async function prepare(file: string | undefined, flags: Flags): Promise<PreparedAudit> {
  if (file === undefined) {
    refuseFlags(flags, ['scores', 'decimal'], 'needs a market');
    return prepareAudit(await oneRule(flags, DEFAULT_RULES), {
      ...flags,
      supply: undefined,
      ...domainIn(flags),
    });
  }
  refuseFlags(
    flags,
    ['bidders', 'goods', 'maxSetSize', 'values'],
    'narrows generated markets, so it cannot go with a market',
  );
  const market = await openMarket(file, flags);
  if (market.bidders.some(({ types }) => types.length > 1)) {
    warn(
      'some bidders have several types, and this audits those that the seed draws; graph covers them all',
    );
  }
  const { budget, time, exhaustive, grid } = flags;
  return prepareAudit(await oneRule(flags, market, file), {
    market,
    budget,
    time,
    exhaustive,
    grid,
  });
}

/** Flags that change how or where it runs, but not what it finds. The queue's may hold a password. */
const INCIDENTAL = /^--(queue|checkpoint|workers|save)(=|$)/;

function reproduction(flags: Flags, { rule: { source } }: PreparedAudit): string[] {
  const ruleWords =
    source?.kind === 'module'
      ? ['--mechanism', source.file]
      : source?.kind === 'command'
        ? ['--mechanism-command', source.command]
        : [];
  const command = (words: readonly string[]): string =>
    ['bluffbox', ...words.map(shellWord)].join(' ');
  const replay = command(['run', flags.save ?? 'witness.yaml', ...ruleWords]);
  if (flags.save !== undefined) return [replay];
  const words = process.argv
    .slice(2)
    .filter(
      (word, at, all) =>
        word !== '--live' &&
        !INCIDENTAL.test(word) &&
        !(INCIDENTAL.test(all[at - 1] ?? '') && !all[at - 1]!.includes('=')),
    );
  return [command([...words, '--save', 'witness.yaml']), replay];
}

async function search(audit: PreparedAudit, flags: Flags): Promise<AuditResult> {
  const options = campaignOptions<Findings>(flags, 'lie', ({ state }) => state.liesTried);
  const screen = flags.json ? process.stderr : process.stdout;
  if (!flags.live || !screen.isTTY) return runAudit(audit, options);
  prepareForInk();
  return (await import('../../tui/live-audit.js')).runAuditLive(audit, options, screen);
}

async function audit(file: string | undefined, flags: Flags): Promise<void> {
  refuseToOverwrite(flags.save, [file, flags.supply, flags.checkpoint, ...(flags.mechanism ?? [])]);
  const prepared = await prepare(file, flags);
  const result = await search(prepared, flags);
  clearProgress();
  // The result comes first, so that a file that cannot be written does not cost the user her audit.
  if (flags.json) printJson(result);
  else print(auditText(result, reproduction(flags, prepared)));
  if (flags.save !== undefined) {
    if (result.witness) deliver(scenarioText(result.witness.scenario, flags.save), flags.save);
    else tell(`there is no witness, so ${flags.save} was not written`);
  }
  if (result.stoppedBy === 'interrupt') process.exitCode = EXIT.interrupted;
  else if (result.verdict === 'manipulable') process.exitCode = EXIT.found;
}

export const auditCommand = withFlags(
  new Command('audit')
    .description('search for a lie that pays, in your market or in generated ones')
    .argument('[market]', 'a file in any format, a bundled scenario’s name, or -')
    .option('--save <file>', 'write the witness as a scenario')
    .option('--exhaustive', 'try every declaration of a finite grid')
    .option('--live', 'watch the search'),
  flag('--grid <values>', 'the values of that grid, such as 1,2,3', SETTINGS.grid, commaList),
  flag('--budget <lies>', 'how many lies to try (default: a few seconds’ worth)', SETTINGS.budget),
  flag(
    '--time <seconds>',
    'stop after this long; alone, it lifts the default budget',
    SETTINGS.time,
  ),
  notionFlag(),
  jsonFlag(),
  ruleFlags(),
  marketFlags(supplyFlag('for every good, or a table of good,supply; with no market, a range')),
  verifierFlags(),
  domainFlags(),
  campaignFlags(),
).action(audit);
