// `--reserves FILE`: rows of good, tag and places, or a row for each good with a column for each tag.
import type { Reserve } from '../../../market/model/terms.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import {
  counted,
  listed,
  nearestName,
  quoted,
  unknownName,
} from '../../../market/validation/errors.js';
import { isNoAnswer, refuseErrors } from '../answers.js';
import { capacityIn } from '../capacity.js';
import { nameIn, splitList } from '../cells.js';
import { cellOf, labelOf, labelsOf, type Column } from '../columns.js';
import { Names, folded } from '../names.js';
import { isSlip } from '../slips.js';
import { noteReading, skippedColumns } from '../summary.js';
import { checkWidths, hasNumber, type Row, type TableSigns, type Table } from '../table.js';
import { GOOD, containing, plainWords } from '../vocabulary.js';
import { rowsByName } from './capacity-table.js';

const RESERVED = containing('reserve[sd]?|quotas?');
const CEILING = containing('max(imum)?|at most|cap|limit');
const TAG = containing('tags?|categor(y|ies)|types?');

export const RESERVE_SIGNS: TableSigns = {
  isHeader: (row) => !hasNumber(row) && row.cells.some((cell) => GOOD.test(plainWords(cell))),
  sheetNames: [/reserve|quota/i],
};

/** A bidder would lose her reserve through a slip in her tag, or through having two. */
function checkTags({ source }: Table, others: readonly string[], reserves: Reserve[][]): void {
  const reserved = [...new Set(reserves.flat().map(({ tag }) => tag))];
  for (const tag of others) {
    const parts = splitList(tag).map(folded);
    const meant = reserved.find((each) => isSlip(tag, each) || parts.includes(folded(each)));
    if (meant !== undefined)
      source.fail(
        `the tag ${quoted(tag)} has no reserve, but may stand for ${quoted(meant)}; give each bidder one tag, spelt as here, or add this tag with 0 places`,
      );
  }
}

export function readReserves(
  table: Table,
  market: Scenario,
  where?: readonly string[],
): Reserve[][] {
  const { source } = table;
  const goods = new Names(market.goodNames);
  const tags = new Names([...new Set(market.tags)].filter((tag) => tag !== null));
  if (tags.all.length === 0)
    source.fail('nobody has a tag; name the column that holds them with --tags');
  const { header, columns, body } = rowsByName(table, goods, where);
  if (body.length === 0) source.fail('expected rows of "good,tag,places"');
  if (!header) checkWidths(body, 3, table);
  refuseErrors(table, body);
  const names =
    (header && (columns.find(({ words }) => GOOD.test(words)) ?? goods.columnIn(columns))) ??
    columns[0]!;
  const others = columns.filter((column) => column !== names);
  const byTag = others.filter((column) => tags.find(nameIn(column.header)) !== undefined);
  const tagged =
    byTag.length > 0
      ? undefined
      : header
        ? (others.find(({ words }) => TAG.test(words)) ?? tags.columnIn(others))
        : others[0];
  const numbers = others.filter((column) => column !== tagged && column.kind === 'numbers');
  const counts = !tagged
    ? byTag
    : numbers.length > 1
      ? numbers.filter(({ words }) => RESERVED.test(words))
      : numbers;
  if (tagged ? counts.length !== 1 : counts.length === 0)
    source.fail(
      `expected the columns good, tag and reserve, or a column for each of the tags ${listed(tags.all)}`,
      header?.line,
    );
  const ceiling = counts.find(({ words }) => CEILING.test(words));
  if (ceiling)
    source.fail(
      `${labelOf(ceiling)} seems to be a ceiling, which no rule keeps; head it "reserve" if these places go first to the tag`,
      header?.line,
    );
  const skipped = others.filter((column) => column !== tagged && !counts.includes(column));
  for (const { header: name } of tagged ? [] : skipped)
    if (nearestName(name, tags.all)) source.fail(unknownName('tag', name, tags.all), header?.line);

  const written = new Set<string>();
  const tagOf = (row: Row, column: Column): string => {
    const name =
      nameIn(tagged ? cellOf(row, tagged) : column.header) ||
      source.fail('the tag is missing', row.line);
    if (tags.find(name) === undefined) {
      if (tags.all.some((tag) => isSlip(name, tag))) tags.require('tag', name, source, row.line);
      source.warn(`nobody has the tag ${quoted(name)}`, row.line);
    }
    written.add(tags.spelling(name));
    return tags.spelling(name);
  };
  const reserves = goods.all.map((): Reserve[] => []);
  for (const row of body) {
    const name = nameIn(cellOf(row, names));
    const own = reserves[goods.require('good', name, source, row.line)]!;
    for (const column of counts.filter((each) => !isNoAnswer(cellOf(row, each)))) {
      const tag = tagOf(row, column);
      const places = capacityIn(cellOf(row, column), source, row.line, 'reserve');
      if (own.some((each) => each.tag === tag))
        source.fail(`${quoted(name)} has two reserves for ${quoted(tag)}`, row.line);
      if (places > 0) own.push({ tag, places });
    }
  }
  checkTags(
    table,
    tags.all.filter((tag) => !written.has(tag)),
    reserves,
  );
  noteReading(
    table,
    `${counted(reserves.flat().length, 'reserve')}, from ${labelsOf([names, ...(tagged ? [tagged] : []), ...counts])}`,
    skippedColumns(skipped),
  );
  return reserves;
}
