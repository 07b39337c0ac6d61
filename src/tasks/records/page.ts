import { auditPage } from '../../report/html/audit.js';
import { comparisonPage } from '../../report/html/comparison.js';
import { framed } from '../../report/html/frame.js';
import { graphPage } from '../../report/html/graph.js';
import { logPage } from '../../report/html/log.js';
import type { StoredRecord } from './records.js';

/** One self-contained HTML page. Importing this module loads Vega, so do that only when needed. */
export async function pageFor(record: StoredRecord): Promise<string> {
  switch (record.command) {
    case 'log':
      return framed(await logPage(record.log));
    case 'compare':
      return framed(await comparisonPage(record));
    case 'audit':
      return framed(await auditPage(record));
    case 'graph':
      return framed(graphPage(record));
  }
}
