import { toCsv, type Cell } from '../formats/csv/cells.js';
import type {
  Comparison,
  MarketComparison,
  Skipped,
  Sweep,
  WorstCase,
} from './documents/comparison.js';
import { scoresText } from './rounds.js';
import { bar, counted, figure, paragraphs, printable, table } from './text.js';
import { embeddedMarket, marketTable } from './market.js';

export function rangeText([low, high]: readonly [number, number], digits = 4): string {
  return `${figure(low, digits)} to ${figure(high, digits)}`;
}

export function guaranteeText(guarantee: number | null): string {
  return guarantee === null ? '-' : figure(guarantee, 4);
}

export function optimumText({ value, proven, upperBound }: MarketComparison['optimum']): string {
  return proven
    ? `optimum ${figure(value, 10)}`
    : `best welfare between ${figure(value)} and ${figure(upperBound)} (not proven in the time allowed)`;
}

function skippedText(skipped: Skipped): string {
  return skipped.map(({ name, reason }) => printable(`Skipped ${name}: ${reason}.`)).join('\n');
}

function marketText({
  file,
  bidders,
  optimum,
  mechanisms,
  skipped,
  settings,
}: MarketComparison): string {
  const rows = mechanisms.map(
    ({ name, expectedWelfare, ratio, ratioRange, guarantee, winners, seconds }) => [
      name,
      (expectedWelfare.exact ? '' : '~') + figure(expectedWelfare.value),
      bar(expectedWelfare.value / (optimum.upperBound || 1), 16),
      ratioRange ? rangeText(ratioRange) : figure(ratio, 4),
      guaranteeText(guarantee),
      figure(winners, 3),
      (seconds * 1000).toFixed(2),
    ],
  );
  return paragraphs(
    `${printable(file)} · ${counted(bidders, 'bidder')} · ${optimumText(optimum)}`,
    scoresText(settings.scores),
    table(['mechanism', '>welfare', '', '>ratio', '>guarantee', '>winners', '>ms'], rows),
    mechanisms.some(({ expectedWelfare }) => !expectedWelfare.exact) &&
      '~ sampled; its ratio is a 95% interval.',
    skippedText(skipped),
  );
}

function sweepText({ generator, seeds, mechanisms, skipped }: Sweep): string {
  const rows = mechanisms.map(({ name, meanRatio, worstRatio, guarantee }) => [
    name,
    figure(meanRatio.value, 4),
    meanRatio.interval ? rangeText(meanRatio.interval) : '',
    bar(1 / meanRatio.value, 12),
    figure(worstRatio.value, 4) +
      (worstRatio.interval ? ` (${rangeText(worstRatio.interval)})` : ''),
    String(worstRatio.seed),
    guaranteeText(guarantee),
  ]);
  return paragraphs(
    `${generator} · ${counted(seeds, 'seed')}`,
    table(
      ['mechanism', '>mean ratio', '95% interval', '', '>worst', '>at seed', '>guarantee'],
      rows,
    ),
    skippedText(skipped),
  );
}

function worstText({
  name,
  ratio,
  guarantee,
  optimum,
  expectedWelfare,
  marketsTried,
  scenario,
}: WorstCase): string {
  return paragraphs(
    `The worst of ${counted(marketsTried, 'market')} for ${printable(name)} has the ratio ${figure(ratio, 6)}` +
      (guarantee === null ? '.' : `; its guarantee there is ${guaranteeText(guarantee)}.`),
    marketTable(embeddedMarket(scenario)),
    `Optimum ${figure(optimum)}, expected welfare ${figure(expectedWelfare)}.`,
  );
}

export function comparisonText({ markets, sweeps = [], worst, stoppedBy }: Comparison): string {
  const cutShort = stoppedBy === 'time' || stoppedBy === 'interrupt';
  return [
    ...markets.map(marketText),
    ...sweeps.map(sweepText),
    ...(worst ? [worstText(worst)] : []),
    ...(cutShort ? ['This was cut short, and covers only the work that was finished.\n'] : []),
  ].join('\n');
}

export function comparisonCsv({ markets, sweeps, worst }: Comparison): string {
  if (worst) {
    const { name, ratio, guarantee, optimum, expectedWelfare } = worst;
    return toCsv([
      ['mechanism', 'ratio', 'guarantee', 'optimum', 'expectedWelfare'],
      [name, ratio, guarantee ?? '', optimum, expectedWelfare],
    ]);
  }
  if (sweeps) {
    const rows = sweeps.flatMap(({ generator, seeds, mechanisms }) =>
      mechanisms.map(({ name, meanRatio, worstRatio, guarantee }): Cell[] => [
        ...[
          generator,
          seeds,
          name,
          meanRatio.value,
          meanRatio.interval?.[0],
          meanRatio.interval?.[1],
        ],
        ...[worstRatio.value, worstRatio.seed, guarantee ?? ''],
      ]),
    );
    return toCsv([
      [
        'generator',
        'seeds',
        'mechanism',
        'meanRatio',
        'meanLow',
        'meanHigh',
        'worstRatio',
        'worstSeed',
        'guarantee',
      ],
      ...rows,
    ]);
  }
  const rows = markets.flatMap(({ file, optimum, mechanisms }) =>
    mechanisms.map(({ name, expectedWelfare, ratio, guarantee, winners, seconds }): Cell[] => [
      ...[file, name, expectedWelfare.value, expectedWelfare.exact, optimum.value, optimum.proven],
      ...[optimum.upperBound, ratio, guarantee ?? '', winners, seconds],
    ]),
  );
  const headings =
    'market,mechanism,expectedWelfare,exact,optimum,proven,upperBound,ratio,guarantee,winners,seconds';
  return toCsv([headings.split(','), ...rows]);
}
