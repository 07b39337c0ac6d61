import type { TacticStatus } from '../../agents/strategy.js';
import { nameOf, type StrategyChoice } from '../../market/scenario/scenario.js';
import { belongingText } from '../../report/alliances.js';
import { bar, counted } from '../../report/text.js';
import { column, inside, panel, row, splitAcross, splitDown } from '../draw/blocks.js';
import type { Dimensions, Region } from '../draw/blocks.js';
import { fitted, gainFigure } from '../draw/figures.js';
import { cell, faint, joined, line, strong, toned, type Line } from '../draw/line.js';
import { upTo, widest } from '../draw/lists.js';
import { changesIn } from '../model/changes.js';
import type { Session } from '../model/session.js';
import { gainChart, historyPanel } from './history.js';
import { statechart } from './statechart.js';
import { awardLine, changeTable, verdictLine } from './words.js';

const STATECHART_WIDTH = 80;
const WIDE = 130;
const TALL = 24;

function strategyText(strategy: StrategyChoice): string {
  const settings = Object.entries(strategy.parameters ?? {})
    .filter(([, value]) => typeof value === 'number')
    .map(([key, value]) => `${key} ${String(value)}`);
  return [nameOf(strategy), ...settings].join(', ');
}

/** Her totals so far, on one line. */
export function standingLine(session: Session, bidder: number): Line {
  const total = session.totalOf(bidder);
  return joined(
    [
      line(faint('utility '), fitted(total.utility)),
      line(faint('honest '), fitted(total.honestUtility)),
      line(faint('gain '), gainFigure(session.gainOf(bidder))),
      total.timesCaught > 0 && counted(total.timesCaught, 'catch', 'catches'),
      session.moment.record && verdictLine(total, session.scenario, bidder),
    ],
    '  ',
  );
}

function declarationPanel(session: Session, size: Dimensions): Region {
  const { scenario, bidder, moment } = session;
  const { width, height } = inside(size);
  const result = moment.record?.bidders[bidder];
  const type = session.typeOf(bidder);
  const changes = changesIn(type, result?.declared ?? type);
  const [heading, ...rows] = changeTable(changes, scenario, width);
  const lines = [heading!, ...upTo(rows, height - 1, (each) => each)];
  const title = result?.sittingOut ? 'Truth (she sat this round out)' : 'Truth and declaration';
  return panel(title, size, lines, { note: result && awardLine(result, scenario) });
}

function weightsPanel(weights: NonNullable<TacticStatus['weights']>, size: Dimensions): Region {
  const { width, height } = inside(size);
  const lies = weights.map(({ lie }) => lie);
  const nameWidth = widest(lies, 4, width - 11);
  const heaviest = weights.toSorted((a, b) => b.weight - a.weight);
  const lines = upTo(heaviest, height, ({ lie, weight }) =>
    line(
      cell(lie, nameWidth),
      cell(`${Math.round(weight * 100)}%`, 5, 'right'),
      toned('accent', ` ${bar(weight, width - nameWidth - 6)}`),
    ),
  );
  return panel('Weights', size, lines);
}

export function bidderView(session: Session, size: Dimensions): Region {
  const { scenario, bidder, firstMarket } = session;
  const { name, strategy } = scenario.bidders[bidder]!;
  const status = session.statusOf(bidder);
  const weights = status.tactic?.weights;
  const isWide = size.width >= WIDE;
  const { width } = inside({ ...size, width: isWide ? STATECHART_WIDTH : size.width });
  const chart = statechart(status, strategy, session.playable.strategies, width);
  const title = joined(
    [strong(name), belongingText(scenario, bidder), strategyText(strategy)],
    faint(' · '),
  );
  const agent = (room: Dimensions): Region =>
    panel(title, room, chart, { isFocused: true, note: standingLine(session, bidder) });

  const bidsHeight = Math.min(firstMarket.maxBids + 4, Math.floor(size.height / 3));
  const chartHeight = chart.length + 2;
  const [top, rest] = splitDown(
    size,
    isWide ? Math.max(chartHeight, bidsHeight) : chartHeight + bidsHeight,
  );
  const [first, second] = isWide ? splitAcross(top, STATECHART_WIDTH) : splitDown(top, chartHeight);
  const [middle, bottom] = splitDown(rest, rest.height >= TALL ? rest.height * 0.4 : 0);
  const [history, side] = splitAcross(bottom, weights ? size.width * 0.64 : size.width);
  return column(
    (isWide ? row : column)(agent(first), declarationPanel(session, second)),
    middle.height > 0 && gainChart(session, bidder, middle),
    row(historyPanel(session, bidder, history), !!weights && weightsPanel(weights, side)),
  );
}
