import { fairnessColumns, fairnessKey } from '../../report/fairness.js';
import type { Page } from '../../report/html/frame.js';
import { marketView } from '../../report/html/market.js';
import {
  finding,
  note,
  paragraph,
  section,
  table,
  type Content,
} from '../../report/html/markup.js';
import { drawnTypesText, scoresText } from '../../report/rounds.js';
import { counted, estimateText, figure } from '../../report/text.js';
import { decisionPage, type PageOptions } from './decision/page.js';
import { decisionIn } from './decision/rows.js';
import { unheededText } from './decision/words.js';
import type { ComparisonReport, MarketComparison, Skipped, Sweep, WorstCase } from './document.js';
import { ratioChart } from './ratio-chart.js';
import { guaranteeText, honestyCaveat, optimumText, rangeText } from './view.js';

const MOST_MARKETS_CHARTED = 24;

function skippedNotes(skipped: Skipped): Content {
  return skipped.map(({ name, reason }) => note(`Skipped ${name}: ${reason}.`));
}

async function marketSection(market: MarketComparison, at: number): Promise<Content> {
  const { file, bidders, optimum, settings, mechanisms, skipped } = market;
  const rows = mechanisms.map((each) => ({
    ...each,
    label: each.name,
    range: each.ratioRange,
    remark:
      each.ratioRange && each.ratio < Infinity ? rangeText(each.ratioRange) : figure(each.ratio, 4),
  }));
  const fairness = fairnessColumns(mechanisms);
  return section(
    file,
    paragraph(`${counted(bidders, 'bidder')} · ${optimumText(optimum)}`),
    paragraph(drawnTypesText(settings.drawnTypes)),
    note(scoresText(settings.scores)),
    [honestyCaveat(market), unheededText(mechanisms)].map(paragraph),
    at < MOST_MARKETS_CHARTED &&
      (await ratioChart(rows, optimum.proven ? 'ratio' : 'ratio to the best welfare found')),
    table(
      [
        'mechanism',
        '>expected welfare',
        ...fairness.map(({ long }) => `>${long}`),
        '>ratio',
        '>guarantee',
        '>winners',
      ],
      rows.map(({ name, expectedWelfare, remark, guarantee, winners }, row) => [
        name,
        estimateText(expectedWelfare),
        ...fairness.map((column) => column.cell(mechanisms[row]!)),
        remark,
        guaranteeText(guarantee),
        figure(winners, 3),
      ]),
    ),
    note(fairnessKey(mechanisms)),
    skippedNotes(skipped),
  );
}

async function sweepSection({ generator, seeds, mechanisms, skipped }: Sweep): Promise<Content> {
  const rows = mechanisms.map(({ name, meanRatio, worstRatio, guarantee }) => ({
    label: name,
    remark: figure(meanRatio.value, 4),
    ratio: meanRatio.value,
    range: meanRatio.interval,
    worst: worstRatio.value,
    guarantee,
  }));
  return section(
    `${generator} · ${counted(seeds, 'seed')}`,
    await ratioChart(rows, 'mean ratio'),
    table(
      ['mechanism', '>mean ratio', '>95% interval', '>worst', '>at seed', '>guarantee'],
      mechanisms.map(({ name, meanRatio, worstRatio, guarantee }) => [
        name,
        figure(meanRatio.value, 4),
        meanRatio.interval ? rangeText(meanRatio.interval) : '',
        figure(worstRatio.value, 4) +
          (worstRatio.interval ? ` (${rangeText(worstRatio.interval)})` : ''),
        String(worstRatio.seed),
        guaranteeText(guarantee),
      ]),
    ),
    skippedNotes(skipped),
  );
}

async function worstSection(worst: WorstCase): Promise<Content> {
  const { name, ratio, guarantee, optimum, expectedWelfare, marketsTried } = worst;
  return section(
    `The worst of ${counted(marketsTried, 'market')} for ${name}`,
    paragraph(
      `The optimum is ${figure(optimum)} and the expected welfare ${figure(expectedWelfare)}: a ratio of ${figure(ratio, 6)}` +
        (guarantee === null ? '.' : `, where the guarantee is ${guaranteeText(guarantee)}.`),
    ),
    await ratioChart([{ label: name, remark: figure(ratio, 4), ratio, guarantee }], 'ratio'),
    marketView(worst.scenario, 'compare'),
  );
}

export async function comparisonPage(
  result: ComparisonReport,
  options: PageOptions = {},
): Promise<Page> {
  const { markets, sweeps = [], worst, stoppedBy } = result;
  const decisions = markets.flatMap((market) => decisionIn(market) ?? []);
  if (decisions.length > 0 && stoppedBy === undefined) return decisionPage(decisions, options);
  const body = [
    (stoppedBy === 'time' || stoppedBy === 'interrupt') &&
      finding('This was cut short, and covers only the work that was finished.', 'alarm'),
    note(
      markets.length > MOST_MARKETS_CHARTED &&
        `The first ${MOST_MARKETS_CHARTED} of ${markets.length} markets have a chart.`,
    ),
    await Promise.all(markets.map(marketSection)),
    await Promise.all(sweeps.map(sweepSection)),
    worst && (await worstSection(worst)),
  ];
  return {
    kind: 'comparison',
    title: 'Welfare ratios and their guarantees',
    subtitle: 'Everybody tells the truth. A ratio of 2 means half of the best possible welfare.',
    body,
  };
}
