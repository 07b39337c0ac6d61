// A player's seat: the declaration that she is writing, her rivals', and how her last one went.
import type { BidderResult } from '../../arena/events.js';
import { gainUnder } from '../../arena/totals.js';
import { valuationIn } from '../../kinds/registry.js';
import { bestFirst, range, sameBids } from '../../market/model/bids.js';
import { canCatch } from '../../verifier/verifier.js';
import { declarationText } from '../../report/rounds.js';
import {
  column,
  inside,
  panel,
  row,
  splitAcross,
  splitDown,
  type Region,
  type Dimensions,
} from '../draw/blocks.js';
import {
  cell,
  faint,
  fitted,
  line,
  pointer,
  strong,
  toned,
  upTo,
  widest,
  windowStart,
  type Line,
} from '../draw/line.js';
import { changeOf } from '../model/changes.js';
import { clamped } from '../model/dialog.js';
import type { Draft } from '../model/seat.js';
import type { Session } from '../model/session.js';
import { standingLine } from './bidder.js';
import { historyPanel } from './history.js';
import { shortName } from './names.js';
import { gainChart } from './panels.js';
import { isRanked } from './ranking.js';
import { awardLine, changeTable, setOf, toldApart } from './words.js';

const RESULT_HEIGHT = 4;
const TALL = 22;

function draftPanel(session: Session, { round, rows, type }: Draft, size: Dimensions): Region {
  const { scenario, seat } = session;
  const { width, height } = inside(size);
  const at = clamped(session.row, rows.length);
  const first = windowStart(at, height - 1, rows.length);
  const changes = rows.map((bid) => changeOf(type, bid));
  const [heading, ...all] = changeTable(changes, scenario, width - 2);
  const lines = [heading!, ...all.slice(first, first + height - 1)].map((each, offset) =>
    line(pointer(first + offset - 1 === at), each),
  );
  const note = sameBids(bestFirst(rows), type) ? faint('the truth') : toned('accent', 'a lie');
  const when = round > scenario.rounds ? 'no round is left' : `round ${round}`;
  const title = line(strong(`You are ${scenario.bidders[seat!.bidder]!.name}`), ` · ${when}`);
  const below = rows.length - first - (height - 1);
  const more = faint(
    [first > 0 && `↑ ${first} more  `, below > 0 && `↓ ${below} more  `].filter(Boolean).join(''),
  );
  return panel(title, size, lines, { isFocused: true, note: line(more, note) });
}

function rivalsPanel({ scenario, moment, seat }: Session, size: Dimensions): Region {
  const { record } = moment;
  if (!record) return panel('Rivals', size, [faint('nothing declared yet')]);
  const { height } = inside(size);
  const rivals = range(scenario.bidders.length).filter((at) => at !== seat!.bidder);
  const nameOf = (at: number): string => scenario.bidders[at]!.name;
  const nameWidth = widest(rivals.slice(0, height).map(nameOf), 1, 12);
  const lines = upTo(rivals, height, (at) => {
    const { declared, sittingOut } = record.bidders[at]!;
    const bids = sittingOut ? faint('sat out') : declarationText(declared, scenario, 4);
    return line(cell(strong(shortName(scenario.bidders, at, nameWidth)), nameWidth), '  ', bids);
  });
  return panel(`Rivals in round ${record.round}`, size, lines);
}

function verdictLine(result: BidderResult, { scenario, seat }: Session): Line {
  const { caught, overstated, type, sittingOut, lied } = result;
  if (caught && overstated) {
    const worth = valuationIn(scenario, seat!.bidder, type).worth(overstated);
    const [declared, truth] = toldApart(overstated.value, worth);
    const set = setOf(overstated, scenario);
    return toned('bad', `× Caught: you declared ${declared} for ${set}, worth ${truth}.`);
  }
  if (caught) return toned('bad', '× Caught, though you overstated nothing: the measure was off.');
  if (sittingOut) return toned('bad', 'You are banned, and sat this round out.');
  if (!lied) return line('You told the truth.');
  const gain = gainUnder(scenario.notion, result);
  const luck =
    overstated &&
    canCatch(scenario.verifier) &&
    !scenario.verifier.tolerance &&
    !scenario.verifier.noise
      ? ' An inspection would have caught you.'
      : '';
  if (gain > 0) return toned('good', `▲ You beat the truth by ${fitted(gain)}.${luck}`);
  if (gain < 0) return toned('loss', `▼ Your lie cost you ${fitted(-gain)}.${luck}`);
  return line(`Your lie changed nothing.${luck}`);
}

function resultPanel(session: Session, size: Dimensions): Region {
  const { scenario, moment, seat } = session;
  const result = moment.record?.bidders[seat!.bidder];
  if (!result) {
    return panel('Can you beat the truth?', size, [
      line(
        `${isRanked(scenario) ? 'Reorder your list with + and -' : 'Change your bids'}, then press enter to play the round.`,
      ),
      faint(
        canCatch(scenario.verifier)
          ? 'Nobody pays, but the verifier may check your claim for the set you win.'
          : 'Nobody checks what you hand in, but only the truth counts for your result.',
      ),
    ]);
  }
  const figures = line(
    awardLine(result, scenario),
    faint('  utility '),
    fitted(result.utility),
    faint('  the truth would have given '),
    fitted(result.honestUtility),
  );
  const note = line(faint('so far: '), standingLine(session, seat!.bidder));
  return panel(`Round ${moment.totals.rounds}`, size, [verdictLine(result, session), figures], {
    note,
  });
}

export function playView(session: Session, size: Dimensions): Region {
  const { seat, scenario } = session;
  const draft = session.draft();
  const isWide = size.width >= 120;
  const most = Math.floor(size.height / 3);
  const draftHeight = Math.min(most + 2, Math.max(draft.rows.length, 2) + 3);
  const rivalsHeight = Math.min(
    2 * most - 1 - Math.max(draftHeight, most + 1),
    Math.max(1, scenario.bidders.length - 1) + 2,
  );
  const [top, below] = splitDown(
    size,
    isWide ? Math.max(draftHeight, rivalsHeight) : draftHeight + rivalsHeight,
  );
  const [own, rivals] = isWide ? splitAcross(top, size.width / 2) : splitDown(top, draftHeight);
  const [result, rest] = splitDown(below, RESULT_HEIGHT);
  const [chart, history] = splitDown(rest, rest.height >= TALL ? rest.height * 0.45 : 0);
  return column(
    (isWide ? row : column)(draftPanel(session, draft, own), rivalsPanel(session, rivals)),
    resultPanel(session, result),
    chart.height > 0 && gainChart(session, seat!.bidder, chart),
    historyPanel(session, seat!.bidder, history),
  );
}
