// `--reserves FILE`: rows of good, tag and places, or a row for each good with a column for each tag.
import { range } from '../../../market/model/bids.js';
import type { Reserve } from '../../../market/model/terms.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import {
  inWords,
  listed,
  nearestName,
  quoted,
  unknownName,
} from '../../../market/validation/errors.js';
import { isNoAnswer, refuseErrors } from '../answers.js';
import { capacityIn } from '../capacity.js';
import { nameIn } from '../cells.js';
import { cellOf, columnsOf, labelOf, type Column } from '../columns.js';
import { Names } from '../names.js';
import { counted, noteReading } from '../summary.js';
import {
  checkWidths,
  hasNumber,
  isNumeric,
  widthOf,
  type Row,
  type Signs,
  type Table,
} from '../table.js';
import { GOOD, TOTAL, containing, plainWords } from '../vocabulary.js';

const RESERVED = containing('reserve[sd]?|quotas?');
const TAG = containing('tags?|categor(y|ies)|types?');

export const RESERVE_SIGNS: Signs = {
  isHeader: (row) => !hasNumber(row) && row.cells.some((cell) => GOOD.test(plainWords(cell))),
  sheetNames: [/reserve|quota/i],
};

export function readReserves(table: Table, { goodNames, tags: given = [] }: Scenario): Reserve[][] {
  const { rows, source } = table;
  const [goods, tags] = [
    new Names(goodNames),
    new Names([...new Set(given)].filter((tag) => tag !== null)),
  ];
  if (tags.all.length === 0)
    source.fail('nobody has a tag; name the column that holds them with --tags');
  const start = rows.findIndex(({ cells }) => cells.some(isNumeric));
  if (start < 0) source.fail('expected rows of "good,tag,places"');
  const header = rows
    .slice(0, start)
    .findLast(({ cells }) => cells.length > 1 && goods.countIn(cells) === 0);
  const isTotal = ({ cells }: Row): boolean =>
    goods.countIn(cells) === 0 && TOTAL.test(plainWords(cells.find(Boolean)!));
  const body = rows.slice(header ? rows.indexOf(header) + 1 : 0).filter((row) => !isTotal(row));
  const width = header?.cells.length ?? Math.min(3, widthOf(body));
  checkWidths(body, width, table);
  refuseErrors(table, body);
  const columns = columnsOf(
    range(width).map((at) => header?.cells[at] ?? ''),
    body,
  );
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
  const skipped = others.filter((column) => column !== tagged && !counts.includes(column));
  for (const { header: name } of tagged ? [] : skipped)
    if (nearestName(name, tags.all)) source.fail(unknownName('tag', name, tags.all), header?.line);

  const tagOf = (row: Row, column: Column): string => {
    const name =
      nameIn(tagged ? cellOf(row, tagged) : column.header) ||
      source.fail('the tag is missing', row.line);
    if (tags.find(name) === undefined) source.warn(`nobody has the tag ${quoted(name)}`, row.line);
    return tags.all[tags.add(name)]!;
  };
  const reserves = goodNames.map((): Reserve[] => []);
  for (const row of body) {
    const name = nameIn(cellOf(row, names));
    const own =
      reserves[goods.find(name) ?? source.fail(unknownName('good', name, goodNames), row.line)]!;
    for (const column of counts.filter((each) => !isNoAnswer(cellOf(row, each)))) {
      const [tag, places] = [
        tagOf(row, column),
        capacityIn(cellOf(row, column), source, row.line, 'reserve'),
      ];
      if (own.some((each) => each.tag === tag))
        source.fail(`${quoted(name)} has two reserves for ${quoted(tag)}`, row.line);
      if (places > 0) own.push({ tag, places });
    }
  }
  noteReading(
    table,
    `${counted(reserves.flat().length, 'reserve')}, from ${inWords([names, ...(tagged ? [tagged] : []), ...counts].map(labelOf))}`,
    skipped.length > 0 && `skipped ${inWords(skipped.map(labelOf))}`,
  );
  return reserves;
}
