// The whole screen: the header, the view or the dialog over it, a notice and the footer.
import { rulesText } from '../../report/rounds.js';
import { wrapped } from '../../report/text.js';
import { column, text, type Dimensions, type Region } from '../draw/blocks.js';
import { faint, joined, lengthOf, line, spread, strong, toned, type Line } from '../draw/line.js';
import { KEYS, activeBindings, type Binding } from '../keys.js';
import { hasSameRules } from '../model/playable.js';
import type { Session, ViewName } from '../model/session.js';
import { bidderView } from './bidder.js';
import { busView } from './bus.js';
import { dialogView } from './dialogs.js';
import { overview } from './overview.js';
import { playView } from './play.js';
import { isRanked } from './ranking.js';
import { roundView } from './round.js';
import { scoreboard } from './standings.js';

const SMALLEST: Dimensions = { width: 80, height: 24 };
const MOST_NOTICE_LINES = 2;

const VIEWS: Record<ViewName, (session: Session, size: Dimensions) => Region> = {
  overview,
  bidder: bidderView,
  round: roundView,
  play: playView,
  bus: busView,
  scores: scoreboard,
};

function tabs({ views, view, isOpen, seats }: Session): Line {
  if (!isOpen)
    return line(
      toned('selected', '[play]'),
      faint(seats.length > 1 ? ' in turns' : ' o opens the other views'),
    );
  return views.flatMap((each, at) =>
    each === view
      ? toned('selected', `[${at + 1} ${each}]`)
      : line(faint(` ${at + 1} `), `${each} `),
  );
}

function motion({ playback, scenario }: Session): Line {
  if (playback.isAtEnd) return strong(playback.round < scenario.rounds ? 'cut off' : 'the end');
  if (playback.seeksCatch) return toned('accent', '▸▸ to a catch');
  if (playback.destination > playback.round + Number(!playback.paused)) {
    return toned('accent', `▸▸ to ${playback.destination}`);
  }
  const speed =
    playback.speed === Infinity
      ? 'max'
      : `${playback.speed}${playback.goesByEvents ? ' ev' : ''}/s`;
  return playback.paused ? line(strong('paused'), faint(` ${speed}`)) : toned('good', `▸ ${speed}`);
}

function header(session: Session, width: number): Line[] {
  const { scenario, playback, playable, original } = session;
  const round = line('round ', strong(String(playback.round)), faint(`/${scenario.rounds}`));
  const isChanged = !hasSameRules(playable.scenario, original.scenario);
  const tag = isChanged ? 'what if' : playable.log && 'replay';
  const rules = rulesText(scenario);
  const brief = rules.replace(/verifier (?!none)/, '').replace(/ rounds?\)/, ')');
  const headingWith = (name: string, text: string): Line =>
    line(' ', joined([name && strong(name), tag && toned('accent', tag), text], faint(' · ')));
  // The rules matter more than the name, so they are the last to be cut.
  const heading = [headingWith(scenario.name, rules), headingWith(scenario.name, brief)].find(
    (each) => lengthOf(each) <= width,
  );
  return [
    spread(tabs(session), line(motion(session), '  ', round, ' '), width),
    heading ?? headingWith('', brief),
  ];
}

/** As many keys as fit, in the table's order. Help and quit always do. */
function footer(session: Session, width: number): Line {
  const wordOf = ({ hint, rankingHint = hint }: Binding): string | undefined =>
    isRanked(session.scenario) ? rankingHint : hint;
  const hinted = activeBindings(session).filter((each) => wordOf(each));
  const hintOf = (binding: Binding): Line =>
    line(
      toned('accent', binding.label.replace(/(?<=^.) (?=.$)/, '').split(' ')[0]!),
      ` ${wordOf(binding)}`,
    );
  const last = joined(hinted.filter((each) => KEYS.Always!.includes(each)).map(hintOf), '  ');
  let first = line(' ');
  for (const binding of hinted.filter((each) => !KEYS.Always!.includes(each))) {
    const longer = line(first, hintOf(binding), '  ');
    if (lengthOf(longer) + lengthOf(last) + 1 > width) break;
    first = longer;
  }
  return line(first, ' '.repeat(width - lengthOf(first) - lengthOf(last) - 1), last);
}

function tooSmall({ width, height }: Dimensions): Region {
  const advice =
    `The window is too small: ${width}x${height}, and it takes ` +
    `${SMALLEST.width}x${SMALLEST.height}. Enlarge it, or press q.`;
  const lines = wrapped(advice, width).map((each) => line(each));
  return text(lines, width, height);
}

export function screenOf(session: Session, size: Dimensions): Region {
  const { width, height } = size;
  if (width < SMALLEST.width || height < SMALLEST.height) return tooSmall(size);
  const { notice, dialog, view } = session;
  const notices = (notice === undefined ? [] : wrapped(notice, width - 3))
    .slice(0, MOST_NOTICE_LINES)
    .map((each, at) => line(toned('accent', at === 0 ? ' ▸ ' : '   '), strong(each)));
  if (dialog?.kind === 'prompt')
    notices.push(line(strong(` ${dialog.title}: `), dialog.text, toned('accent', '█')));
  const body = { width, height: height - 3 - notices.length };
  return column(
    text(header(session, width), width),
    dialog && dialog.kind !== 'prompt' ? dialogView(dialog, body) : VIEWS[view](session, body),
    text([...notices, footer(session, width)], width),
  );
}
