import { comparisonView } from '../../src/commands/compare/view.js';
import { textOf } from '../../src/report/terminal.js';

export const comparisonText = (report) => textOf(comparisonView(report));
