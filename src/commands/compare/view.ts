import { marketView } from '../../report/market.js';
import { drawnTypesText, scoresText } from '../../report/rounds.js';
import { bar, counted, estimateText, figure, printable } from '../../report/text.js';
import {
  finding,
  inTerminal,
  note,
  onPage,
  paragraph,
  paragraphs,
  runOn,
  section,
  tableOf,
  tight,
  type Medium,
  type Page,
  type View,
} from '../../report/view.js';
import { decisionIn } from './decision/rows.js';
import { aboutText, decisionView, type PageOptions } from './decision/view.js';
import { unheededText } from './decision/words.js';
import type {
  ComparedRule,
  ComparisonReport,
  MarketComparison,
  Skipped,
  Sweep,
  WorstCase,
} from './document.js';
import { fairnessColumns, fairnessKey } from './fairness-columns.js';
import { ratioChart } from './ratio-chart.js';

const MOST_MARKETS_CHARTED = 24;

export function rangeText([low, high]: readonly [number, number], digits = 4): string {
  return `${figure(low, digits)} to ${figure(high, digits)}`;
}

function guaranteeText(guarantee: number | null): string {
  return guarantee === null ? '-' : figure(guarantee, 4);
}

function optimumText({ value, proven, upperBound }: MarketComparison['optimum']): string {
  return proven
    ? `optimum ${figure(value, 10)}`
    : `best welfare between ${figure(value)} and ${figure(upperBound)} (not proven in the time allowed)`;
}

export function skippedNotes(skipped: Readonly<Skipped>): View {
  return tight(
    [...new Set(skipped.map(({ reason }) => reason))].map((why) => {
      const names = skipped.filter(({ reason }) => reason === why).map(({ name }) => name);
      return note(`Skipped ${names.join(', ')}: ${why}.`);
    }),
  );
}

/** Without it, a rule that everybody would game could lead the table unremarked. */
function honestyCaveat({ settings }: MarketComparison): string | undefined {
  return settings.verifier?.mode === 'none'
    ? 'These figures hold only if everybody tells the truth, which nobody checks here. Some rules reward a lie: compare --audit shows which.'
    : undefined;
}

function marketHeading({ file, bidders, optimum, settings }: MarketComparison): View {
  const facts = `${counted(bidders, 'bidder')} · ${optimumText(optimum)}`;
  return tight(
    (medium) => (medium === 'page' ? facts : `${printable(file)} · ${facts}`),
    paragraph(drawnTypesText(settings.drawnTypes)),
  );
}

function rulesTable({ mechanisms, optimum }: MarketComparison, medium: Medium): View {
  const isPage = medium === 'page';
  const fairness = fairnessColumns(mechanisms, medium);
  return tableOf(mechanisms, [
    ['mechanism', ({ name }) => name],
    isPage
      ? ['>expected welfare', (row) => estimateText(row.expectedWelfare)]
      : ['>welfare', ({ expectedWelfare: { exact, value } }) => (exact ? '' : '~') + figure(value)],
    ...fairness,
    // The bar makes way, so that the table stays as narrow.
    !isPage &&
      fairness.length === 0 && [
        '',
        (row) => bar(row.expectedWelfare.value / (optimum.upperBound || 1), 16),
      ],
    ['>ratio', ratioText],
    ['>guarantee', ({ guarantee }) => guaranteeText(guarantee)],
    ['>winners', ({ winners }) => figure(winners, 3)],
    !isPage && ['>ms', ({ seconds }) => (seconds * 1000).toFixed(2)],
  ]);
}

function ratioText({ ratio, ratioRange }: ComparedRule): string {
  return ratioRange && ratio < Infinity ? rangeText(ratioRange) : figure(ratio, 4);
}

function marketSection(market: MarketComparison, at: number): View {
  const { file, optimum, mechanisms, skipped, settings } = market;
  const rows = mechanisms.map((row) => ({
    ...row,
    label: row.name,
    range: row.ratioRange,
    remark: ratioText(row),
  }));
  return section(
    file,
    marketHeading(market),
    scoresText(settings.scores),
    at < MOST_MARKETS_CHARTED &&
      ratioChart(rows, optimum.proven ? 'ratio' : 'ratio to the best welfare found'),
    (medium) => rulesTable(market, medium),
    mechanisms.some(({ expectedWelfare }) => !expectedWelfare.exact) &&
      inTerminal('~ sampled; its ratio allows for a 95% interval.'),
    note(fairnessKey(mechanisms)),
    runOn(paragraphs([honestyCaveat(market), unheededText(mechanisms)])),
    skippedNotes(skipped),
  );
}

function sweepSection({ generator, seeds, mechanisms, skipped }: Sweep): View {
  const rows = mechanisms.map(({ name, meanRatio, worstRatio, guarantee }) => ({
    label: name,
    remark: figure(meanRatio.value, 4),
    ratio: meanRatio.value,
    range: meanRatio.interval,
    worst: worstRatio.value,
    guarantee,
  }));
  const heading = `${generator} · ${counted(seeds, 'seed')}`;
  return section(
    heading,
    inTerminal(heading),
    ratioChart(rows, 'mean ratio'),
    (medium) =>
      tableOf(mechanisms, [
        ['mechanism', ({ name }) => name],
        ['>mean ratio', ({ meanRatio }) => figure(meanRatio.value, 4)],
        [
          '95% interval',
          ({ meanRatio }) => (meanRatio.interval ? rangeText(meanRatio.interval) : ''),
        ],
        medium === 'terminal' && ['', ({ meanRatio }) => bar(1 / meanRatio.value, 12)],
        [
          '>worst',
          ({ worstRatio: { value, interval } }) =>
            figure(value, 4) + (interval ? ` (${rangeText(interval)})` : ''),
        ],
        ['>at seed', ({ worstRatio }) => String(worstRatio.seed)],
        ['>guarantee', ({ guarantee }) => guaranteeText(guarantee)],
      ]),
    skippedNotes(skipped),
  );
}

function worstSection(worst: WorstCase): View {
  const { name, ratio, guarantee, optimum, expectedWelfare, marketsTried } = worst;
  return section(
    'The worst market',
    `The worst of ${counted(marketsTried, 'market')} for ${printable(name)} has the ratio ${figure(ratio, 6)}` +
      (guarantee === null ? '.' : `; its guarantee there is ${guaranteeText(guarantee)}.`),
    ratioChart([{ label: name, remark: figure(ratio, 4), ratio, guarantee }], 'ratio'),
    marketView(worst.scenario, 'compare'),
    `Optimum ${figure(optimum)}, expected welfare ${figure(expectedWelfare)}.`,
  );
}

export function comparisonView(result: ComparisonReport, options: PageOptions = {}): Page {
  const { markets, sweeps = [], worst, stoppedBy } = result;
  const decisions = markets.map(decisionIn);
  const [first] = decisions;
  const cutShort =
    (stoppedBy === 'time' || stoppedBy === 'interrupt') &&
    finding('This was cut short, and covers only the work that was finished.', 'alarm');
  const body = [
    onPage(cutShort),
    !first &&
      markets.length > MOST_MARKETS_CHARTED &&
      onPage(note(`The first ${MOST_MARKETS_CHARTED} of ${markets.length} markets have a chart.`)),
    markets.map((market, at) => {
      const decision = decisions[at];
      if (!decision) return marketSection(market, at);
      return [
        inTerminal(marketHeading(market)),
        markets.length > 1 && onPage(section(aboutText(decision), marketHeading(market))),
        decisionView(decision, options),
        inTerminal(skippedNotes(market.skipped)),
      ];
    }),
    sweeps.map(sweepSection),
    worst && worstSection(worst),
    inTerminal(cutShort),
  ];
  const [title, subtitle] = first
    ? [
        'Can the rule be gamed, and what are the alternatives?',
        markets.length === 1 ? aboutText(first) : undefined,
      ]
    : [
        'Welfare ratios and their guarantees',
        'Everybody tells the truth. A ratio of 2 means half of the best possible welfare.',
      ];
  return { kind: 'comparison', title, subtitle, body };
}
