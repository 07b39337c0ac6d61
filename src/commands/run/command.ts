import { Command } from 'commander';
import { gameFlags, jsonFlag, withFlags, type GameFlags } from '../../cli/flags.js';
import { filesIn } from '../../cli/folders.js';
import { openGame } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, print, printJson } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { countedProgress, showProgress } from '../../cli/progress.js';
import { playFlags, withStrategies, type StrategyFlags } from '../../cli/strategies.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { settingsOf } from '../../formats/settings.js';
import { InputError, refuseAbove } from '../../market/validation/errors.js';
import { header } from '../../report/documents/parts.js';
import { counted, printable } from '../../report/text.js';
import { playScenario } from './run.js';
import { failureText, runDocument, runText, type RunOutcome } from './view.js';

interface Flags extends GameFlags, StrategyFlags {
  readonly log?: string;
  readonly summary?: boolean;
}

const MOST_RESULTS_IN_JSON = 400_000;

async function play(file: string, flags: Flags, keepRounds: boolean): Promise<RunOutcome> {
  const game = await openGame(file, flags);
  const { scenario, strategies } = await withStrategies(game.scenario, flags);
  if (keepRounds) {
    const results = scenario.rounds * scenario.bidders.length;
    refuseAbove(
      MOST_RESULTS_IN_JSON,
      results,
      'the results in this document would number',
      'add --summary, and --log for every round',
    );
  }
  const showRounds = countedProgress('round');
  return playScenario(scenario, game.mechanism, {
    strategies,
    keepRounds,
    log: flags.log,
    onRound: ({ round }) => showRounds(round, scenario.rounds),
    onRun: (runs) => showProgress(() => `averaging over whole runs · ${counted(runs, 'run')}`),
    signal: windDownSignal(),
  });
}

function resultLine(file: string, { failures, scenario }: RunOutcome): string {
  const status = failures.length > 0 ? 'FAIL' : scenario.expect ? 'pass' : 'ran ';
  return [
    `${status}  ${printable(file)}\n`,
    ...failures.map((failure) => `      ${failureText(failure)}\n`),
  ].join('');
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const files = filesIn(paths);
  const isSingle = files.length === 1;
  if (!isSingle && flags.log !== undefined) throw new InputError('--log takes one market');

  const results = [];
  let outcome: RunOutcome | undefined;
  for (const file of files) {
    outcome = await play(file, flags, isSingle && flags.json === true && !flags.summary);
    const { failures, scenario } = outcome;
    results.push({
      file,
      passed: failures.length === 0,
      failures,
      settings: isSingle ? undefined : settingsOf(scenario),
    });
    if (!flags.json) print(isSingle ? runText(outcome) : resultLine(file, outcome));
  }
  const failed = results.filter(({ passed }) => !passed).length;
  if (flags.json) {
    const detail = isSingle
      ? runDocument(outcome!)
      : { settings: { version: TOOL_VERSION, ...flags } };
    printJson({ ...header('run'), results, ...detail });
  } else if (!isSingle) {
    print(
      `\n${counted(results.length, 'market')}: ${results.length - failed} fine, ${failed} with a failed expectation\n`,
    );
  }
  if (failed > 0) process.exitCode = EXIT.found;
}

export const runCommand = withFlags(
  new Command('run')
    .argument('<market...>', 'files, folders, bundled scenarios’ names, or - for standard input')
    .addOption(
      outputFlag('--log <file>', 'stream every round to a JSON Lines file, for watch and report', [
        '.jsonl',
      ]),
    )
    .option('--summary', 'leave the rounds out of --json'),
  playFlags(),
  jsonFlag(),
  gameFlags(),
).action(run);
