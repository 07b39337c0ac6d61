// The run round by round: as a table for one bidder, and as charts.
import { gainUnder } from '../../arena/totals.js';
import { inside, panel, type Dimensions, type Region } from '../draw/blocks.js';
import { areaChart, chartColumns } from '../draw/charts.js';
import { fitted, gainFigure } from '../draw/figures.js';
import { cell, faint, joined, type Line, type Piece } from '../draw/line.js';
import { widest } from '../draw/lists.js';
import type { Moment } from '../model/moment.js';
import type { Session } from '../model/session.js';
import { awardLine, declarationLine, outcomeLine } from './words.js';

const FIGURES_WIDTH = 32;

/** One bidder's rounds, the newest first. Her award and declaration come in as room allows. */
export function historyPanel(session: Session, bidder: number, size: Dimensions): Region {
  const { scenario } = session;
  const { width, height } = inside(size);
  const records = session.recent(height - 1).map(({ record }) => record!);
  const results = records.map(({ bidders }) => bidders[bidder]!);
  const outcomes = results.map((result) =>
    outcomeLine(result, scenario, bidder, width - FIGURES_WIDTH),
  );
  const awards = results.map((result) => !result.sittingOut && awardLine(result, scenario));
  const outcomeWidth = widest(outcomes, 14, width - FIGURES_WIDTH);
  const awardWidth = widest(awards, 11, Math.min(30, width - FIGURES_WIDTH - outcomeWidth - 2));
  const rest = width - FIGURES_WIDTH - outcomeWidth - awardWidth - 4;
  const columns = (figures: readonly Piece[], [outcome, award, bids]: readonly Piece[]): Line =>
    joined(
      [
        figures.flatMap((each, at) => cell(each, at === 0 ? 6 : 8, 'right')),
        cell(outcome, outcomeWidth),
        awardWidth >= 11 && cell(award, awardWidth),
        rest >= 20 && bids,
      ],
      '  ',
    );
  const lines = results.map((result, at) => {
    const { utility, honestUtility, type, declared, sittingOut } = result;
    const gain = gainFigure(gainUnder(scenario.notion, result));
    return columns(
      [faint(String(records[at]!.round)), fitted(utility), fitted(honestUtility), gain],
      [outcomes[at], awards[at], !sittingOut && declarationLine(type, declared, scenario)],
    );
  });
  const heading = columns(
    ['round', 'utility', 'honest', 'gain'].map(faint),
    ['outcome', 'award', 'bids'].map(faint),
  );
  const body = lines.length > 0 ? [heading, ...lines.reverse()] : [faint('no round yet')];
  return panel('History', size, body);
}

function chartPanel(
  session: Session,
  size: Dimensions,
  title: string,
  valueOf: (moment: Moment) => number,
): Region {
  const recent = session.recent(chartColumns(inside(size)));
  const note =
    recent.length > 0 && faint(`rounds ${recent[0]!.totals.rounds} to ${session.playback.round}`);
  return panel(title, size, areaChart(recent.map(valueOf), inside(size), 'honest'), { note });
}

export function gainChart(session: Session, bidder: number, size: Dimensions): Region {
  const { bidders, notion } = session.scenario;
  const title = `Running gain from lying: ${bidders[bidder]!.name}`;
  return chartPanel(session, size, title, ({ totals }) =>
    gainUnder(notion, totals.bidders[bidder]!),
  );
}

export function welfareChart(session: Session, size: Dimensions): Region {
  const title = 'Each round’s welfare against the truthful one';
  return chartPanel(
    session,
    size,
    title,
    ({ record }) => record!.welfare - record!.truthfulWelfare,
  );
}
