// The overview's main panel. Only the bidders in view are worked out, so 400 cost as much as 4.
import { NO_TOTAL, gainUnder } from '../../arena/totals.js';
import { rosterOf } from '../../market/scenario/roster.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import { inside, panel, type Region, type Dimensions } from '../draw/blocks.js';
import { SPARK_LEGEND, sparkline } from '../draw/charts.js';
import { cell, clipped, faint, fitted, gainFigure, joined, lengthOf, line } from '../draw/line.js';
import { pointer, strong, toned, widest, windowStart } from '../draw/line.js';
import type { Line, Piece } from '../draw/line.js';
import type { Session } from '../model/session.js';
import { shortName } from './names.js';
import { awardLine, declarationLine, verdictLine } from './words.js';

const FIGURE_WIDTH = 7;
const VERDICT_WIDTH = 16;
const STATE_WIDTH = 11;
const WIDE = 110;

interface Column {
  readonly heading: string;
  readonly width: number;
  readonly align?: 'right';
  of(bidder: number): Piece;
}

/** A letter that a cartel's members share, and so do all of one bidder's names. */
function teamMark(scenario: Scenario, seat: number): Line | undefined {
  const team = rosterOf(scenario).teamOf(seat);
  if (team === undefined) return undefined;
  return toned('accent', `◆${String.fromCharCode(65 + (team % 26))}${Math.floor(team / 26) || ''}`);
}

function columnsFor(session: Session, shown: readonly number[], room: number): Column[] {
  const { scenario, moment } = session;
  const { bidders, notion } = scenario;
  const isWide = room >= WIDE;
  const totalOf = (at: number): typeof NO_TOTAL => moment.totals.bidders[at] ?? NO_TOTAL;
  const nameWidth = widest(
    shown.map((at) => bidders[at]!.name),
    6,
    isWide ? 24 : 11,
  );
  const name = (at: number): Line =>
    toned(at === session.bidder ? 'selected' : 'strong', shortName(bidders, at, nameWidth));
  const strategy = (at: number): string => nameOf(bidders[at]!.strategy);
  const figures = (heading: string, of: Column['of']): Column => ({
    heading,
    width: FIGURE_WIDTH,
    align: 'right',
    of,
  });
  const teams = shown.map((at) => teamMark(scenario, at));
  const columns: Column[] = [
    { heading: 'Bidder', width: nameWidth, of: name },
    ...(teams.some(Boolean)
      ? [{ heading: 'team', width: 4, of: (at: number) => teamMark(scenario, at) }]
      : []),
    { heading: 'strategy', width: widest(shown.map(strategy), 9, 13), of: strategy },
    figures('utility', (at) => fitted(totalOf(at).utility)),
    figures('honest', (at) => fitted(totalOf(at).honestUtility)),
    ...(isWide
      ? [
          figures('gain', (at) => gainFigure(gainUnder(notion, totalOf(at)))),
          figures('lies', (at) => fitted(totalOf(at).timesLied)),
          figures('caught', (at) => fitted(totalOf(at).timesCaught)),
        ]
      : []),
  ];
  const width = room - VERDICT_WIDTH - columns.reduce((sum, each) => sum + each.width + 1, 1);
  const recent = session.recent(width - 1);
  const spark = (at: number): Line =>
    sparkline(
      recent.map(({ record }) => record!.bidders[at]!),
      notion,
    );
  return [
    ...columns,
    { heading: ' by round', width, of: (at) => line(' ', spark(at)) },
    {
      heading: 'verdict',
      width: VERDICT_WIDTH,
      of: (at) => moment.record && verdictLine(totalOf(at), scenario, at),
    },
  ];
}

/** Her state, the truth beside her declaration, and her award. */
function roundLine(session: Session, bidder: number, width: number): Line {
  const { scenario, firstMarket } = session;
  const { record } = session.moment;
  const result = record?.bidders[bidder];
  const { state, tactic } = record?.agents[bidder] ?? { state: 'waiting' };
  const status = state === 'waiting' ? faint(tactic?.state ?? state) : toned('bad', state);
  const type = result?.type ?? firstMarket.bids[bidder]!;
  const declared = !result || result.sittingOut ? type : result.declared;
  const start = line('  ', cell(status, STATE_WIDTH), ' ');
  const room = width - lengthOf(start);
  const bids = declarationLine(type, declared, scenario);
  const awardRoom = Math.max(Math.floor(room / 3), room - lengthOf(bids) - 2);
  const award = clipped(result && awardLine(result, scenario), awardRoom);
  return line(start, clipped(bids, room - lengthOf(award) - 2), '  ', award);
}

/** Headings sit in the top border, which runs on between them. */
function headings(columns: readonly Column[]): Line {
  const parts = columns.map(({ heading, width, align }, at) => {
    const word = at === 0 ? strong(heading) : heading;
    if (at === columns.length - 1) return word;
    const spare = width - heading.length - 1;
    const rule = spare > 1 && faint('─'.repeat(spare));
    return cell(joined(align ? [rule, word] : [word, rule], ' '), width, align);
  });
  return line('  ', joined(parts, ' '));
}

export function bidderTable(session: Session, size: Dimensions): Region {
  const { width, height } = inside(size);
  const order = session.order();
  const place = order.indexOf(session.bidder);
  // When there is no room for two lines each, only the selected bidder gets her second.
  const isRoomy = 2 * order.length <= height;
  const count = Math.min(order.length, height - 1);
  const first = windowStart(place, count, order.length);
  const shown = order.slice(first, first + count);
  const columns = columnsFor(session, shown, width - 2);
  const lines = shown.flatMap((bidder) => {
    const isSelected = bidder === session.bidder;
    const cells = columns.map((each) => cell(each.of(bidder), each.width, each.align));
    const main = line(pointer(isSelected), joined(cells, ' '));
    return isRoomy || isSelected ? [main, roundLine(session, bidder, width)] : [main];
  });
  const where = joined(
    [session.sort !== 'listed' && `by ${session.sort}`, `${place + 1}/${order.length}`],
    ' ',
  );
  const note = line(clipped(SPARK_LEGEND, width - lengthOf(where) - 4), '  ', where);
  return panel(headings(columns), size, lines, { isFocused: session.panel === 'bidders', note });
}
