// The decision table of `compare --audit`, as cells that the terminal and the page both use.
import { sum } from '../../../market/model/bids.js';
import { figure, ordinal } from '../../../report/text.js';
import type { Medium, ViewColumn } from '../../../report/view.js';
import type { ComparedRule, MarketComparison } from '../document.js';
import { fairnessColumns } from '../fairness-columns.js';

export type AuditedRow = ComparedRule &
  Required<Pick<ComparedRule, 'gainers' | 'audit' | 'betterOff' | 'worseOff'>>;

export interface AuditedComparison extends Omit<MarketComparison, 'mechanisms'> {
  /** The baseline comes first. */
  readonly shown: readonly AuditedRow[];
  readonly folded: readonly AuditedRow[];
  readonly isRanked: boolean;
}

function isAudited(row: ComparedRule): row is AuditedRow {
  return [row.audit, row.gainers, row.betterOff, row.worseOff].every((each) => each !== undefined);
}

export function decisionIn({
  mechanisms,
  ...market
}: MarketComparison): AuditedComparison | undefined {
  const rows = mechanisms.filter(isAudited);
  const isFolded = ({ servesFew, sameAs }: AuditedRow, at: number): boolean =>
    at > 0 && (servesFew === true || sameAs !== undefined);
  if (rows.length === 0) return undefined;
  return {
    ...market,
    shown: rows.filter((row, at) => !isFolded(row, at)),
    folded: rows.filter(isFolded),
    isRanked: rows[0]!.rankProfile !== undefined,
  };
}

export type AuditStanding = 'gamed' | 'withstood' | 'unsettled';

/** An older stored result has no `coverage` and took no sample, so an untried bidder unsettles it. */
export function outcomeOf({ gainers, coverage, audit }: AuditedRow): AuditStanding {
  if (gainers > 0) return 'gamed';
  return audit.verdict === 'inconclusive' || (!coverage && audit.untried > 0)
    ? 'unsettled'
    : 'withstood';
}

function gainersCell(row: AuditedRow): string {
  const { gainers, estimatedGainers: estimate } = row;
  if (outcomeOf(row) === 'unsettled') return 'too few tried';
  if (!estimate) return gainers > 0 ? `≥ ${headcount(gainers)}` : 'none found';
  return `${headcount(estimate.low)} to ${headcount(estimate.high)}`;
}

/** A count, or under a lottery its average. */
export function headcount(count: number): string {
  return count.toLocaleString('en-US', { maximumFractionDigits: count < 100 ? 1 : 0 });
}

export function roughly(amount: number): string {
  return amount >= 100 && amount < 1e12
    ? Math.round(amount).toLocaleString('en-US')
    : figure(amount, amount < 1 ? 2 : 3);
}

/** How many are placed outside their lists. It is negative where people win several goods each. */
export function unlistedUnder({ winners, rankProfile }: ComparedRule): number {
  const listed = rankProfile ? sum(rankProfile) : winners;
  return Math.round((winners - listed) * 10) / 10;
}

export interface RankBand {
  readonly label: string;
  countIn(row: ComparedRule): number;
}

/** The ranks that anybody got, with the last of at most `most` bands taking all later ones. */
export function rankBands(rows: readonly ComparedRule[], most: number): RankBand[] {
  const ranks = Math.max(
    ...rows.map(({ rankProfile = [] }) => rankProfile.findLastIndex((count) => count > 0) + 1),
  );
  return Array.from({ length: Math.min(ranks, most) }, (_, at) => {
    const isRest = at === most - 1 && ranks > most;
    return {
      label: ordinal(at + 1) + (isRest ? '+' : ''),
      countIn: ({ rankProfile = [] }) => sum(rankProfile.slice(at, isRest ? undefined : at + 1)),
    };
  });
}

export function columnsOf(
  { shown, isRanked, hasPriorities }: AuditedComparison,
  mostBands: number,
  medium: Medium,
): (ViewColumn<AuditedRow> | false | undefined)[] {
  const isPage = medium === 'page';
  // A committee's table names nobody.
  const fairness = fairnessColumns(shown, medium, false);
  const change =
    (key: 'betterOff' | 'worseOff') =>
    (row: AuditedRow): string =>
      row === shown[0] ? '-' : headcount(row[key]);
  return [
    [isPage ? 'rule' : 'mechanism', ({ name }) => name],
    [
      isPage ? `>total ${isRanked ? 'score' : 'value'}` : '>welfare',
      (row) => roughly(row.expectedWelfare.value),
    ],
    ['>placed', ({ winners }) => headcount(winners)],
    ...fairness,
    // A page is too narrow for both, and its chart has the ranks.
    ...rankBands(shown, isPage && fairness.length > 0 ? 0 : mostBands).map(
      (band): ViewColumn<AuditedRow> => [
        `>${band.label}${isPage ? ' choice' : ''}`,
        (row) => headcount(band.countIn(row)),
      ],
    ),
    isRanked &&
      hasPriorities && [
        isPage ? '>passed over' : '>envy',
        (row) => headcount(row.justifiedEnvy ?? 0),
      ],
    [isPage ? '>can gain by lying' : '>can gain', gainersCell],
    [
      isPage ? '>largest gain' : '>by up to',
      ({ gainers, audit }) => (gainers > 0 ? roughly(audit.largestGain) : '-'),
    ],
    [isPage ? '>better off' : '>better', change('betterOff')],
    [isPage ? '>worse off' : '>worse', change('worseOff')],
    [isPage ? '>total if all play for themselves' : '>if gamed', strategicCell],
  ];
}

function strategicCell(row: AuditedRow): string {
  const { strategic } = row;
  if (!strategic || outcomeOf(row) === 'unsettled') return '-';
  return `${strategic.converged ? '' : '~'}${roughly(strategic.welfare)}`;
}
