// The first view: the bidders, and below them the small panels that sum up the run.
import { settlingOf } from '../../arena/settling.js';
import { range } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { caughtLieText, type CaughtLie } from '../../report/rounds.js';
import { bar, counted } from '../../report/text.js';
import { column, inside, panel, row, splitAcross, splitDown } from '../draw/blocks.js';
import type { Dimensions, Region } from '../draw/blocks.js';
import { fitted, toldApart } from '../draw/figures.js';
import { cell, clipped, faint, joined, lengthOf, line, strong, toned } from '../draw/line.js';
import type { Line, Piece } from '../draw/line.js';
import { inView, pointer, widest } from '../draw/lists.js';
import { clamped } from '../model/dialog.js';
import type { Session } from '../model/session.js';
import { bidderTable } from './bidder-table.js';
import { gainChart, welfareChart } from './history.js';
import { shortName } from './names.js';
import { strategyTable } from './standings.js';

const LEAST_SUMMARY_HEIGHT = 7;
const LEAST_CHART_HEIGHT = 8;
const GOOD_COLUMN_WIDTH = 24;
const LEAST_NAME_WIDTH = 5;

function goodsPanel(
  { scenario, moment, cursors, panel: focus }: Session,
  size: Dimensions,
): Region {
  const { goodNames, supply, bidders } = scenario;
  const { width, height } = inside(size);
  const holders = goodNames.map((): number[] => []);
  const used = goodNames.map(() => 0);
  moment.record?.bidders.forEach(({ award }, at) => {
    for (const [index, good] of award?.goods.entries() ?? []) {
      used[good]! += award!.units?.[index] ?? 1;
      holders[good]!.push(at);
    }
  });
  const across = Math.min(
    Math.ceil(goodNames.length / height),
    Math.floor(width / GOOD_COLUMN_WIDTH),
  );
  const columns = Math.max(1, across);
  const columnWidth = Math.floor(width / columns);
  const isFocused = focus === 'goods';
  const shown = inView(cursors.goods, height * columns, goodNames.length);
  const names = shown.map((good) => goodNames[good]);
  const nameWidth = widest(names, 1, Math.floor(columnWidth / 2));
  const holder = (at: number): Piece => {
    const isCaught = moment.record!.bidders[at]!.caught;
    const room = Math.max(LEAST_NAME_WIDTH, columnWidth - nameWidth - (isCaught ? 4 : 2));
    const name = shortName(bidders, at, room);
    return isCaught ? toned('bad', `× ${name}`) : name;
  };
  const cells = shown.map((good) =>
    line(
      isFocused && toned('accent', good === cursors.goods ? '▸' : ' '),
      cell(faint(shortName(goodNames, good, nameWidth)), nameWidth),
      ' ',
      supply[good]! > 1 && faint(`${used[good]}/${supply[good]} `),
      holders[good]!.length > 0
        ? joined(holders[good]!.slice(0, 20).map(holder), ', ')
        : faint('-'),
    ),
  );
  const lines = range(height).map((at) =>
    range(columns).flatMap((across) =>
      cell(clipped(cells[across * height + at], columnWidth - Number(columns > 1)), columnWidth),
    ),
  );
  const taken = holders.filter((each) => each.length > 0).length;
  const title =
    shown.length < goodNames.length ? `Goods ${shown[0]! + 1}-${shown.at(-1)! + 1}` : 'Goods';
  return panel(title, size, lines, {
    isFocused,
    note: faint(`${taken}/${goodNames.length} taken`),
  });
}

function welfarePanel({ moment }: Session, size: Dimensions): Region {
  const { record, totals, optimum, totalOptimum } = moment;
  const { width } = inside(size);
  const most = Math.max(totals.welfare, totals.truthfulWelfare, totalOptimum ?? 0) || 1;
  const columns = (label: Piece, now: Piece, all: Piece): Line =>
    line(cell(label, 8), cell(now, 7, 'right'), cell(all, 7, 'right'));
  const barWidth = width - lengthOf(columns('', '', '')) - 1;
  const entry = (label: Piece, now: number | undefined, all: number | undefined): Line => {
    const [first, second] = [now, all].map((n) => (record && n !== undefined ? fitted(n, 6) : '-'));
    const share = barWidth > 3 && toned('accent', ` ${bar((all ?? 0) / most, barWidth)}`);
    return line(columns(label, first, second), share);
  };
  const settling = moment.trail && settlingOf(moment.trail);
  const steady = settling?.state === 'unsettled' ? undefined : settling;
  const { welfare, truthfulWelfare } = steady ?? totals;
  const kept = truthfulWelfare > 0 && fitted(Math.round((100 * welfare) / truthfulWelfare));
  const lines = [
    columns('', faint('round'), faint('total')),
    entry(strong('actual'), record?.welfare, totals.welfare),
    entry('truthful', record?.truthfulWelfare, totals.truthfulWelfare),
    entry('optimum', optimum, totalOptimum),
    kept === false ? [] : faint(`${steady ? 'now ' : ''}${kept}% of truthful`),
  ];
  const note = steady && toned('accent', `${steady.state} from r${steady.since}`);
  return panel('Welfare', size, lines, { note });
}

/** The fullest wording in which all of them fit. At worst the names give way, never the values. */
function catchLines(lies: readonly CaughtLie[], { bidders }: Scenario, width: number): Line[] {
  const fits = (lines: readonly Line[]): boolean => lines.every((each) => lengthOf(each) <= width);
  const sentences = lies.map((lie) => line(caughtLieText(lie)));
  if (fits(sentences)) return sentences;
  const values = lies.map((lie) => toldApart(lie.declared, lie.worth));
  const phrases = values.map(([declared, truth], at) =>
    line(lies[at]!.bidder, ` said ${declared}, not ${truth}`),
  );
  if (fits(phrases)) return phrases;
  return values.map(([declared, truth], at) => {
    const claim = line(` ${truth}`, toned('bad', `▲${declared}`));
    const bidder = bidders.findIndex(({ name }) => name === lies[at]!.bidder);
    const room = Math.max(LEAST_NAME_WIDTH, width - lengthOf(claim));
    return line(shortName(bidders, bidder, room), claim);
  });
}

function catchesPanel(
  { moment, scenario, cursors, panel: focus }: Session,
  size: Dimensions,
): Region {
  const { width, height } = inside(size);
  const { catches, catchCount, totals } = moment;
  const roundWidth = String(totals.rounds).length + 2;
  const isFocused = focus === 'catches';
  const current = isFocused ? clamped(cursors.catches, catches.length) : 0;
  const shown = inView(current, height, catches.length);
  const lies = shown.map((at) => catches[at]!);
  const wordings = catchLines(lies, scenario, width - roundWidth - 2 * Number(isFocused));
  const lines = lies.map(({ round }, at) =>
    line(
      isFocused && pointer(shown[at] === current),
      cell(toned(round === totals.rounds ? 'bad' : 'faint', `r${round}`), roundWidth),
      wordings[at],
    ),
  );
  const nothing = scenario.verifier.mode === 'none' ? 'the verifier is off' : 'none so far';
  const note = catchCount > 0 && faint(counted(catchCount, 'catch', 'catches'));
  if (lines.length === 0) lines.push(faint(nothing));
  return panel('Caught lies', size, lines, { isFocused, note });
}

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
