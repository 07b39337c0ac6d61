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
import { prepareForInk } from '../../cli/progress.js';
import { proofCommand, reproduction } from '../../cli/reproduction.js';
import { KIND_NAMES } from '../../kinds/generation/domain.js';
import { kindOf } from '../../kinds/registry.js';
import { auctionOf } from '../../market/model/deviation.js';
import { drawnTypesOf, marketOf } from '../../market/scenario/family.js';
import { DEFAULT_RULES, type Scenario } from '../../market/scenario/scenario.js';
import { GuardedRule } from '../../plugins/guard.js';
import { withPaths } from '../../plugins/program/command.js';
import { scenarioText } from '../../report/market.js';
import { drawnTypesText } from '../../report/rounds.js';
import { EXPLAIN, explainedIf } from '../../tasks/explain/explain.js';
import { OWNER_ONLY, saveUnderFreeName } from '../../tasks/records/new-file.js';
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

const STATUS = {
  manipulable: EXIT.found,
  inconclusive: EXIT.undecided,
  'none-in-grid': EXIT.fine,
  'none-found': EXIT.fine,
};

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

/** Saves the true and the false input beside the witness, for the program's owner to run herself. */
function saveForProgram(
  { scenario, members }: Witness,
  program: GuardedRule,
  witnessFile: string,
): void {
  const market = marketOf(scenario);
  const liars = members!.map(({ bidder, lie }) => ({
    bidder: market.bidderNames.indexOf(bidder),
    lie: lie.map(({ goods, value }) => ({
      goods: goods.map((good) => market.goodNames.indexOf(good)),
      value,
    })),
  }));
  const stem = witnessFile === '-' ? 'witness' : witnessFile.replace(/\.(ya?ml|json)$/i, '');
  const saved = Object.entries({ true: [], false: liars }).map(([which, lies]) => {
    const { ending, base64 } = program.inputFor(auctionOf({ market, members: lies }))!;
    const file = saveUnderFreeName(
      `${stem}-${which}`,
      ending,
      Buffer.from(base64, 'base64'),
      OWNER_ONLY,
    );
    const output = `${file.slice(0, -ending.length)}-result${ending}`;
    return { file, command: withPaths(program.name, { input: file, output }) };
  });
  const often = program.nondeterministic ? ', many times over' : '';
  tell(
    `wrote ${saved.map((each) => each.file).join(' and ')}; to show the lie with your program alone, compare${often}:`,
  );
  for (const { command } of saved) tell(`  ${command}`);
}

async function audit(file: string | undefined, flags: Flags): Promise<CommandOutput> {
  const prepared = await prepare(file, flags);
  const result = await explainedIf(flags, await search(prepared, flags), prepared.rule);
  const { witness, verdict, stoppedBy } = result;
  return {
    document: auditResult(result),
    view: auditView(result, nextCommands(prepared, result, flags)),
    save() {
      deliverIf(
        flags.save,
        witness && ((to) => scenarioText(witness.scenario, to)),
        'there is no witness',
      );
      const { mechanism } = prepared.rule;
      const isProgram = mechanism instanceof GuardedRule && mechanism.isProgram;
      if (isProgram && witness && flags.save !== undefined)
        saveForProgram(witness, mechanism, flags.save);
    },
    status: stoppedBy === 'interrupt' ? EXIT.interrupted : STATUS[verdict],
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
