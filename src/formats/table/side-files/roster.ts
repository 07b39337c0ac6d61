// `--roster FILE`: everybody who needs a place. Those who did not answer join with empty lists.
import { realBidders } from '../../../market/scenario/roster.js';
import { truthfulBidder, type Scenario } from '../../../market/scenario/scenario.js';
import { termsWithAliases } from '../../../market/terms/registry.js';
import { counted, listed, quoted } from '../../../market/validation/errors.js';
import { refuseErrors } from '../answers.js';
import { columnsOf, labelsOf, nameUnder, namingColumns } from '../columns.js';
import { Names } from '../names.js';
import { detailsIn, type OnDetails } from '../people.js';
import { doubtfulPerson } from '../remarks.js';
import { noteReading } from '../summary.js';
import { widthOf, type TableSigns, type Table } from '../table.js';
import { BIDDER, containing, plainWords } from '../vocabulary.js';
import { refuseUnreadStates } from './states.js';

const MOST_TITLES = 5;
const WORD = /^\p{L}+$/u;
const PERSONAL = containing('(first|last|sur|user|full)? ?names?|id|e ?mail');

export const ROSTER_SIGNS: TableSigns = {
  isHeader: ({ cells }) =>
    cells
      .map(plainWords)
      .some((words) => !/[\d@]/.test(words) && (BIDDER.test(words) || PERSONAL.test(words))) &&
    !cells.some((cell) => cell.includes('@')),
  sheetNames: [/roster|class|enrol/i, /student|people/i],
};

/** A header in words that we do not know: one word, where no name is a word as long. */
function mayBeHeader([first, ...rest]: readonly { name: string }[]): boolean {
  const wordLength = ({ name }: { name: string }): number => (WORD.test(name) ? name.length : 0);
  return rest.length > 0 && rest.every((each) => wordLength(each) + 2 < wordLength(first!));
}

export function withRoster(
  table: Table,
  market: Scenario,
  { keep, onDetails }: { keep?: readonly string[]; onDetails?: OnDetails },
): Scenario {
  const { rows, source } = table;
  const { bidders } = market;
  if (realBidders(bidders) !== bidders)
    source.fail('a roster cannot be added to a scenario with false names');
  const names = new Names(bidders.map(({ name }) => name));
  const answered = rows.findIndex(({ cells }) => names.countIn(cells) > 0);
  const above = rows.slice(0, answered < 0 ? MOST_TITLES : answered);
  // Below the first row, "Student 7" is somebody's name.
  const at = above.findLastIndex(
    (row, line) => ROSTER_SIGNS.isHeader(row) && (line === 0 || !/\d/.test(row.cells.join())),
  );
  const body = rows.slice(at + 1);
  if (body.length === 0) source.fail('expected a row for each person');
  const columns = columnsOf(rows[at]?.cells ?? [], body, widthOf(rows));
  const naming = namingColumns(columns, body, names) ?? columns;
  if (naming === columns && columns.length > 1)
    source.fail(
      `no column names anybody as the market does, such as ${quoted(names.all[0]!)}; keep only the column of names`,
    );
  refuseErrors(table, body, naming);
  refuseUnreadStates(table, columns, body);
  const lines = new Map<number, number>();
  const entries = body.map((row) => {
    const name = nameUnder(naming, row) || source.fail('the name is missing', row.line);
    const bidder = names.add(name);
    if (lines.has(bidder))
      source.fail(`${quoted(name)} is given twice; see line ${lines.get(bidder)}`, row.line);
    lines.set(bidder, row.line);
    return { bidder, row, name };
  });
  const odd =
    at < 0 && answered !== 0 && mayBeHeader(entries) ? entries[0] : doubtfulPerson(entries);
  if (odd && odd.bidder >= bidders.length && !keep?.includes(odd.name))
    source.fail(
      `${quoted(odd.name)} may be no person; delete the row, or name it with --keep`,
      odd.row.line,
    );
  source.checkLimit('bidders', names.all.length);
  const added = names.all.slice(bidders.length);
  const unlisted = names.all.filter((_, bidder) => !lines.has(bidder));
  // A short roster that names none who answered is a list of those who did not.
  const listsOnlyOthers = unlisted.length === bidders.length && added.length < bidders.length;
  if (unlisted.length > 0 && added.length > 0 && !listsOnlyOthers)
    source.fail(
      `${listed(unlisted)} answered, but the roster has no such name; add it, or mend its spelling, so that nobody counts twice`,
    );
  noteReading(
    table,
    `a roster of ${counted(lines.size, 'name')}, from ${labelsOf(naming)}`,
    added.length > 0 ? `${listed(added, 3)} did not answer` : 'all of them answered',
  );
  onDetails?.(detailsIn(columns, entries));
  if (added.length === 0) return market;
  // Like false names, they come last in every priority. The -1 says that no bidder owns them.
  const terms = termsWithAliases(
    { ...market, ties: undefined, bids: bidders.map(() => []) },
    added.map(() => -1),
  );
  return {
    ...market,
    ...terms,
    bidders: [...bidders, ...added.map((name) => truthfulBidder(name, []))],
  };
}
