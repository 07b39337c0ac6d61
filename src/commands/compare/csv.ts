import { toCsv, type CsvCell } from '../../formats/table/cells.js';
import { range } from '../../market/model/bids.js';
import type {
  ComparedRule,
  ComparisonReport,
  MarketComparison,
  Sweep,
  WorstCase,
} from './document.js';

function csvOf(headings: string, rows: readonly CsvCell[][]): string {
  return toCsv([headings.split(','), ...rows]);
}

function worstCsv({ name, ratio, guarantee, optimum, expectedWelfare }: WorstCase): string {
  const row = [name, ratio, guarantee ?? '', optimum, expectedWelfare];
  return csvOf('mechanism,ratio,guarantee,optimum,expectedWelfare', [row]);
}

function sweepsCsv(sweeps: readonly Sweep[]): string {
  const rows = sweeps.flatMap(({ generator, seeds, mechanisms }) =>
    mechanisms.map(({ name, meanRatio, worstRatio, guarantee }): CsvCell[] => [
      ...[generator, seeds, name, meanRatio.value, ...(meanRatio.interval ?? ['', ''])],
      ...[worstRatio.value, worstRatio.seed, guarantee ?? ''],
    ]),
  );
  const headings =
    'generator,seeds,mechanism,meanRatio,meanLow,meanHigh,worstRatio,worstSeed,guarantee';
  return csvOf(headings, rows);
}

type Column = readonly [string, (row: Partial<ComparedRule>) => CsvCell];

function auditColumns(markets: readonly MarketComparison[]): Column[] {
  const rows = markets.flatMap(({ mechanisms }) => mechanisms);
  if (!rows.some(({ audit }) => audit)) return [];
  const ranks = rows.reduce((most, row) => Math.max(most, row.rankProfile?.length ?? 0), 0);
  return [
    ['gainers', (row) => row.gainers],
    ['largestGain', (row) => row.audit?.largestGain],
    ['meanGain', (row) => row.audit?.meanGain],
    ['strategicWelfare', (row) => row.strategic?.welfare],
    ['strategicEnd', (row) => row.strategic?.stoppedBy],
    ['betterOff', (row) => row.betterOff],
    ['worseOff', (row) => row.worseOff],
    ['justifiedEnvy', (row) => row.justifiedEnvy],
    ...range(ranks).map((at): Column => [`rank${at + 1}`, (row) => row.rankProfile?.[at]]),
    ['verdict', (row) => row.audit?.verdict],
    ['open', (row) => row.coverage?.open],
    ['tried', (row) => row.coverage?.tried],
    ['estimatedGainers', (row) => row.estimatedGainers?.value],
    ['estimatedGainersLow', (row) => row.estimatedGainers?.low],
    ['estimatedGainersHigh', (row) => row.estimatedGainers?.high],
  ];
}

function fairnessColumnsIn(markets: readonly MarketComparison[]): Column[] {
  const keys = ['worstOff', 'envy', 'envyBeyondOne'] as const;
  const isMeasured = markets.some(({ mechanisms }) => mechanisms.some(({ envy }) => envy));
  return isMeasured ? keys.map((key) => [key, (row) => row[key]?.value]) : [];
}

/** An unproven optimum and its ratios leave their cells empty, and show only as ranges. */
function marketsCsv(markets: readonly MarketComparison[]): string {
  const audited = [...auditColumns(markets), ...fairnessColumnsIn(markets)];
  const rows = markets.flatMap(({ file, optimum: { value, proven, upperBound }, mechanisms }) =>
    mechanisms.map(({ name, expectedWelfare, ratio, ratioRange, ...rest }): CsvCell[] => [
      ...[file, name, expectedWelfare.value, expectedWelfare.exact],
      ...[proven ? value : '', proven, value, upperBound],
      ...[proven ? ratio : '', ...(ratioRange ?? [ratio, ratio])],
      ...[rest.guarantee ?? '', rest.winners, rest.seconds],
      ...audited.map(([, cell]) => cell(rest)),
    ]),
  );
  const headings =
    'market,mechanism,expectedWelfare,exact,optimum,proven,optimumLow,optimumHigh,' +
    'ratio,ratioLow,ratioHigh,guarantee,winners,seconds';
  return csvOf([headings, ...audited.map(([heading]) => heading)].join(), rows);
}

export function comparisonCsv({ markets, sweeps, worst }: ComparisonReport): string {
  return worst ? worstCsv(worst) : sweeps ? sweepsCsv(sweeps) : marketsCsv(markets);
}
