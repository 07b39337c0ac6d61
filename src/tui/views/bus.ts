// The events on the bus, beside the states that they move the agents to.
import type { Message } from '../../agents/conference.js';
import type { ArenaEvent } from '../../arena/events.js';
import { range } from '../../market/model/bids.js';
import { declarationText } from '../../report/rounds.js';
import { stepsInWords } from '../../report/steps.js';
import { counted } from '../../report/text.js';
import { column, inside, panel, row, splitAcross, splitDown } from '../draw/blocks.js';
import type { Dimensions, Region } from '../draw/blocks.js';
import { fitted } from '../draw/figures.js';
import { cell, faint, joined, line, strong, toned, type Piece } from '../draw/line.js';
import { inView, pointer, widest } from '../draw/lists.js';
import type { Session } from '../model/session.js';
import { roundOf } from '../model/timeline.js';
import { shortName } from './names.js';
import { statechart } from './statechart.js';
import { setOf } from './words.js';

const NAME_WIDTH = 11;
const AGENTS_WIDTH = 33;
const MOST_LISTED = 12;

const SAYINGS: Record<Message['says'], string> = {
  confide: 'confides her type',
  propose: 'proposes a plan',
  accept: 'accepts',
  decline: 'declines',
};

function gistOf(event: ArenaEvent, { scenario, firstMarket }: Session): Piece {
  const nameOf = (at: number): string => shortName(scenario.bidders, at, NAME_WIDTH);
  const those = (test: (at: number) => unknown): number[] =>
    range(scenario.bidders.length).filter(test).slice(0, MOST_LISTED);
  switch (event.type) {
    case 'opened':
      return counted(event.market.bids.length, 'bidder');
    case 'conferred':
      return `${nameOf(event.bidder)} ${SAYINGS[event.message.says]}`;
    case 'declared':
      return `${nameOf(event.bidder)} ${event.bids ? declarationText(event.bids, scenario, 4) : 'sits out'}`;
    case 'explained':
      return stepsInWords([event.step], firstMarket)[0];
    case 'allocated': {
      const { awards } = event.allocation;
      const won = those((at) => awards[at]).map(
        (at) => `${nameOf(at)} ${setOf(awards[at]!, scenario)}`,
      );
      return won.join(', ') || 'nobody wins';
    }
    case 'verified': {
      const caught = those((at) => event.checks[at]!.penalty).map(nameOf);
      return caught.length > 0 ? toned('bad', `× ${caught.join(', ')}`) : 'nobody is caught';
    }
    case 'compared':
      return `${nameOf(event.bidder)}: the truth gives ${fitted(event.honestUtility)}`;
    case 'settled':
      return `welfare ${fitted(event.result.welfare)}`;
    case 'closed':
      return undefined;
  }
}

function eventsPanel(session: Session, size: Dimensions): Region {
  const { filter, cursors, playable } = session;
  const { height } = inside(size);
  const events = session.events();
  const isFocused = session.panel === 'events';
  const current = events.length - 1 - Math.min(cursors.events, events.length - 1);
  const first = Math.max(0, current + 1 - height);
  const shown = events.slice(first, first + height);
  const rounds = shown.map((event) => `r${roundOf(event)}`);
  const lines = shown.map((event, offset) =>
    line(
      pointer(first + offset === current),
      cell(faint(rounds[offset]!), widest(rounds, 2, 9) + 1),
      cell(toned('accent', event.type), 10),
      gistOf(event, session),
    ),
  );
  const nothing = playable.log
    ? 'A log keeps rounds, and no events.'
    : 'None here: . sends the next.';
  const note = joined([filter && `only “${filter}”`, counted(events.length, 'event')], ' · ');
  return panel('Bus', size, lines.length > 0 ? lines : [faint(nothing)], { isFocused, note });
}

function agentsPanel(session: Session, size: Dimensions): Region {
  const { height } = inside(size);
  const order = session.order();
  const lines = inView(order.indexOf(session.bidder), height, order.length).map((place) => {
    const at = order[place]!;
    const { state } = session.statusOf(at);
    const name = cell(shortName(session.scenario.bidders, at, NAME_WIDTH), NAME_WIDTH + 1);
    return line(pointer(at === session.bidder), name, state === 'waiting' ? faint(state) : state);
  });
  return panel('Agents', size, lines, { isFocused: session.panel === 'bidders' });
}

export function busView(session: Session, size: Dimensions): Region {
  const { scenario, bidder, playable } = session;
  const { name, strategy } = scenario.bidders[bidder]!;
  const { width } = inside(size);
  const chart = statechart(session.statusOf(bidder), strategy, playable.strategies, width);
  const [top, bottom] = splitDown(size, size.height - chart.length - 2);
  const [events, agents] = splitAcross(top, size.width - AGENTS_WIDTH);
  return column(
    row(eventsPanel(session, events), agentsPanel(session, agents)),
    panel(strong(name), bottom, chart),
  );
}
