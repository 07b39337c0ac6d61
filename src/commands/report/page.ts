import { InputError } from '../../market/validation/errors.js';
import { framed, mainChart, type Page } from '../../report/html/frame.js';
import { proofPage } from '../../report/html/proof.js';
import { auditPage } from '../audit/page.js';
import type { PageOptions } from '../compare/decision/page.js';
import { comparisonPage } from '../compare/page.js';
import { equilibriaPage } from '../equilibria/page.js';
import { graphPage } from '../graph/page.js';
import { logPage } from '../run/page.js';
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
