// The small panels that sum up the run.
import { settlingOf } from '../../arena/settling.js';
import { gainUnder } from '../../arena/totals.js';
import { range } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { caughtLieText, type CaughtLie } from '../../report/rounds.js';
import { bar, counted } from '../../report/text.js';
import { inside, panel, type Region, type Dimensions } from '../draw/blocks.js';
import { areaChart, chartColumns } from '../draw/charts.js';
import { cell, clipped, faint, fitted, joined, lengthOf, line } from '../draw/line.js';
import {
  pointer,
  strong,
  toned,
  widest,
  windowStart,
  type Line,
  type Piece,
} from '../draw/line.js';
import { clamped } from '../model/dialog.js';
import type { Moment } from '../model/moment.js';
import type { Session } from '../model/session.js';
import { shortName } from './names.js';
import { toldApart } from './words.js';

const GOOD_COLUMN_WIDTH = 24;
const LEAST_NAME_WIDTH = 5;

export function goodsPanel(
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
  const goods = range(goodNames.length);
  const across = Math.min(Math.ceil(goods.length / height), Math.floor(width / GOOD_COLUMN_WIDTH));
  const columns = Math.max(1, across);
  const columnWidth = Math.floor(width / columns);
  const isFocused = focus === 'goods';
  const first = windowStart(cursors.goods, height * columns, goods.length);
  const shown = goods.slice(first, first + height * columns);
  const nameWidth = widest(
    shown.map((good) => goodNames[good]),
    1,
    Math.floor(columnWidth / 2),
  );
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
    shown.length < goods.length ? `Goods ${first + 1}-${first + shown.length}` : 'Goods';
  return panel(title, size, lines, { isFocused, note: faint(`${taken}/${goods.length} taken`) });
}

export function welfarePanel({ moment }: Session, size: Dimensions): Region {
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
    return line(
      shortName(bidders, bidder, Math.max(LEAST_NAME_WIDTH, width - lengthOf(claim))),
      claim,
    );
  });
}

export function catchesPanel(
  { moment, scenario, cursors, panel: focus }: Session,
  size: Dimensions,
): Region {
  const { width, height } = inside(size);
  const { catches, catchCount, totals } = moment;
  const roundWidth = String(totals.rounds).length + 2;
  const isFocused = focus === 'catches';
  const current = isFocused ? clamped(cursors.catches, catches.length) : 0;
  const first = windowStart(current, height, catches.length);
  const shown = catches.slice(first, first + height);
  const lines = catchLines(shown, scenario, width - roundWidth - 2 * Number(isFocused)).map(
    (words, at) => {
      const { round } = shown[at]!;
      return line(
        isFocused && pointer(first + at === current),
        cell(toned(round === totals.rounds ? 'bad' : 'faint', `r${round}`), roundWidth),
        words,
      );
    },
  );
  const nothing = scenario.verifier.mode === 'none' ? 'the verifier is off' : 'none so far';
  const note = catchCount > 0 && faint(counted(catchCount, 'catch', 'catches'));
  return panel('Caught lies', size, lines.length > 0 ? lines : [faint(nothing)], {
    isFocused,
    note,
  });
}

function chartPanel(
  session: Session,
  size: Dimensions,
  [title, axis]: readonly [string, string],
  valueOf: (moment: Moment) => number,
): Region {
  const recent = session.recent(chartColumns(inside(size)));
  const note =
    recent.length > 0 && faint(`rounds ${recent[0]!.totals.rounds} to ${session.playback.round}`);
  return panel(title, size, areaChart(recent.map(valueOf), inside(size), axis), { note });
}

export function gainChart(session: Session, bidder: number, size: Dimensions): Region {
  const { bidders, notion } = session.scenario;
  const title = `Running gain from lying: ${bidders[bidder]!.name}`;
  return chartPanel(session, size, [title, 'honest'], ({ totals }) =>
    gainUnder(notion, totals.bidders[bidder]!),
  );
}

export function welfareChart(session: Session, size: Dimensions): Region {
  const labels = ['Each round’s welfare against the truthful one', 'honest'] as const;
  return chartPanel(session, size, labels, ({ record }) => {
    return record!.welfare - record!.truthfulWelfare;
  });
}
