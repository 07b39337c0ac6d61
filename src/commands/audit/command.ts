import { Argument, Option } from 'commander';
import type { Findings } from '../../audit/findings.js';
import { isWider } from '../../audit/searches/search.js';
import { campaignOptions } from '../../cli/campaigns.js';
import { MARKET, defineCommand, type CommandOutput } from '../../cli/command.js';
import {
  campaignFlags,
  domainFlags,
  flagsFor,
  gameFlags,
  type CampaignFlags,
  type GameFlags,
} from '../../cli/flags.js';
import { domainIn, oneRule, openMarket, refuseFlags, type DomainFlags } from '../../cli/inputs.js';
import { EXIT, deliverIf, note, tell, warn } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { proofCommand, reproduction } from '../../cli/reproduction.js';
import { prepareForInk } from '../../cli/terminal.js';
import { KIND_NAMES } from '../../kinds/generation/domain.js';
import { kindOf } from '../../kinds/registry.js';
import { drawnTypesOf } from '../../market/scenario/family.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario/scenario.js';
import { GuardedRule } from '../../plugins/guard.js';
import { scenarioText } from '../../report/market.js';
import { drawnTypesText } from '../../report/rounds.js';
import { EXPLAIN, explainedIf } from '../../tasks/explain/explain.js';
import { PATIENCE } from '../../tasks/setup/patience.js';
import {
  DOMAIN,
  NOTION,
  READING,
  SEARCH,
  VERIFIER,
  given,
  type OptionsOf,
} from '../../tasks/setup/settings.js';
import { SIDE_FILES, TABLE } from '../../tasks/setup/table-settings.js';
import { isExact } from '../../verifier/verifier.js';
import { runAudit } from './audit.js';
import { auditResult, type AuditReport, type Witness } from './document.js';
import { WIDER } from './lie-kinds.js';
import { ROUNDS } from './over-rounds.js';
import { prepareAudit, type PreparedAudit } from './plan.js';
import { saveProgramFiles } from './program-files.js';
import { asFirstRead, earlierSettings } from './resume.js';
import { auditView } from './view.js';

interface Flags
  extends
    GameFlags,
    CampaignFlags,
    DomainFlags,
    OptionsOf<typeof WIDER & typeof EXPLAIN>,
    OptionsOf<typeof SEARCH & typeof PATIENCE & typeof ROUNDS> {
  readonly save?: string;
  readonly live?: boolean;
}

/** Adds what an earlier version's checkpoint began with, where a default has changed since. */
function asBegun(flags: Flags, market?: Scenario): Flags {
  const earlier = flags.checkpoint ? earlierSettings(flags.checkpoint, flags, market) : {};
  const words = Object.entries(earlier).map(([name, value]) => `--${name} ${value as string}`);
  if (words.length > 0) note(`as when this checkpoint began, the audit has ${words.join(' ')}`);
  return { ...flags, ...earlier };
}

async function prepare(file: string | undefined, flags: Flags): Promise<PreparedAudit> {
  if (file === undefined) {
    const reading = Object.keys({ ...READING, ...SIDE_FILES, ...TABLE }).filter(
      (name) => name !== 'supply',
    );
    refuseFlags(flags, reading, 'needs a market');
    const options = { ...asBegun(flags), supply: undefined, ...domainIn(flags) };
    return prepareAudit(await oneRule(flags, DEFAULT_RULES), options);
  }
  refuseFlags(
    flags,
    Object.keys(DOMAIN),
    'narrows generated markets, so it cannot go with a market',
  );
  const market = await openMarket(file, flags);
  const begun = asBegun(flags, market);
  const prepared = prepareAudit(await oneRule(begun, market, file), {
    market: flags.checkpoint ? asFirstRead(market, flags.checkpoint) : market,
    ...given({ ...SEARCH, ...WIDER, ...NOTION, ...VERIFIER, ...PATIENCE }, begun),
  });
  if (
    !flags.rivals &&
    !prepared.plan.rounds &&
    (market.generator?.fresh || market.bidders.some(({ types }) => types.length > 1))
  ) {
    warn(
      `${drawnTypesText(drawnTypesOf(market)) ?? 'This is the market of round 1.'} --rivals types averages over all, and graph covers them.`,
    );
  }
  return prepared;
}

async function search(audit: PreparedAudit, flags: Flags): Promise<AuditReport> {
  const options = campaignOptions<Findings>(flags, 'lie', ({ state }) => state.liesTried);
  const screen = flags.json ? process.stderr : process.stdout;
  if (!flags.live || !screen.isTTY) return runAudit(audit, options);
  prepareForInk();
  return (await import('../../tui/live-audit.js')).runAuditLive(audit, options, screen);
}

/** A witness can be shown again, and a module in which none was found may have a proof. */
function nextCommands(
  { rule: { source }, rules, plan }: PreparedAudit,
  { witness, verdict }: AuditReport,
  flags: Flags,
): string[] {
  if (witness) return reproduction(flags.save, source, rules.verifier.policy);
  if (isWider(plan) || verdict === 'inconclusive' || !isExact(rules.verifier)) return [];
  const { scope } = plan;
  const kind =
    'domain' in scope
      ? scope.domain.kind
      : KIND_NAMES.find((name) => name !== 'auction' && name === kindOf(scope.market).name);
  return source?.kind === 'module' && !source.nondeterministic
    ? [proofCommand(source.file, rules, kind)]
    : [];
}

function saveForProgram(
  witness: Witness,
  { rule: { mechanism } }: PreparedAudit,
  file: string,
): void {
  if (!(mechanism instanceof GuardedRule && mechanism.isProgram)) return;
  const saved = saveProgramFiles(witness, mechanism, file);
  const often = mechanism.nondeterministic ? ', many times over' : '';
  tell(
    `wrote ${saved.map((each) => each.file).join(' and ')}; to show the lie with your program alone, compare${often}:`,
  );
  for (const { command } of saved) tell(`  ${command}`);
}

async function audit(file: string | undefined, flags: Flags): Promise<CommandOutput> {
  const prepared = await prepare(file, flags);
  const result = await explainedIf(flags, await search(prepared, flags), prepared.rule);
  const { witness, verdict, stoppedBy } = result;
  const status =
    verdict === 'manipulable'
      ? EXIT.found
      : verdict === 'inconclusive'
        ? EXIT.undecided
        : EXIT.fine;
  return {
    document: auditResult(result),
    view: auditView(result, nextCommands(prepared, result, flags)),
    save() {
      deliverIf(
        flags.save,
        witness && ((to) => scenarioText(witness.scenario, to)),
        'there is no witness',
      );
      if (witness && flags.save !== undefined) saveForProgram(witness, prepared, flags.save);
    },
    status: stoppedBy === 'interrupt' ? EXIT.interrupted : status,
  };
}

export const auditCommand = defineCommand({
  argument: new Argument('[market]', MARKET.description),
  settings: [
    outputFlag('--save <file>', 'write the witness as a scenario', ['.yaml', '.json']),
    new Option('--live', 'watch the search'),
    flagsFor({ ...EXPLAIN, ...SEARCH, ...WIDER, ...NOTION, ...PATIENCE, ...ROUNDS }),
    gameFlags(),
    domainFlags(),
    campaignFlags(),
  ],
  work: audit,
});
