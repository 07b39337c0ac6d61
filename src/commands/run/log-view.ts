import { gainUnder } from '../../arena/totals.js';
import type { Log } from '../../formats/log/read.js';
import { isUnclear } from '../../market/chance/comparison.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { belongingText } from '../../report/alliances.js';
import { COLOUR } from '../../report/chart.js';
import { apart, rulesText, scoresText, verdictOf } from '../../report/rounds.js';
import { counted, figure, setText, signed, withCommas } from '../../report/text.js';
import {
  finding,
  legend,
  note,
  panels,
  paragraph,
  section,
  table,
  tableOf,
  tiles,
  type Page,
  type View,
} from '../../report/view.js';
import { catchesChart, catchesIn, utilityChart } from './charts.js';
import { digestOf, type LogDigest } from './log-digest.js';
import { AS_THEY_FELL, namedTotals, type NamedTotal } from './view.js';

const MOST_BIDDERS_DRAWN = 12;

interface RankedTotal extends NamedTotal {
  readonly bidder: number;
  readonly gain: number;
  readonly verdict: string;
  readonly belonging?: string;
}

/** In file order while all can be drawn. Otherwise gainers, then other liars, largest stake first. */
function rankedTotalsOf(scenario: Scenario, { totals }: LogDigest): RankedTotal[] {
  const ranked = namedTotals({ scenario, totals }).map((total, bidder) => ({
    ...total,
    bidder,
    gain: gainUnder(scenario.notion, total),
    verdict: verdictOf(total, scenario, bidder),
    belonging: belongingText(scenario, bidder),
  }));
  if (ranked.length <= MOST_BIDDERS_DRAWN) return ranked;
  return ranked.sort(
    (a, b) =>
      Number(b.lyingPaid) - Number(a.lyingPaid) ||
      Math.abs(b.gain) - Math.abs(a.gain) ||
      b.timesLied - a.timesLied,
  );
}

function mainFinding(ranked: readonly RankedTotal[]): View {
  const liars = ranked.filter(({ timesLied, aliasOf }) => timesLied > 0 && aliasOf === undefined);
  const gainers = ranked.filter(({ lyingPaid }) => lyingPaid).sort((a, b) => b.gain - a.gain);
  const [top] = gainers;
  if (liars.length === 0) return finding('Nobody lied in this run.', 'calm');
  const who = `${counted(liars.length, 'bidder')} lied`;
  if (top) {
    const gain = `${top.name} gained ${figure(top.gain)}`;
    return finding(`${who}, and it paid for ${gainers.length}: ${gain}.`, 'alarm');
  }
  return liars.some(isUnclear)
    ? finding(`${who}, and the samples leave it unclear whether that paid.`, 'calm')
    : finding(`${who}, and nobody ended with more than the truth would have given her.`, 'calm');
}

function utilitySection(ranked: readonly RankedTotal[], { history, stride }: LogDigest): View {
  const drawn = ranked
    .slice(0, MOST_BIDDERS_DRAWN)
    .map(({ name, bidder, strategy, verdict, belonging, gain }) => {
      const outcome = verdict + (gain === 0 ? '' : ` (${signed(gain, 4)})`);
      const caption = note([...new Set([strategy, belonging ?? strategy, outcome])].join(' · '));
      return { heading: name, content: [caption, utilityChart(name, bidder, history)] };
    });
  return section(
    'Utility against the honest line',
    legend(
      ['━', COLOUR.main, 'her utility so far'],
      ['╌╌', COLOUR.ink, 'had she told the truth, against the same rivals and coins'],
      ['✖', COLOUR.alarm, 'caught'],
    ),
    panels(drawn),
    note(
      ranked.length > drawn.length &&
        `This draws ${drawn.length} of ${counted(ranked.length, 'bidder')}: those who gained most by lying, then those who lost most.`,
    ),
    note(
      stride > 1 &&
        `The charts have one point for every ${stride} rounds. The totals count every round.`,
    ),
  );
}

function catchesSection({ history, stride, totals, firstCatches }: LogDigest): View {
  const catches = catchesIn(totals);
  if (catches === 0) return section('Catches', paragraph('No lie was caught.'));
  const rows = firstCatches.map(({ round, bidder, goods, units, declared, worth }) => [
    String(round),
    bidder,
    setText(goods, units),
    ...apart(declared, worth),
  ]);
  return section(
    'Catches',
    catchesChart(history),
    note(stride > 1 && `Each bar counts the catches of up to ${stride} rounds.`),
    table(['>round', 'bidder', 'set', '>declared', '>worth'], rows),
    note(
      catches > rows.length &&
        `These are the first ${rows.length} of ${counted(catches, 'caught lie')}.`,
    ),
  );
}

function totalsSection(ranked: readonly RankedTotal[], { notion }: Scenario): View {
  const utility = notion === 'expectation' ? '>expected utility' : '>utility';
  return section(
    'Totals',
    tableOf(ranked, [
      ['bidder', ({ name }) => name],
      ['strategy', ({ strategy }) => strategy],
      [utility, (each) => figure(each.utility)],
      ['>if truthful', ({ honestUtility }) => figure(honestUtility)],
      ['>gain', ({ timesLied, gain }) => (timesLied > 0 ? signed(gain) : '')],
      ['>lies', ({ timesLied }) => figure(timesLied)],
      ['>caught', ({ timesCaught }) => figure(timesCaught)],
      ['verdict', ({ verdict }) => verdict],
    ]),
  );
}

export function logView(log: Log): Page {
  const { scenario } = log;
  const digest = digestOf(log);
  const { totals } = digest;
  const ranked = rankedTotalsOf(scenario, digest);
  const body = [
    paragraph(scenario.description),
    note(scoresText(scenario.scores)),
    totals.rounds < scenario.rounds &&
      finding(`The log is cut off after round ${totals.rounds} of ${scenario.rounds}.`, 'alarm'),
    totals.rounds > 0 && [
      mainFinding(ranked),
      tiles([
        ['rounds', withCommas(totals.rounds)],
        ['welfare', figure(totals.welfare)],
        ['truthful welfare', figure(totals.truthfulWelfare)],
        ['lies caught', withCommas(catchesIn(totals))],
      ]),
      note(
        digest.sampled &&
          'Expected utilities are sampled: the rule has too many coin branches to enumerate.',
      ),
      note(scenario.notion === 'expectation' && totals.rounds > 1 && AS_THEY_FELL),
      utilitySection(ranked, digest),
      totalsSection(ranked, scenario),
      catchesSection(digest),
    ],
  ];
  return { kind: 'run', title: scenario.name, subtitle: rulesText(scenario), body };
}
