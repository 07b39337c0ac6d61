import { Command } from 'commander';
import { flagsFor, gameFlags, jsonFlag, withFlags, type GameFlags } from '../../cli/flags.js';
import { openGame, refuseFlags } from '../../cli/inputs.js';
import { EXIT, deliver, print, printJson } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { showProgress } from '../../cli/progress.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { textOf } from '../../report/terminal.js';
import { NOTION } from '../../tasks/setup/settings.js';
import { graphsOf } from './graph.js';
import { graphDot, graphView } from './view.js';

interface Flags extends GameFlags {
  readonly bidder?: string;
  readonly dot?: string | true;
}

async function graph(file: string, flags: Flags): Promise<void> {
  const dotFile = flags.dot === true ? '-' : flags.dot;
  if (dotFile === '-')
    refuseFlags(flags, ['json'], 'and --dot cannot share stdout; give --dot a file');
  const { scenario, mechanism } = await openGame(file, flags);
  showProgress('running the rule on every profile of types');
  const result = interruptibly(() => graphsOf(scenario, mechanism, flags.bidder));
  if (flags.json) printJson(result);
  else if (dotFile !== '-') print(textOf(graphView(result)));
  if (dotFile !== undefined) deliver(graphDot(result), dotFile);
  if (result.negativeEdges.length > 0) process.exitCode = EXIT.found;
}

export const graphCommand = withFlags(
  new Command('graph')
    .argument('<market>', 'a scenario whose bidders have "types"')
    .option('--bidder <name>', 'only this bidder'),
  outputFlag('--dot [file]', 'write the graphs for Graphviz, to the file or to stdout', ['.dot']),
  flagsFor(NOTION),
  jsonFlag(),
  gameFlags(),
).action(graph);
