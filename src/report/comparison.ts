import type {
  Comparison,
  MarketComparison,
  Skipped,
  Sweep,
  WorstCase,
} from './documents/comparison.js';
import { marketTable } from './market.js';
import { scoresText } from './rounds.js';
import { bar, counted, figure, paragraphs, printable, table } from './text.js';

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
    rows.length > 0 &&
      table(['mechanism', '>welfare', '', '>ratio', '>guarantee', '>winners', '>ms'], rows),
    mechanisms.some(({ expectedWelfare }) => !expectedWelfare.exact) &&
      '~ sampled; its ratio allows for a 95% interval.',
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
    rows.length > 0 &&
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
    marketTable(scenario),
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
