// Totals side by side: of each strategy, or of each player at the end of a game.
import type { BidderTotal } from '../../arena/totals.js';
import { range, sum } from '../../market/model/bids.js';
import { groupBy } from '../../market/model/lists.js';
import { realBidders } from '../../market/scenario/roster.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { counted, ordinal } from '../../report/text.js';
import { column, inside, panel, splitDown, type Dimensions, type Region } from '../draw/blocks.js';
import { fitted, gainFigure } from '../draw/figures.js';
import { cell, faint, line, strong, type Line, type Piece } from '../draw/line.js';
import { upTo } from '../draw/lists.js';
import type { Session } from '../model/session.js';
import { nameColumn, shortName } from './names.js';
import { declarationLine } from './words.js';

const FIGURE_WIDTH = 9;
const NAME_WIDTH = 20;

interface Standing {
  readonly label: Piece;
  readonly members: readonly number[];
}

/** A heading, and each one's figures as means over its members. */
function standingLines(session: Session, standings: readonly Standing[], size: Dimensions): Line[] {
  const columns = (label: Piece, figures: readonly Piece[]): Line =>
    line(cell(label, NAME_WIDTH + 8), ...figures.map((each) => cell(each, FIGURE_WIDTH, 'right')));
  const rows = upTo(standings, inside(size).height - 1, ({ label, members }) => {
    const mean = (of: (bidder: number) => number): number => sum(members.map(of)) / members.length;
    const total = (key: keyof BidderTotal): string =>
      fitted(mean((at) => session.totalOf(at)[key] ?? 0));
    const gain = gainFigure(mean((at) => session.gainOf(at)));
    const [utility, honest] = [total('utility'), total('honestUtility')];
    return columns(label, [utility, honest, gain, total('timesLied'), total('timesCaught')]);
  });
  return [columns('', ['utility', 'honest', 'gain', 'lies', 'caught'].map(faint)), ...rows];
}

export function strategyTable(session: Session, size: Dimensions): Region {
  const bidders = realBidders(session.scenario.bidders);
  const groups = groupBy(bidders.keys(), (at) => nameOf(bidders[at]!.strategy));
  const standings = [...groups].map(([name, members]) => ({
    label: line(strong(name), faint(` ×${members.length}`)),
    members,
  }));
  const note = faint('means over the bidders who play it');
  const lines = standingLines(session, standings, size);
  return panel('By strategy', size, lines, { isFocused: true, note });
}

/** Their true values differ, so each is measured against her own honest self. */
export function scoreboard(session: Session, size: Dimensions): Region {
  const { scenario, moment } = session;
  const { bidders } = scenario;
  const players = session.seats
    .map(({ bidder }) => bidder)
    .sort((a, b) => session.gainOf(b) - session.gainOf(a));
  const standings = players.map((at) => {
    const place = players.findIndex((other) => session.gainOf(other) === session.gainOf(at)) + 1;
    const name = strong(shortName(bidders, at, NAME_WIDTH));
    return { label: line(cell(ordinal(place), 5), name), members: [at] };
  });
  const [top, bottom] = splitDown(size, Math.min(players.length + 3, size.height - 4));
  const { height } = inside(bottom);
  const everybody = range(bidders.length);
  const named = nameColumn(scenario, everybody.slice(0, height), NAME_WIDTH);
  const truths = upTo(everybody, height, (at) =>
    line(named(at), declarationLine(session.typeOf(at), session.typeOf(at), scenario)),
  );
  const title = `After ${counted(moment.totals.rounds, 'round')}`;
  const note = faint('placed by gain over her own truth');
  return column(
    panel(title, top, standingLines(session, standings, top), { isFocused: true, note }),
    panel('True values', bottom, truths),
  );
}
