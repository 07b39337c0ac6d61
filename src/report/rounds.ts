// Words for what happened in a run, shared by the table, the screen and the page.
import type { BidderResult, RoundResult } from '../arena/events.js';
import type { Settling } from '../arena/settling.js';
import { gainUnder, type BidderTotal, type Totals } from '../arena/totals.js';
import { valuationIn } from '../kinds/registry.js';
import { isUnclear } from '../market/chance/comparison.js';
import { nearlyEqual, sum, type Bids } from '../market/model/bids.js';
import { formPartText, type Form } from '../market/model/form.js';
import { drawnTypesOf, type DrawnType } from '../market/scenario/family.js';
import { nameOf, type Notion, type Rules, type Scenario } from '../market/scenario/scenario.js';
import type { NamedBid } from '../market/validation/fields.js';
import { namedBids, namedGoods, namedSet } from '../market/validation/named-bids.js';
import {
  bidsText,
  counted,
  figure,
  printable,
  prose,
  rankingText,
  setText,
  signed,
  someOf,
  verifierText,
} from './text.js';

export type LieVerdict =
  | 'did not lie'
  | 'lying paid'
  | 'cost her'
  | 'changed nothing'
  | 'unclear'
  | 'her cartel paid'
  | 'her cartel cost'
  | 'a false name'
  | 'caught'
  | 'wrongly caught'
  | 'caught, yet paid';

export function verdictOf(
  total: BidderTotal,
  { notion, bidders }: Scenario,
  seat: number,
): LieVerdict {
  const gain = gainUnder(notion, total);
  if (total.timesCaught > 0 && total.timesLied === 0) return 'wrongly caught';
  if (total.timesCaught > total.wronglyCaught) return gain > 0 ? 'caught, yet paid' : 'caught';
  if (bidders[seat]!.aliasOf !== undefined) return 'a false name';
  if (total.timesLied === 0)
    return gain > 0 ? 'her cartel paid' : gain < 0 ? 'her cartel cost' : 'did not lie';
  if (isUnclear(total)) return 'unclear';
  return gain > 0 ? 'lying paid' : gain < 0 ? 'cost her' : 'changed nothing';
}

export function gainText(compared: BidderTotal | BidderResult, notion: Notion): string {
  const { utility, honestUtility, gainMargin } = compared;
  return gainMargin
    ? `${signed(utility - honestUtility, 3)} ± ${figure(gainMargin, 2)}`
    : signed(gainUnder(notion, compared));
}

export function rulesText(rules: Rules): string {
  const parts = [
    nameOf(rules.mechanism),
    verifierText(rules.verifier),
    rules.knowledge === 'known' && 'known sets',
    rules.declarations === 'rankings' && 'rankings',
    rules.notion === 'expectation' && 'in expectation',
    `seed ${rules.seed}`,
  ];
  return printable(parts.filter(Boolean).join(' · '));
}

export function formText({ length, scale, points, singles }: Form = {}): string {
  const parts = [
    length && `lists of ${[...new Set(length)].join(' to ')}`,
    singles && 'single goods',
    scale && `values ${formPartText({ scale }, 'scale').split(' ')[1]!}`,
    points && `at most ${counted(points, 'point')}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function scoresText(scores: readonly number[] | undefined): string | undefined {
  return (
    scores && `Positions are worth ${scores.map((score) => figure(score)).join(', ')} (the scores).`
  );
}

const MOST_TYPES_NAMED = 8;

export function drawnTypesText(drawn: readonly DrawnType[] | undefined): string | undefined {
  if (!drawn) return undefined;
  if (drawn.every(({ isScheduled }) => isScheduled))
    return 'This is the first round of the schedules.';
  const types = drawn.map(({ bidder, type, of }) => `${bidder} has type ${type} of ${of}`);
  return printable(
    `This is one profile of types, which the seed drew: ${someOf(types, MOST_TYPES_NAMED)}.`,
  );
}

export function headingOf(scenario: Scenario, rounds = scenario.rounds): string {
  const drawn = drawnTypesOf(scenario);
  const varying = drawn?.every(({ isScheduled }) => isScheduled)
    ? 'Types follow their schedules.'
    : 'Types are drawn anew in each round.';
  const types = drawn && rounds > 1 ? varying : drawnTypesText(drawn);
  return [
    `${printable(scenario.name)} · ${rulesText(scenario)}`,
    scoresText(scenario.scores),
    prose(types),
  ]
    .filter(Boolean)
    .join('\n');
}

export function declarationText(bids: Bids, scenario: Scenario, digits?: number): string {
  return namedListText(namedBids(bids, scenario.goodNames), scenario, digits);
}

export function namedListText(
  named: readonly NamedBid[],
  { declarations }: Pick<Rules, 'declarations'>,
  digits?: number,
): string {
  return declarations === 'rankings' ? rankingText(named) : bidsText(named, digits);
}

export function awardText({ award }: BidderResult, { goodNames }: Scenario): string {
  return award ? setText(namedGoods(award.goods, goodNames), award.units) : '-';
}

export function wrongCatchesText({ bidders }: Totals): string | undefined {
  const wronged = bidders.filter(({ wronglyCaught }) => wronglyCaught > 0);
  const times = counted(sum(wronged.map(({ wronglyCaught }) => wronglyCaught)), 'time');
  return wronged.length > 0
    ? `The verifier erred ${times}: it caught ${counted(wronged.length, 'bidder')} who had overstated nothing.`
    : undefined;
}

export interface CaughtLie {
  readonly round: number;
  readonly bidder: string;
  readonly goods: readonly string[];
  readonly units?: readonly number[];
  readonly declared: number;
  readonly worth: number;
}

export function caughtLiesIn({ round, bidders }: RoundResult, scenario: Scenario): CaughtLie[] {
  const lies: CaughtLie[] = [];
  bidders.forEach(({ caught, overstated, type }, at) => {
    if (!caught || !overstated) return;
    lies.push({
      round,
      bidder: scenario.bidders[at]!.name,
      ...namedSet(overstated, scenario.goodNames),
      declared: overstated.value,
      worth: valuationIn(scenario, at, type).worth(overstated),
    });
  });
  return lies;
}

/** Both values, with as many digits as it takes to tell them apart. */
export function apart(a: number, b: number): [string, string] {
  const digits = [6, 10, 14].find((count) => figure(a, count) !== figure(b, count)) ?? 17;
  return [figure(a, digits), figure(b, digits)];
}

export function caughtLieText(lie: CaughtLie): string {
  const [declared, truth] = apart(lie.declared, lie.worth);
  return `${printable(lie.bidder)} declared ${declared} for ${setText(lie.goods, lie.units)}, worth ${truth}`;
}

/** For a pipe, which gets plain lines in place of the screen. */
export function roundLines(round: RoundResult, scenario: Scenario): string {
  const outcomes = round.bidders.flatMap((result, at) => {
    if (!result.award && !result.lied) return [];
    const { name, aliasOf } = scenario.bidders[at]!;
    const won = `${printable(name)} ${awardText(result, scenario)}`;
    if (aliasOf !== undefined) return `${won} (for ${printable(aliasOf)})`;
    return result.lied ? `${won} (lied: ${gainText(result, scenario.notion)})` : won;
  });
  const catches = caughtLiesIn(round, scenario).map((lie) => `  caught: ${caughtLieText(lie)}\n`);
  return `round ${round.round}: welfare ${figure(round.welfare)} | ${outcomes.join(', ')}\n${catches.join('')}`;
}

/** How a welfare compares with that of truthful play. */
export function againstTruth(welfare: number, truthfulWelfare: number): string {
  if (nearlyEqual(welfare, truthfulWelfare)) return 'the same as under truthful play';
  const difference = Math.abs(welfare - truthfulWelfare);
  const share = truthfulWelfare > 0 ? ` (${figure((100 * difference) / truthfulWelfare, 3)}%)` : '';
  const side = welfare < truthfulWelfare ? 'below' : 'above';
  return `which is ${figure(difference)}${share} ${side} the ${figure(truthfulWelfare)} of truthful play`;
}

export function settlingText(settling: Settling): string {
  const { state, period = 1, since, welfare, truthfulWelfare } = settling;
  const finding = {
    settled: `have settled: their declarations have not changed since round ${since}. Welfare since then`,
    cycling: `are cycling: since round ${since} their declarations repeat every ${counted(period, 'round')}. Welfare over the cycle`,
    unsettled: `have not settled, and show no short cycle. Welfare since round ${since}`,
  }[state];
  return `The adaptive agents ${finding} is ${figure(welfare)} a round, ${againstTruth(welfare, truthfulWelfare)}.`;
}
