import { Command, Option } from 'commander';
import { campaignOptions } from '../../cli/campaigns.js';
import { MARKET, defineCommand } from '../../cli/command.js';
import {
  campaignFlags,
  flagsFor,
  gameFlags,
  repeatable,
  ruleFlags,
  verifierFlags,
  type CampaignFlags,
  type GameFlags,
} from '../../cli/flags.js';
import { openMarket } from '../../cli/inputs.js';
import { EXIT, warn } from '../../cli/io.js';
import { InputError, quoted } from '../../market/validation/errors.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import { GAME, NOTION, type OptionsOf } from '../../tasks/setup/settings.js';
import { rulesFor } from '../compare/command-rules.js';
import type { ShardOutcome } from './job.js';
import { TOURNAMENT, prepareTournament } from './plan.js';
import { playTournament, tournamentCsv } from './tournament.js';
import { tournamentView } from './view.js';

interface Flags extends GameFlags, CampaignFlags, OptionsOf<typeof TOURNAMENT> {
  readonly strategies?: readonly string[];
  readonly strategyCommand?: readonly string[];
  readonly vary?: readonly string[];
  readonly csv?: boolean;
}

function ownFlags(): Option[] {
  return [
    repeatable(
      '--strategies <name|file>',
      'such as overbid,factor=2,learner,./mine.ts (default: all built-in ones)',
    ),
    repeatable(
      '--strategy-command <command>',
      'a strategy in any language, which speaks JSON lines',
    ),
    repeatable(
      '--vary <setting=values>',
      'a setting of the verifier or a strategy’s parameter, such as inspect=0,0.5,1 or factor=1..2:0.25',
    ),
    ...flagsFor(TOURNAMENT),
    new Option('--csv', 'print CSV, with a row for each run').conflicts('json'),
  ];
}

function varied(texts: readonly string[] = []): Record<string, string> {
  const pairs = texts.map((text) => {
    const [, name, values] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined)
      throw new InputError(`--vary ${quoted(text)} is not setting=values, such as inspect=0,0.5,1`);
    return [name, values!] as const;
  });
  const twice = pairs.find(([name], at) => pairs.findIndex(([other]) => other === name) < at);
  if (twice) throw new InputError(`--vary names ${twice[0]} twice; list its values once`);
  return Object.fromEntries(pairs);
}

/** What was typed, less the flags that each cell sets for itself or that `watch` lacks. */
function marketWords(): string[] {
  const others = new Command().option('--json').option('--force');
  for (const { flags } of [
    ...ownFlags(),
    ...ruleFlags(),
    ...verifierFlags(),
    ...campaignFlags(),
    ...flagsFor({ seed: GAME.seed }),
  ])
    others.addOption(new Option(flags));
  const { operands, unknown } = others.parseOptions(process.argv.slice(3));
  return [...operands, ...unknown];
}

export const tournamentCommand = defineCommand({
  argument: MARKET,
  settings: [ownFlags(), flagsFor(NOTION), gameFlags(true), campaignFlags()],
  async work(file: string, flags: Flags) {
    const market = await openMarket(file, flags);
    const rules = await rulesFor(flags, undefined, file, mechanismNames);
    const prepared = await prepareTournament(market, rules, {
      ...flags,
      // A comma starts the next strategy, unless a parameter follows it.
      strategies: flags.strategies?.flatMap((list) =>
        list.split(/,(?!\w+=)/).map((each) => each.trim()),
      ),
      strategyCommands: flags.strategyCommand,
      vary: varied(flags.vary),
    });
    if (flags.csv)
      for (const { name, reason } of prepared.skipped) warn(`skipped ${name}: ${reason}`);
    const options = campaignOptions<ShardOutcome[]>(flags, 'run', ({ shardsDone }) => shardsDone);
    const played = await playTournament(prepared, { ...options, time: flags.time }, marketWords());
    const { result } = played;
    const finished = result.cells.length === 0 ? EXIT.undecided : EXIT.fine;
    return {
      document: result,
      view: tournamentView(result),
      csv: () => tournamentCsv(played),
      status: result.stoppedBy === 'interrupt' ? EXIT.interrupted : finished,
    };
  },
});
