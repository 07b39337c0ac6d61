import {
  column,
  row,
  splitAcross,
  splitDown,
  type Region,
  type Dimensions,
} from '../draw/blocks.js';
import type { Session } from '../model/session.js';
import { bidderTable } from './bidder-table.js';
import { strategyTable } from './standings.js';
import { catchesPanel, gainChart, goodsPanel, welfareChart, welfarePanel } from './panels.js';

const LEAST_SUMMARY_HEIGHT = 7;
const LEAST_CHART_HEIGHT = 8;

export function overview(session: Session, size: Dimensions): Region {
  const { width, height } = size;
  const summaryHeight = Math.max(LEAST_SUMMARY_HEIGHT, Math.floor(height / 4));
  const wanted = 2 * session.scenario.bidders.length + 2;
  const [table, rest] = splitDown(size, Math.min(wanted, height - summaryHeight));
  const hasCharts = rest.height - summaryHeight >= LEAST_CHART_HEIGHT;
  const [charts, summary] = splitDown(rest, hasCharts ? rest.height - summaryHeight : 0);
  const [gain, loss] = splitAcross(charts, width / 2);
  const [left, catches] = splitAcross(summary, width * 0.575);
  const [goods, welfare] = splitAcross(left, Math.min(left.width - 26, width * 0.33));
  return column(
    (session.isGrouped ? strategyTable : bidderTable)(session, table),
    hasCharts && row(gainChart(session, session.bidder, gain), welfareChart(session, loss)),
    row(goodsPanel(session, goods), welfarePanel(session, welfare), catchesPanel(session, catches)),
  );
}
