import { fairnessColumns, fairnessKey } from '../../report/fairness.js';
import { marketTable } from '../../report/market.js';
import { drawnTypesText, scoresText } from '../../report/rounds.js';
import { bar, counted, figure, paragraphs, printable, prose, table } from '../../report/text.js';
import { decisionIn } from './decision/rows.js';
import { decisionText } from './decision/text.js';
import { unheededText } from './decision/words.js';
import type { ComparisonReport, MarketComparison, Skipped, Sweep, WorstCase } from './document.js';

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
  return [...new Set(skipped.map(({ reason }) => reason))]
    .map((why) => {
      const names = skipped.filter(({ reason }) => reason === why).map(({ name }) => name);
      return prose(printable(`Skipped ${names.join(', ')}: ${why}.`));
    })
    .join('\n');
}

/** Without it, a rule that everybody would game could lead the table unremarked. */
export function honestyCaveat({ settings }: MarketComparison): string | undefined {
  return settings.verifier?.mode === 'none'
    ? 'These figures hold only if everybody tells the truth, which nobody checks here. Some rules reward a lie: compare --audit shows which.'
    : undefined;
}

function marketText(market: MarketComparison): string {
  const { file, bidders, optimum, mechanisms, skipped, settings } = market;
  const title = `${printable(file)} · ${counted(bidders, 'bidder')} · ${optimumText(optimum)}`;
  const heading = [title, prose(drawnTypesText(settings.drawnTypes))].filter(Boolean).join('\n');
  const decision = decisionIn(market);
  if (decision) return paragraphs(heading, decisionText(decision), skippedText(skipped));
  const fairness = fairnessColumns(mechanisms);
  const rows = mechanisms.map((row) => {
    const { name, expectedWelfare, ratio, ratioRange, guarantee, winners, seconds } = row;
    return [
      name,
      (expectedWelfare.exact ? '' : '~') + figure(expectedWelfare.value),
      // The bar makes way, so that the table stays as narrow.
      ...(fairness.length > 0
        ? fairness.map((column) => column.cell(row))
        : [bar(expectedWelfare.value / (optimum.upperBound || 1), 16)]),
      ratioRange ? rangeText(ratioRange) : figure(ratio, 4),
      guaranteeText(guarantee),
      figure(winners, 3),
      (seconds * 1000).toFixed(2),
    ];
  });
  const beside = fairness.length > 0 ? fairness.map(({ short }) => `>${short}`) : [''];
  return paragraphs(
    heading,
    scoresText(settings.scores),
    rows.length > 0 &&
      table(['mechanism', '>welfare', ...beside, '>ratio', '>guarantee', '>winners', '>ms'], rows),
    mechanisms.some(({ expectedWelfare }) => !expectedWelfare.exact) &&
      '~ sampled; its ratio allows for a 95% interval.',
    prose(fairnessKey(mechanisms)),
    prose(honestyCaveat(market), unheededText(mechanisms)),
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

export function comparisonText({
  markets,
  sweeps = [],
  worst,
  stoppedBy,
}: ComparisonReport): string {
  const cutShort = stoppedBy === 'time' || stoppedBy === 'interrupt';
  return [
    ...markets.map(marketText),
    ...sweeps.map(sweepText),
    ...(worst ? [worstText(worst)] : []),
    ...(cutShort ? ['This was cut short, and covers only the work that was finished.\n'] : []),
  ].join('\n');
}
