import type { RoundRecord, RoundResult } from '../../arena/events.js';
import type { Failure } from '../../arena/expectations.js';
import type { Settling } from '../../arena/settling.js';
import { gainUnder, type BidderTotal, type Totals } from '../../arena/totals.js';
import { roundDocument } from '../../formats/log/format.js';
import { settingsOf } from '../../formats/settings.js';
import { sum } from '../../market/model/bids.js';
import { cartelOf } from '../../market/scenario/roster.js';
import { nameOf, type Bidder, type Scenario } from '../../market/scenario/scenario.js';
import { namedBids } from '../../market/validation/named-bids.js';
import { alliancesText } from '../../report/alliances.js';
import { WHERE_THE_REST_IS, contrastText, isLong } from '../../report/long-lists.js';
import {
  awardText,
  caughtLieText,
  gainText,
  headingOf,
  namedListText,
  settlingText,
  verdictOf,
  wrongCatchesText,
  type CaughtLie,
} from '../../report/rounds.js';
import { textOf } from '../../report/terminal.js';
import { counted, figure, printable, withCommas } from '../../report/text.js';
import { paragraph, table, tight, type View } from '../../report/view.js';

export interface RunOutcome {
  readonly scenario: Scenario;
  readonly totals: Totals;
  readonly last: RoundResult;
  /** Only the first few, so that memory does not grow with the rounds. */
  readonly caughtLies: readonly CaughtLie[];
  /** Only if some agents adapt. */
  readonly settling?: Settling;
  readonly failures: readonly Failure[];
  /** The utilities average over whole runs. Those of a log cannot, since it has no rule to run. */
  readonly isAveraged?: boolean;
  /** Every round, if they were asked for. */
  readonly rounds?: readonly RoundRecord[];
}

export interface NamedTotal extends BidderTotal {
  readonly name: string;
  readonly strategy: string;
  /** A false name's utility is counted with its owner's. */
  readonly aliasOf?: string;
  readonly cartel?: string;
  /** Only if that is beyond doubt. */
  readonly lyingPaid: boolean;
}

function belongingOf(bidder: Bidder): Pick<NamedTotal, 'aliasOf' | 'cartel'> {
  const [{ aliasOf }, cartel] = [bidder, cartelOf(bidder)];
  return aliasOf === undefined ? (cartel === undefined ? {} : { cartel }) : { aliasOf };
}

export function namedTotals({
  scenario,
  totals,
}: Pick<RunOutcome, 'scenario' | 'totals'>): NamedTotal[] {
  return totals.bidders.map((total, at) => ({
    name: scenario.bidders[at]!.name,
    strategy: nameOf(scenario.bidders[at]!.strategy),
    ...belongingOf(scenario.bidders[at]!),
    ...total,
    lyingPaid: gainUnder(scenario.notion, total) > 0,
  }));
}

/** One at a time, since with their names they may not all fit in memory. */
function* roundDocuments(rounds: readonly RoundRecord[], scenario: Scenario): Generator<object> {
  for (const round of rounds) yield roundDocument(round, scenario);
}

export function runDocument(outcome: RunOutcome): object {
  const { scenario, totals, rounds } = outcome;
  return {
    settings: settingsOf(scenario),
    welfare: totals.welfare,
    truthfulWelfare: totals.truthfulWelfare,
    wholeRuns: totals.wholeRuns,
    settling: outcome.settling,
    totals: namedTotals(outcome),
    rounds: rounds && roundDocuments(rounds, scenario),
  };
}

export function failureText({ what, expected, actual }: Failure): string {
  const shown = (value: Failure['actual']): string =>
    typeof value === 'object' ? `[${value.join(', ')}]` : String(value);
  return printable(`${what}: expected ${shown(expected)}, got ${shown(actual)}`);
}

const MOST_LIES_SHOWN = 8;

function liesTable({ scenario, last }: RunOutcome): View {
  const liars = last.bidders.flatMap((result, at) => (result.lied ? [{ result, at }] : []));
  if (liars.length === 0 || liars.length > MOST_LIES_SHOWN) return undefined;
  const { goodNames, declarations } = scenario;
  const rows = liars.flatMap(({ result, at }) => {
    const [truth, lie] = contrastText(
      namedBids(result.type, goodNames),
      namedBids(result.declared, goodNames),
      declarations === 'rankings',
      (bids) => namedListText(bids, scenario, 12),
    );
    return [
      [scenario.bidders[at]!.name, 'truth', truth],
      ['', 'declared', lie],
    ];
  });
  const isCut = liars.some(({ result }) => isLong(result.type, result.declared));
  return tight(table([`Lies in round ${last.round}`, '', ''], rows), isCut && WHERE_THE_REST_IS);
}

function withMargin(value: number, margin: number | undefined): string {
  return margin ? `${figure(value, 4)} ± ${figure(margin, 2)}` : figure(value);
}

export const AS_THEY_FELL =
  'Each round’s expected utilities take the earlier rounds as they fell, bans included.';

/** Says which figures are averages, over what, and which are one draw's. */
function expectationNote({ scenario, totals, last, isAveraged }: RunOutcome): View {
  const { wholeRuns, rounds, bidders } = totals;
  const isSampled = last.exact === false || bidders.some(({ gainMargin }) => gainMargin);
  const drawsTypes =
    scenario.generator?.fresh || scenario.bidders.some(({ types }) => types.length > 1);
  return paragraph(
    `The utilities average over the rule’s coins and the inspections${drawsTypes ? ', for the types that this seed drew' : ''}.`,
    'The awards, catches and welfare are those of one draw.',
    !isAveraged && rounds > 1 && AS_THEY_FELL,
    typeof wholeRuns === 'number'
      ? `The utilities are sampled, from ${counted(wholeRuns, 'whole run')}.`
      : !wholeRuns &&
          isSampled &&
          'These expected utilities are sampled: the rule has too many coin branches to enumerate.',
    isSampled &&
      wholeRuns !== 'all' &&
      'The truth and a lie met the same coins. A gain within its margin may be noise, and is unclear.',
  );
}

function totalsTable({ scenario, totals, last }: RunOutcome): View {
  const { notion } = scenario;
  const award = totals.rounds > 1 ? 'last award' : 'award';
  const utility = notion === 'expectation' ? '>expected utility' : '>utility';
  const rows = namedTotals({ scenario, totals }).map((total, at) => {
    const result = last.bidders[at]!;
    const isCompared = total.timesLied > 0 || total.utility !== total.honestUtility;
    const figures = [
      withMargin(total.utility, total.utilityMargin),
      withMargin(total.honestUtility, total.honestUtilityMargin),
      isCompared ? gainText(total, notion) : '',
    ];
    return [
      total.name,
      total.strategy,
      awardText(result, scenario) + (result.caught && result.award ? ' forfeited' : ''),
      ...(total.aliasOf === undefined ? figures : ['', '', '']),
      verdictOf(total, scenario, at),
    ];
  });
  return table(['bidder', 'strategy', award, utility, '>if truthful', '>gain', 'verdict'], rows);
}

function runView(outcome: RunOutcome): View {
  const { scenario, totals, caughtLies, failures } = outcome;
  const catches = sum(totals.bidders.map((total) => total.timesCaught - total.wronglyCaught));
  const feed = caughtLies.map((lie) => `  round ${lie.round}: ${caughtLieText(lie)}`);
  if (catches > feed.length) feed.push(`  and ${withCommas(catches - feed.length)} more`);
  return [
    headingOf(scenario),
    totalsTable(outcome),
    scenario.notion === 'expectation' && expectationNote(outcome),
    paragraph(...alliancesText(scenario)),
    liesTable(outcome),
    catches > 0 ? tight('Caught lies', feed) : 'No lie was caught.',
    paragraph(wrongCatchesText(totals)),
    `Welfare ${figure(totals.welfare)} in ${counted(totals.rounds, 'round')}; ${figure(totals.truthfulWelfare)} had everybody told the truth.`,
    outcome.settling && paragraph(settlingText(outcome.settling)),
    failures.length > 0
      ? tight('Expectations FAILED', ...failures.map((failure) => `  ${failureText(failure)}`))
      : scenario.expect && 'Every expectation holds.',
  ];
}

export function runText(outcome: RunOutcome): string {
  return textOf(runView(outcome));
}
