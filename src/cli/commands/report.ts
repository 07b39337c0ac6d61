import { Command } from 'commander';
import { openRecord } from '../../tasks/records/records.js';
import { deliver, refuseToOverwrite, warn } from '../io.js';

async function report(file: string, { output }: { output?: string }): Promise<void> {
  // A page is of no use in a terminal, so there it goes to a file named after its input.
  const target =
    output ??
    (process.stdout.isTTY && file !== '-' ? `${file.replace(/\.jsonl?$/, '')}.html` : undefined);
  refuseToOverwrite(target, [file]);
  const record = await openRecord(file, warn);
  const { pageFor } = await import('../../tasks/records/page.js');
  deliver(await pageFor(record), target);
}

export const reportCommand = new Command('report')
  .description('turn a log, or the --json of audit, compare or graph, into one HTML page')
  .argument('<file>', 'a log or a result, or - for standard input')
  .option(
    '-o, --output <file>',
    'where to write it (default: stdout, or beside the input in a terminal)',
  )
  .action(report);
