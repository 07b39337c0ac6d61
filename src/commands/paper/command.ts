import { Command } from 'commander';
import { jsonFlag } from '../../cli/flags.js';
import { EXIT, print, printJson } from '../../cli/io.js';
import { showProgress } from '../../cli/progress.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { header } from '../../report/documents/parts.js';
import { textOf } from '../../report/terminal.js';
import { paperRows } from './paper.js';
import { paperView, type PaperRow } from './view.js';

async function paper({ json }: { json?: boolean }): Promise<void> {
  const rows: PaperRow[] = [];
  showProgress('computing the first result');
  for await (const row of paperRows()) {
    rows.push(row);
    showProgress(`computed ${row.result}`);
  }
  if (json) printJson({ ...header('paper'), settings: { version: TOOL_VERSION }, rows });
  else print(textOf(paperView(rows)));
  if (!rows.every(({ asDocumented }) => asDocumented)) process.exitCode = EXIT.found;
}

export const paperCommand = new Command('paper').addOption(jsonFlag()).action(paper);
