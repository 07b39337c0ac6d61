import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { EXIT } from '../../cli/io.js';
import { showProgress } from '../../cli/progress.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { header } from '../../report/documents/parts.js';
import { paperRows } from './paper.js';
import { paperView, type PaperRow } from './view.js';

async function paper(): Promise<CommandOutput> {
  const rows: PaperRow[] = [];
  showProgress('computing the first result');
  for await (const row of paperRows()) {
    rows.push(row);
    showProgress(`computed ${row.result}`);
  }
  return {
    document: { ...header('paper'), settings: { version: TOOL_VERSION }, rows },
    view: paperView(rows),
    status: rows.every(({ asDocumented }) => asDocumented) ? EXIT.fine : EXIT.found,
  };
}

export const paperCommand = defineCommand({ work: paper });
