// A player's seat: the declaration that she is writing, her rivals', and how her last one went.
import type { BidderResult } from '../../arena/events.js';
import { gainUnder } from '../../arena/totals.js';
import { valuationIn } from '../../kinds/registry.js';
import { bestFirst, range, sameBids } from '../../market/model/bids.js';
import { declarationText } from '../../report/rounds.js';
import { canCatch } from '../../verifier/verifier.js';
import { column, inside, panel, row, splitAcross, splitDown } from '../draw/blocks.js';
import type { Dimensions, Region } from '../draw/blocks.js';
import { fitted, toldApart } from '../draw/figures.js';
import { faint, line, strong, toned, type Line } from '../draw/line.js';
import { inView, pointer, upTo } from '../draw/lists.js';
import { changeOf } from '../model/changes.js';
import { clamped } from '../model/dialog.js';
import type { Draft } from '../model/seat.js';
import type { Session } from '../model/session.js';
import { standingLine } from './bidder.js';
import { gainChart, historyPanel } from './history.js';
import { nameColumn } from './names.js';
import { isRanked } from './ranking.js';
import { awardLine, changeTable, setOf } from './words.js';

const RESULT_HEIGHT = 4;
const TALL = 22;

function draftPanel(session: Session, { round, rows, type }: Draft, size: Dimensions): Region {
  const { scenario, seat } = session;
  const { width, height } = inside(size);
  const at = clamped(session.row, rows.length);
  const shown = inView(at, height - 1, rows.length);
  const changes = rows.map((bid) => changeOf(type, bid));
  const [heading, ...all] = changeTable(changes, scenario, width - 2);
  const lines = [line('  ', heading), ...shown.map((row) => line(pointer(row === at), all[row]))];
  const note = sameBids(bestFirst(rows), type) ? faint('the truth') : toned('accent', 'a lie');
  const when = round > scenario.rounds ? 'no round is left' : `round ${round}`;
  const title = line(strong(`You are ${scenario.bidders[seat!.bidder]!.name}`), ` · ${when}`);
  const above = shown[0] ?? 0;
  const below = rows.length - above - shown.length;
  const more = faint(
    (above > 0 ? `↑ ${above} more  ` : '') + (below > 0 ? `↓ ${below} more  ` : ''),
  );
  return panel(title, size, lines, { isFocused: true, note: line(more, note) });
}

function rivalsPanel({ scenario, moment, seat }: Session, size: Dimensions): Region {
  const { record } = moment;
  if (!record) return panel('Rivals', size, [faint('nothing declared yet')]);
  const { height } = inside(size);
  const rivals = range(scenario.bidders.length).filter((at) => at !== seat!.bidder);
  const named = nameColumn(scenario, rivals.slice(0, height), 12);
  const lines = upTo(rivals, height, (at) => {
    const { declared, sittingOut } = record.bidders[at]!;
    return line(named(at), sittingOut ? faint('sat out') : declarationText(declared, scenario, 4));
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
  const { verifier } = scenario;
  const wasLucky = overstated && canCatch(verifier) && !verifier.tolerance && !verifier.noise;
  const luck = wasLucky ? ' An inspection would have caught you.' : '';
  if (gain > 0) return toned('good', `▲ You beat the truth by ${fitted(gain)}.${luck}`);
  if (gain < 0) return toned('loss', `▼ Your lie cost you ${fitted(-gain)}.${luck}`);
  return line(`Your lie changed nothing.${luck}`);
}

function resultPanel(session: Session, size: Dimensions): Region {
  const { scenario, moment, seat } = session;
  const result = moment.record?.bidders[seat!.bidder];
  if (!result) {
    const edit = isRanked(scenario) ? 'Reorder your list with + and -' : 'Change your bids';
    const warning = canCatch(scenario.verifier)
      ? 'Nobody pays, but the verifier may check your claim for the set you win.'
      : 'Nobody checks what you hand in, but only the truth counts for your result.';
    const lines = [line(`${edit}, then press enter to play the round.`), faint(warning)];
    return panel('Can you beat the truth?', size, lines);
  }
  const figures = line(
    awardLine(result, scenario),
    faint('  utility '),
    fitted(result.utility),
    faint('  the truth would have given '),
    fitted(result.honestUtility),
  );
  const note = line(faint('so far: '), standingLine(session, seat!.bidder));
  const lines = [verdictLine(result, session), figures];
  return panel(`Round ${moment.totals.rounds}`, size, lines, { note });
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
