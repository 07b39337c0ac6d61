import { InputError } from '../../market/input/errors.js';
import { auditPage } from '../../report/html/audit.js';
import { comparisonPage } from '../../report/html/comparison.js';
import type { PageOptions } from '../../report/html/decision.js';
import { equilibriaPage } from '../../report/html/equilibria.js';
import { framed, mainChart, type Page } from '../../report/html/frame.js';
import { graphPage } from '../../report/html/graph.js';
import { logPage } from '../../report/html/log.js';
import { proofPage } from '../../report/html/proof.js';
import type { StoredRecord } from './records.js';

async function pageOf(record: StoredRecord, options: PageOptions): Promise<Page> {
  switch (record.command) {
    case 'log':
      return logPage(record.log);
    case 'compare':
      return comparisonPage(record, options);
    case 'audit':
      return auditPage(record);
    case 'equilibria':
      return equilibriaPage(record);
    case 'prove':
      return proofPage(record);
    case 'graph':
      return graphPage(record);
  }
}

/** One self-contained HTML page. Importing this module loads Vega, so do that only when needed. */
export async function pageFor(record: StoredRecord, options: PageOptions = {}): Promise<string> {
  return framed(await pageOf(record, options));
}

export async function chartFor(record: StoredRecord): Promise<string> {
  const svg = mainChart(await pageOf(record, {}));
  if (!svg) throw new InputError('this result has no chart; write it as an .html page');
  // Inside a page a drawing needs no namespace, but a browser shows no file that lacks it.
  return svg.replace(/^<svg (?!xmlns)/, '<svg xmlns="http://www.w3.org/2000/svg" ');
}
