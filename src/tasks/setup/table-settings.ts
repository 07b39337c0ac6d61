// The settings that take the place of a guess about a table, and those that name side files.
import { parse } from 'csv-parse/sync';
import {
  CELL_MEANINGS,
  DELIMITERS,
  GOOD_NAMES,
  LAYOUT_NAMES,
  ROW_MEANINGS,
} from '../../formats/table/options.js';
import { choice, list, name, whole, yesOrNo } from '../../market/input/fields.js';
import { setting, type Setting } from './settings.js';

/** Separated by commas, with quotes around a name that holds one. */
function names(flag: string, help: string): Setting<readonly string[]> {
  const options = { relax_quotes: true, trim: true, skip_records_with_error: true };
  return setting(flag, help, list(name).min(1), (text) => parse(text, options)[0] ?? [text]);
}

const delimiters = Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[];

export const TABLE = {
  sheet: setting('--sheet <name|n>', 'which sheet of a workbook to read', name),
  delimiter: setting('--delimiter <name>', delimiters.join(', '), choice('delimiter', delimiters)),
  headerRow: setting('--header-row <line>', 'where the header is; 0 for none', whole(0)),
  layout: setting('--layout <name>', LAYOUT_NAMES.join(', '), choice('layout', LAYOUT_NAMES)),
  cells: setting(
    '--cells <ranks|values>',
    'with ranks 1 is best; with values the highest is',
    choice('kind of cells', CELL_MEANINGS),
  ),
  words: names('--words <list>', 'the answers in the cells, best first, such as love,like,no'),
  rows: setting(
    '--rows <bidders|goods>',
    'what the rows of a matrix are',
    choice('kind of rows', ROW_MEANINGS),
  ),
  bidderColumn: setting('--bidder-column <column>', 'where the bidders’ names are, or none', name),
  goodColumn: setting('--good-column <column>', 'where the goods, or lists of them, are', name),
  valueColumn: setting('--value-column <column>', 'where a long table’s values or ranks are', name),
  goodNames: setting(
    '--good-names <whole|split>',
    'is "a, b" one good or a set of two?',
    choice('way to read names', GOOD_NAMES),
  ),
  skip: names('--skip <list>', 'columns and rows to leave out'),
  keep: names('--keep <list>', 'columns and rows to read, although they look like totals or IDs'),
  keepLast: setting('--keep-last', 'of a form that was sent twice, keep the later row', yesOrNo),
  priority: setting(
    '--priority <column>',
    'the column that orders the bidders, lowest first; or COLUMN:high',
    name,
  ),
};

export const SIDE_FILES = {
  groups: setting(
    '--groups <file>',
    'a table of capacities that goods share, as a supervisor’s do',
    name,
  ),
  priorities: setting(
    '--priorities <file>',
    'whom each good would rather have, as lists or a matrix',
    name,
  ),
};
