import { Command } from 'commander';
import type { RoundRecord } from '../../arena/events.js';
import { flag, gameFlags, repeatable, withFlags, type GameFlags } from '../../cli/flags.js';
import { oneRule, refuseFlags, showReading } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { note, print, warn } from '../../cli/io.js';
import { prepareForInk } from '../../cli/progress.js';
import { playFlags, withStrategies, type StrategyFlags } from '../../cli/strategies.js';
import { bundledPath } from '../../formats/bundled.js';
import type { Log } from '../../formats/log/read.js';
import { InputError, quoted, unknownName } from '../../market/validation/errors.js';
import { positive } from '../../market/validation/fields.js';
import { headingOf, roundLines } from '../../report/rounds.js';
import { pace } from '../../tasks/play/pace.js';
import { resolveMarket, scenarioFrom } from '../../tasks/setup/load.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import type { Playable } from '../../tui/model/playable.js';
import { openLogOrText } from '../report/records.js';
import { RunSummary, playScenario } from '../run/run.js';
import { runText, type RunOutcome } from '../run/view.js';

interface Flags extends GameFlags, StrategyFlags {
  readonly play?: readonly string[];
  readonly paused?: boolean;
  readonly speed?: number;
}

// Most markets state no rounds. One player wants to try lie after lie, and several want an end.
const ROUNDS = { alone: 100, together: 5 };

async function openPlayable(
  file: string,
  flags: Flags,
  onWarning: (message: string) => void,
): Promise<Playable> {
  showReading(file);
  const opened = await openLogOrText(resolveMarket(file), onWarning, note, flags.encoding);
  if ('log' in opened) {
    const changes = Object.keys(flags).filter((name) => name !== 'paused' && name !== 'speed');
    refuseFlags(flags, changes, 'cannot change a log, which replays as it was recorded');
    return { scenario: opened.log.scenario, log: opened.log, strategies: [] };
  }
  const written = await scenarioFrom(opened.source, { ...flags, onWarning: warn, onNote: note });
  const { mechanism } = await oneRule(flags, written, file);
  const { scenario, strategies } = await withStrategies(withMechanism(written, mechanism), flags);
  const names = scenario.bidders.map(({ name }) => name);
  const players = flags.play?.map((name, at, all) => {
    if (all.indexOf(name) < at) throw new InputError(`--play names ${quoted(name)} twice`);
    if (names.includes(name.normalize())) return names.indexOf(name.normalize());
    throw new InputError(`--play: ${unknownName('bidder', name, names)}`);
  });
  if (!players || flags.rounds !== undefined) return { scenario, mechanism, strategies, players };
  const usual = players.length > 1 ? ROUNDS.together : ROUNDS.alone;
  const rounds = scenario.rounds === 1 ? usual : scenario.rounds;
  return { scenario: { ...scenario, rounds }, mechanism, strategies, players };
}

async function replayPlainly(
  log: Log,
  onRound: (record: RoundRecord) => void,
): Promise<RunOutcome | undefined> {
  const summary = new RunSummary(log.scenario);
  const rounds = log.rounds();
  await pace(() => {
    const next = rounds.next();
    if (next.done) return false;
    summary.add(next.value);
    onRound(next.value);
    return true;
  }, windDownSignal());
  return summary.outcome();
}

async function printPlainly({
  scenario,
  log,
  mechanism,
  strategies,
  players,
}: Playable): Promise<void> {
  if (players) throw new InputError('--play needs a terminal');
  print(`${headingOf(scenario)}\n`);
  const onRound = (record: RoundRecord): void => print(roundLines(record, scenario));
  const outcome = log
    ? await replayPlainly(log, onRound)
    : await playScenario(scenario, mechanism!, { strategies, onRound, signal: windDownSignal() });
  if (!outcome) return;
  // Only `run` checks the scenario's expectations.
  print(`\n${runText({ ...outcome, failures: [], scenario: { ...scenario, expect: undefined } })}`);
}

async function watch(file: string | undefined, flags: Flags): Promise<void> {
  const market = file ?? bundledPath(flags.play === undefined ? 'demo' : 'lecture')!;
  if (!process.stdout.isTTY || process.env.TERM === 'dumb')
    return printPlainly(await openPlayable(market, flags, warn));
  // A log's warnings come as it is read, and would scribble on the screen.
  const held = new Set<string>();
  const playable = await openPlayable(market, flags, (message) => held.add(message));
  prepareForInk();
  const { openWatchScreen } = await import('../../tui/watch.js');
  try {
    await openWatchScreen(playable, { paused: flags.paused, speed: flags.speed }, windDownSignal());
  } finally {
    held.forEach((message) => warn(message));
  }
}

export const watchCommand = withFlags(
  new Command('watch')
    .argument('[market]', 'a market in any format, a log, a bundled scenario’s name, or -')
    .option('--paused', 'start paused'),
  repeatable(
    '--play <bidder>',
    'take this bidder’s seat; repeat it to take turns (with no market: in "lecture")',
  ),
  flag('--speed <rounds>', 'rounds a second (default: 2)', positive),
  playFlags(),
  gameFlags(),
).action(watch);
