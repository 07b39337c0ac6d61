// Before a round's declarations, allies talk. Each hears all that is said in her meeting, and no more.
import { isAlly, type Ally, type Meeting, type Message } from '../agents/conference.js';
import type { Tactic } from '../agents/strategy.js';
import type { Roster } from '../market/scenario/roster.js';
import { refuseAbove } from '../market/validation/errors.js';
import type { Bus } from './bus.js';

// Each hears every other, so the work grows with the square.
const LARGEST_MEETING = 200;

/** The seats that share a strategy and belong together. */
function meetingsOf(roster: Roster, tactics: readonly Tactic[]): number[][] {
  const allianceOf = (seat: number): Ally['alliance'] | undefined =>
    isAlly(tactics[seat]!) ? tactics[seat].alliance : undefined;
  const meetings: number[][] = [];
  for (let bidder = 0; bidder < roster.realCount; bidder++) {
    const alliance = allianceOf(bidder);
    if (!alliance) continue;
    const circle = alliance === 'cartel' ? roster.alliesOf(bidder) : roster.namesOf(bidder);
    refuseAbove(
      LARGEST_MEETING,
      circle.length,
      'the members of a cartel number',
      'make it smaller',
    );
    const seats = circle.filter((seat) => allianceOf(seat) === alliance);
    if (seats[0] === bidder) meetings.push(seats);
  }
  return meetings;
}

export interface Venue {
  takesPart(seat: number): boolean;
  viewFor(seat: number, present: readonly number[], round: number): Meeting;
  /** Called once a round's talk is over. */
  adjourn(round: number): void;
}

/** Returns what opens a round's talk. */
export function seatMeetings(
  bus: Bus,
  roster: Roster,
  tactics: readonly Tactic[],
  venue: Venue,
): (round: number) => void {
  const meetings = meetingsOf(roster, tactics);
  const allyAt = (seat: number): Ally => tactics[seat] as Ally;
  let unheard = 0;

  function say(
    round: number,
    bidder: number,
    audience: readonly number[],
    message?: Message,
  ): void {
    if (!message) return;
    unheard++;
    bus.publish({ type: 'conferred', round, bidder, audience, message });
  }

  bus.on('conferred', ({ round, bidder, audience, message }) => {
    for (const seat of audience) say(round, seat, audience, allyAt(seat).hear(bidder, message));
    if (--unheard === 0) venue.adjourn(round);
  });

  return (round) => {
    for (const seats of meetings) {
      const present = seats.filter((seat) => venue.takesPart(seat));
      for (const seat of present)
        say(round, seat, present, allyAt(seat).meet(venue.viewFor(seat, present, round)));
    }
    if (unheard === 0) venue.adjourn(round);
  };
}
