// The settings that take the place of a guess about a table, and those that name side files.
import { parse } from 'csv-parse/sync';
import * as z from 'zod';
import {
  CELL_MEANINGS,
  DATE_ORDERS,
  DELIMITERS,
  ERROR_CELLS,
  GOOD_NAMES,
  HIDDEN_DATA,
  LAYOUT_NAMES,
  ROW_MEANINGS,
  ZERO_MEANINGS,
} from '../../formats/table/options.js';
import { choice, list, name, whole, yesOrNo } from '../../market/validation/fields.js';
import { setting, type Setting } from './settings.js';

/** Separated by commas, with quotes around a name that holds one. */
function names(flag: string, help: string): Setting<readonly string[]> {
  const options = { relax_quotes: true, trim: true, skip_records_with_error: true };
  return setting(flag, help, list(name).min(1), (text) => parse(text, options)[0] ?? [text]);
}

function addingUp<T>(each: Setting<T>): Setting<T> {
  return { ...each, addsUp: true };
}

const condition = z.string().regex(/^[^=]+=/, { error: 'must be COLUMN=VALUE, such as day=mon' });

const delimiters = Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[];

export const TABLE = {
  sheet: setting('--sheet <name|n>', 'which sheet of a workbook to read', name),
  delimiter: setting('--delimiter <name>', delimiters.join(', '), choice('delimiter', delimiters)),
  headerRow: setting('--header-row <line>', 'where the header is; 0 for none', whole(0)),
  layout: setting('--layout <name>', LAYOUT_NAMES.join(', '), choice('layout', LAYOUT_NAMES)),
  cells: setting(
    '--cells <ranks|values|ticks>',
    'with ranks 1 is best; with values the highest is; ticks are a list in no order',
    choice('kind of cells', CELL_MEANINGS),
  ),
  zero: setting(
    '--zero <best|unranked>',
    'what a rank of 0 is',
    choice('kind of zero', ZERO_MEANINGS),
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
  skip: addingUp(names('--skip <list>', 'columns and rows to leave out')),
  keep: addingUp(
    names('--keep <list>', 'columns, rows and goods to read, whatever they look like'),
  ),
  where: addingUp<readonly string[]>(
    setting(
      '--where <column=value>',
      'read only these rows, such as one day’s',
      list(condition),
      (text) => [text],
    ),
  ),
  tags: setting('--tags <column>', 'the column that says which reserves a bidder may use', name),
  keepLast: setting('--keep-last', 'of a form that was sent twice, keep the later one', yesOrNo),
  priority: addingUp<string | readonly string[]>(
    setting(
      '--priority <column>',
      'the column that orders the bidders, or COLUMN:high or COLUMN:low; repeat it to break ties',
      z.union([name, list(name)]),
      (text) => [text],
    ),
  ),
};

/** The side files, and what holds for them as well as for the market's own file. */
export const SIDE_FILES = {
  supplyColumn: setting(
    '--supply-column <column>',
    'where the capacities are in the table of --supply',
    name,
  ),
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
  minimum: setting('--minimum <n>', 'the fewest bidders that every good needs', whole(0)),
  mayClose: setting('--may-close', 'a good may have nobody, in place of its minimum', yesOrNo),
  barred: setting(
    '--barred <file>',
    'a table of bidders and the goods that they may never have',
    name,
  ),
  fixed: setting(
    '--fixed <file>',
    'a table of bidders and the goods that are theirs beforehand',
    name,
  ),
  fill: setting(
    '--fill',
    'give spare places to the unplaced, though they did not list them',
    yesOrNo,
  ),
  roster: setting('--roster <file>', 'everybody’s names; adds those who did not answer', name),
  reserves: setting(
    '--reserves <file>',
    'a table of good,tag,places that go first to that tag',
    name,
  ),
  encoding: setting('--encoding <name>', 'of files that are not UTF-8, such as windows-1252', name),
  dates: setting(
    '--dates <day-first|month-first>',
    'how to read 02/03/2026',
    choice('order of dates', DATE_ORDERS),
  ),
  hidden: setting(
    '--hidden <read|skip>',
    'what to do with a workbook’s hidden rows and columns',
    choice('way to treat hidden cells', HIDDEN_DATA),
  ),
  errors: setting(
    '--errors <refuse|empty>',
    'what to do with cells such as #N/A',
    choice('way to treat errors', ERROR_CELLS),
  ),
};
