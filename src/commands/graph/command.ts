import { Argument, Option } from 'commander';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { flagsFor, gameFlags, type GameFlags } from '../../cli/flags.js';
import { openGame, refuseFlags } from '../../cli/inputs.js';
import { EXIT, deliver } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { showProgress } from '../../cli/progress.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { NOTION } from '../../tasks/setup/settings.js';
import { graphsOf } from './graph.js';
import { graphDot, graphView } from './view.js';

interface Flags extends GameFlags {
  readonly bidder?: string;
  readonly dot?: string | true;
}

async function graph(file: string, flags: Flags): Promise<CommandOutput> {
  const dotFile = flags.dot === true ? '-' : flags.dot;
  if (dotFile === '-')
    refuseFlags(flags, ['json'], 'and --dot cannot share stdout; give --dot a file');
  const { scenario, mechanism } = await openGame(file, flags);
  showProgress('running the rule on every profile of types');
  const result = interruptibly(() => graphsOf(scenario, mechanism, flags.bidder));
  return {
    document: result,
    view: dotFile !== '-' && graphView(result),
    save: () => dotFile !== undefined && deliver(graphDot(result), dotFile),
    status: result.negativeEdges.length > 0 ? EXIT.found : EXIT.fine,
  };
}

export const graphCommand = defineCommand({
  argument: new Argument('<market>', 'a scenario whose bidders have "types"'),
  settings: [
    new Option('--bidder <name>', 'only this bidder'),
    outputFlag('--dot [file]', 'write the graphs for Graphviz, to the file or to stdout', ['.dot']),
    flagsFor(NOTION),
    gameFlags(),
  ],
  work: graph,
});
