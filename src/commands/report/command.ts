import { Command } from 'commander';
import { showReading } from '../../cli/inputs.js';
import { deliver, warn } from '../../cli/io.js';
import { checkOutputs, outputFlag } from '../../cli/outputs.js';
import { showProgress } from '../../cli/progress.js';
import { openRecord } from './records.js';

async function report(
  file: string,
  { output, showLists }: { output?: string; showLists?: boolean },
  command: Command,
): Promise<void> {
  // A page is of no use in a terminal, so there it goes to a file named after its input.
  const target =
    output ??
    (process.stdout.isTTY && file !== '-' ? `${file.replace(/\.jsonl?$/, '')}.html` : undefined);
  if (output === undefined) checkOutputs(command, target);
  showReading(file);
  const record = await openRecord(file, warn);
  showProgress('drawing');
  const { chartFor, pageFor } = await import('./page.js');
  const isChart = /\.svg$/i.test(target ?? '');
  deliver(await (isChart ? chartFor(record) : pageFor(record, { showLists })), target);
}

export const reportCommand = new Command('report')
  .argument('<file>', 'a log or a result, or - for standard input')
  .addOption(
    outputFlag(
      '-o, --output <file>',
      'where to write it (default: stdout, or beside the input in a terminal); .svg for the main chart alone',
      ['.html', '.htm', '.svg'],
    ),
  )
  .option('--show-lists', 'for compare --audit: show the people who gain most, with their lists')
  .action(report);
