// Totals side by side: of each strategy, or of each player at the end of a game.
import { NO_TOTAL, gainUnder, type BidderTotal } from '../../arena/totals.js';
import { sum } from '../../market/model/bids.js';
import { realBidders } from '../../market/scenario/roster.js';
import { nameOf } from '../../market/scenario/scenario.js';
import { counted, ordinal } from '../../report/text.js';
import { column, inside, panel, splitDown, type Region, type Dimensions } from '../draw/blocks.js';
import { cell, faint, fitted, gainFigure, line, strong, upTo, widest } from '../draw/line.js';
import type { Line, Piece } from '../draw/line.js';
import type { Session } from '../model/session.js';
import { shortName } from './names.js';
import { declarationLine } from './words.js';

const FIGURE_WIDTH = 9;
const NAME_WIDTH = 20;

interface Standing {
  readonly label: Piece;
  readonly members: readonly number[];
}

function gainOf({ moment, scenario }: Session, bidder: number): number {
  return gainUnder(scenario.notion, moment.totals.bidders[bidder] ?? NO_TOTAL);
}

/** A heading, and each one's figures as means over its members. */
function standingLines(session: Session, standings: readonly Standing[], size: Dimensions): Line[] {
  const columns = (label: Piece, figures: readonly Piece[]): Line =>
    line(cell(label, NAME_WIDTH + 8), ...figures.map((each) => cell(each, FIGURE_WIDTH, 'right')));
  const rows = upTo(standings, inside(size).height - 1, ({ label, members }) => {
    const mean = (of: (bidder: number) => number): number => sum(members.map(of)) / members.length;
    const total = (key: keyof BidderTotal): string =>
      fitted(mean((at) => session.moment.totals.bidders[at]?.[key] ?? 0));
    const gain = gainFigure(mean((at) => gainOf(session, at)));
    const [utility, honest] = [total('utility'), total('honestUtility')];
    return columns(label, [utility, honest, gain, total('timesLied'), total('timesCaught')]);
  });
  return [columns('', ['utility', 'honest', 'gain', 'lies', 'caught'].map(faint)), ...rows];
}

export function strategyTable(session: Session, size: Dimensions): Region {
  const groups = new Map<string, number[]>();
  realBidders(session.scenario.bidders).forEach(({ strategy }, at) => {
    if (!groups.get(nameOf(strategy))?.push(at)) groups.set(nameOf(strategy), [at]);
  });
  const standings = [...groups].map(([name, members]) => ({
    label: line(strong(name), faint(` ×${members.length}`)),
    members,
  }));
  const note = faint('means over the bidders who play it');
  return panel('By strategy', size, standingLines(session, standings, size), {
    isFocused: true,
    note,
  });
}

/** Their true values differ, so each is measured against her own honest self. */
export function scoreboard(session: Session, size: Dimensions): Region {
  const { scenario, moment, firstMarket } = session;
  const { bidders } = scenario;
  const players = session.seats
    .map(({ bidder }) => bidder)
    .sort((a, b) => gainOf(session, b) - gainOf(session, a));
  const standings = players.map((at) => {
    const place = players.findIndex((other) => gainOf(session, other) === gainOf(session, at)) + 1;
    const name = strong(shortName(bidders, at, NAME_WIDTH));
    return { label: line(cell(ordinal(place), 5), name), members: [at] };
  });
  const [top, bottom] = splitDown(size, Math.min(players.length + 3, size.height - 4));
  const shown = bidders.slice(0, inside(bottom).height).map(({ name }) => name);
  const width = widest(shown, 1, NAME_WIDTH);
  const truths = upTo([...bidders.keys()], inside(bottom).height, (at) => {
    const type = moment.record?.bidders[at]!.type ?? firstMarket.bids[at]!;
    const name = cell(strong(shortName(bidders, at, width)), width);
    return line(name, '  ', declarationLine(type, type, scenario));
  });
  return column(
    panel(
      `After ${counted(moment.totals.rounds, 'round')}`,
      top,
      standingLines(session, standings, top),
      {
        isFocused: true,
        note: faint('placed by gain over her own truth'),
      },
    ),
    panel('True values', bottom, truths),
  );
}
