import { InputError } from '../../market/validation/errors.js';
import { htmlOf, mainChartOf } from '../../report/html/page.js';
import { proofView } from '../prove/view.js';
import type { Page } from '../../report/view.js';
import { auditView } from '../audit/view.js';
import type { PageOptions } from '../compare/decision/view.js';
import { comparisonView } from '../compare/view.js';
import { equilibriaView } from '../equilibria/view.js';
import { graphView } from '../graph/view.js';
import { logView } from '../run/log-view.js';
import { tournamentView } from '../tournament/view.js';
import type { StoredRecord } from './records.js';

function pageOf(record: StoredRecord, options: PageOptions): Page {
  switch (record.command) {
    case 'log':
      return logView(record.log);
    case 'compare':
      return comparisonView(record, options);
    case 'audit':
      return auditView(record);
    case 'equilibria':
      return equilibriaView(record);
    case 'prove':
      return proofView(record);
    case 'tournament':
      return tournamentView(record);
    case 'graph':
      return graphView(record);
  }
}

/** One self-contained HTML page. Importing this module loads Vega, so do that only when needed. */
export async function pageFor(record: StoredRecord, options: PageOptions = {}): Promise<string> {
  return htmlOf(pageOf(record, options));
}

export async function chartFor(record: StoredRecord): Promise<string> {
  const svg = await mainChartOf(pageOf(record, {}));
  if (!svg) throw new InputError('this result has no chart; write it as an .html page');
  return svg;
}
