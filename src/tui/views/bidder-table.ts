// The overview's main panel. Only the bidders in view are worked out, so 400 cost as much as 4.
import type { BidderResult } from '../../arena/events.js';
import { rosterOf } from '../../market/scenario/roster.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import { inside, panel, type Dimensions, type Region } from '../draw/blocks.js';
import { SPARK_LEGEND, sparkline } from '../draw/charts.js';
import { fitted, gainFigure } from '../draw/figures.js';
import { cell, clipped, faint, joined, lengthOf, line, strong, toned } from '../draw/line.js';
import type { Line, Piece } from '../draw/line.js';
import { inView, pointer, widest } from '../draw/lists.js';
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
  const names = shown.map((at) => bidders[at]!.name);
  const nameWidth = widest(names, 6, isWide ? 24 : 11);
  const name = (at: number): Line =>
    toned(at === session.bidder ? 'selected' : 'strong', shortName(bidders, at, nameWidth));
  const strategy = (at: number): string => nameOf(bidders[at]!.strategy);
  const figure = { width: FIGURE_WIDTH, align: 'right' } as const;
  const columns: Column[] = [{ heading: 'Bidder', width: nameWidth, of: name }];
  if (shown.some((at) => teamMark(scenario, at)))
    columns.push({ heading: 'team', width: 4, of: (at) => teamMark(scenario, at) });
  columns.push(
    { heading: 'strategy', width: widest(shown.map(strategy), 9, 13), of: strategy },
    { heading: 'utility', ...figure, of: (at) => fitted(session.totalOf(at).utility) },
    { heading: 'honest', ...figure, of: (at) => fitted(session.totalOf(at).honestUtility) },
  );
  if (isWide)
    columns.push(
      { heading: 'gain', ...figure, of: (at) => gainFigure(session.gainOf(at)) },
      { heading: 'lies', ...figure, of: (at) => fitted(session.totalOf(at).timesLied) },
      { heading: 'caught', ...figure, of: (at) => fitted(session.totalOf(at).timesCaught) },
    );
  const width = room - VERDICT_WIDTH - columns.reduce((sum, each) => sum + each.width + 1, 1);
  const recent = session.recent(width - 1);
  const resultsOf = (at: number): BidderResult[] =>
    recent.map(({ record }) => record!.bidders[at]!);
  return [
    ...columns,
    { heading: ' by round', width, of: (at) => line(' ', sparkline(resultsOf(at), notion)) },
    {
      heading: 'verdict',
      width: VERDICT_WIDTH,
      of: (at) => moment.record && verdictLine(session.totalOf(at), scenario, at),
    },
  ];
}

/** Her state, the truth beside her declaration, and her award. */
function roundLine(session: Session, bidder: number, width: number): Line {
  const { scenario } = session;
  const { record } = session.moment;
  const result = record?.bidders[bidder];
  const { state, tactic } = record?.agents[bidder] ?? { state: 'waiting' };
  const status = state === 'waiting' ? faint(tactic?.state ?? state) : toned('bad', state);
  const type = session.typeOf(bidder);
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
  const shown = inView(place, height - 1, order.length).map((at) => order[at]!);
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
