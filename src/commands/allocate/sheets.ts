// An allocation as tables to send on: by person, by good, and how it was made.
import { TOOL_VERSION } from '../../formats/package.js';
import { joinGoods, type CsvCell } from '../../formats/table/cells.js';
import type { Detail } from '../../formats/table/people.js';
import { plainWords } from '../../formats/table/vocabulary.js';
import { groupIndices } from '../../market/model/priorities.js';
import { realBidders } from '../../market/scenario/roster.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import { paragraphs, section, type Page, type View } from '../../report/view.js';
import type { AllocationResult, Award } from './document.js';
import { isRanked, placementLines, placementView, profileRows } from './placement-view.js';

/** The first row is the header. */
export type Rows = readonly (readonly CsvCell[])[];

type Columns<Row> = Record<string, ((row: Row) => CsvCell) | undefined | false>;

function rowsOf<Row>(rows: readonly Row[], columns: Columns<Row>): CsvCell[][] {
  const present = Object.entries(columns).flatMap(([name, cell]) => (cell ? { name, cell } : []));
  return [
    present.map(({ name }) => name),
    ...rows.map((row) => present.map(({ cell }) => cell(row))),
  ];
}

function statusOf(award: Award | undefined, hasAnswered: boolean): string {
  if (award?.fixed) return 'fixed';
  if (!hasAnswered) return award ? 'no answer, filled in' : 'no answer';
  if (award?.unlisted) return award.value > 0 ? 'partly filled in' : 'filled in';
  return award ? 'placed' : 'lost';
}

/**
 * The columns of the user's files, less the one that only repeats the names. Those that share a header
 * are merged if they agree, and numbered if not.
 */
function ownColumns(
  details: readonly Detail[],
  names: readonly string[],
  taken: readonly CsvCell[],
): CsvCell[][] {
  const byHeader = new Map<string, (string | undefined)[]>();
  for (const { header, cells } of details) {
    const differsFrom = (label: string): boolean | undefined =>
      byHeader.get(label)?.some((cell, at) => cell && cells[at] && cell !== cells[at]);
    let label = header;
    for (let copy = 2; differsFrom(label); copy++) label = `${header} (${copy})`;
    const merged = names.map((_, at) => byHeader.get(label)?.[at] ?? cells[at]);
    byHeader.set(label, merged);
  }
  const ours = new Set(taken.map((header) => plainWords(String(header))));
  return [...byHeader]
    .filter(
      ([, cells]) => !cells.some(Boolean) || cells.some((cell, at) => cell && cell !== names[at]),
    )
    .map(([header, cells]) => [
      ours.has(plainWords(header)) ? `${header} (your file)` : header,
      ...cells,
    ]);
}

/** A row for each bidder. With `details`, it has the user's own columns after the name and a status, but no chances. */
export function peopleRows(
  scenario: Scenario,
  result: AllocationResult,
  details?: readonly Detail[],
): Rows {
  const { groups, goodNames } = scenario;
  const won = new Map(result.awards.map((award) => [award.bidder, award]));
  const groupOf = new Map(
    groups?.flatMap(({ name, goods }) => goods.map((good) => [goodNames[good]!, name])),
  );
  const people = realBidders(scenario.bidders).map(({ name, types }, at) => ({
    name,
    at,
    award: won.get(name),
    hasAnswered: types.some((type) => type.some(({ value }) => value > 0)),
  }));
  const rows = rowsOf(people, {
    bidder: ({ name }) => name,
    goods: ({ award }) =>
      award &&
      (award.goods.length > 1 || award.units
        ? joinGoods(award.goods, award.units)
        : award.goods[0]),
    value: ({ award }) => award?.value,
    rank: isRanked(result) && (({ award }) => award?.rank),
    group:
      groups &&
      (({ award }) =>
        [...new Set(award?.goods.flatMap((good) => groupOf.get(good) ?? []))].join('+')),
    status:
      (details ?? scenario.fill ?? scenario.fixed) &&
      (({ award, hasAnswered }) => statusOf(award, hasAnswered)),
    chanceOfWinning: !details && result.chances && (({ at }) => result.chances![at]!.value),
    seed: result.seed !== undefined && (() => result.seed),
  });
  const names = people.map(({ name }) => name);
  const own = ownColumns(details ?? [], names, rows[0]!);
  return rows.map((row, at) => row.toSpliced(1, 0, ...own.map((cells) => cells[at])));
}

/** A row for each place that is taken, by group and good, and one for a good that nobody has. */
export function goodsRows(
  { goodNames, supply, groups, minimums }: Scenario,
  result: AllocationResult,
): Rows {
  const holders = new Map(goodNames.map((name) => [name, [] as { award: Award; units: number }[]]));
  for (const award of result.awards)
    award.goods.forEach((good, at) =>
      holders.get(good)!.push({ award, units: award.units?.[at] ?? 1 }),
    );
  const groupOf = groupIndices(supply.length, groups);
  const turn = (good: number): number => (groupOf[good]! < 0 ? groupOf.length : groupOf[good]!);
  const places = [...goodNames.keys()]
    .sort((a, b) => turn(a) - turn(b))
    .flatMap((good) => {
      const own = holders.get(goodNames[good]!)!;
      const taken = own.reduce((count, { units }) => count + units, 0);
      return (own.length > 0 ? own : [undefined]).map((holder) => ({ good, taken, ...holder }));
    });
  return rowsOf(places, {
    group: groups && (({ good }) => groups[groupOf[good]!]?.name),
    good: ({ good }) => goodNames[good],
    bidder: ({ award }) => award?.bidder,
    units: result.awards.some(({ units }) => units) && (({ units }) => units),
    rank: isRanked(result) && (({ award }) => award?.rank),
    listed:
      result.awards.some(({ unlisted }) => unlisted) &&
      (({ award, good }) =>
        award && (award.unlistedGoods?.includes(goodNames[good]!) ? 'no' : 'yes')),
    taken: ({ taken }) => taken,
    minimum: minimums && (({ good }) => minimums[good]),
    places: ({ good }) => supply[good],
  });
}

/** `command` is what makes the same result again. */
function settingRows(scenario: Scenario, result: AllocationResult, command: string): Rows {
  return [
    ['market', scenario.name],
    ['rule', nameOf(scenario.mechanism)],
    ['ties', scenario.ties ?? 'listed'],
    ['seed', result.seed === undefined ? 'none, since chance played no part' : String(result.seed)],
    ...(scenario.scores ? [['scores', scenario.scores.join(', ')]] : []),
    ['command', command],
    ['bidders', realBidders(scenario.bidders).length],
    ['served', result.awards.length],
    ['welfare', result.welfare],
  ];
}

export function aboutRows(scenario: Scenario, result: AllocationResult, command: string): Rows {
  return [
    ['Allocated by Bluffbox', TOOL_VERSION],
    ...settingRows(scenario, result, command),
    ...(isRanked(result)
      ? profileRows(result).map(([choice, count]) => [`choice: ${choice}`, count])
      : []),
    ...placementLines(result, scenario).map((line) => ['note', line]),
  ];
}

function wholeTable([header = [], ...rows]: Rows): View {
  const headings = header.map((name, at) => {
    const isFigure = rows.some((row) => typeof row[at] === 'number');
    return `${isFigure ? '>' : ''}${String(name).replace(/^>/, ' >')}`;
  });
  return {
    kind: 'table',
    isWhole: true,
    headings,
    rows: rows.map((row) => row.map((cell) => String(cell ?? ''))),
  };
}

export function allocationPage(
  scenario: Scenario,
  result: AllocationResult,
  details: readonly Detail[],
  command: string,
): Page {
  return {
    kind: 'allocation',
    title: scenario.name,
    subtitle: `By ${nameOf(scenario.mechanism)}${result.seed === undefined ? '' : `, on the seed ${result.seed}`}.`,
    body: [
      section('In all', placementView(result, scenario)),
      section('People', wholeTable(peopleRows(scenario, { ...result, seed: undefined }, details))),
      section('Goods', wholeTable(goodsRows(scenario, result))),
      section(
        'Settings',
        paragraphs(settingRows(scenario, result, command).map((row) => row.join(': '))),
      ),
    ],
  };
}
