// Who belongs together in a run, in words for the table, the screen and the page.
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { inWords, printable } from './text.js';

const MOST_ALLIANCES_TOLD = 8;

function namesIn({ bidders }: Scenario, seats: readonly number[]): string {
  return printable(inWords(seats.map((seat) => bidders[seat]!.name)));
}

/** Such as "in a cartel with south". Undefined for a bidder on her own. */
export function belongingText(scenario: Scenario, seat: number): string | undefined {
  const roster = rosterOf(scenario);
  if (seat >= roster.realCount)
    return `a false name of ${namesIn(scenario, [roster.ownerOf(seat)])}`;
  const allies = roster.alliesOf(seat).filter((ally) => ally !== seat);
  const aliases = roster.namesOf(seat).slice(1);
  const parts = [
    allies.length > 0 && `in a cartel with ${namesIn(scenario, allies)}`,
    aliases.length > 0 && `also bids as ${namesIn(scenario, aliases)}`,
  ];
  return parts.filter(Boolean).join('; ') || undefined;
}

/** A sentence for each cartel, and for each bidder with false names. */
export function alliancesText(scenario: Scenario): string[] {
  const roster = rosterOf(scenario);
  const sentences: string[] = [];
  for (let bidder = 0; bidder < roster.realCount; bidder++) {
    const [allies, names] = [roster.alliesOf(bidder), roster.namesOf(bidder)];
    if (allies.length > 1 && allies[0] === bidder)
      sentences.push(
        `${namesIn(scenario, allies)} are a cartel, so each is compared with all of them telling the truth.`,
      );
    if (names.length > 1)
      sentences.push(
        `${namesIn(scenario, [bidder])} also bids as ${namesIn(scenario, names.slice(1))}; what her names win counts as hers, together.`,
      );
  }
  const untold = sentences.length - MOST_ALLIANCES_TOLD;
  return untold > 0
    ? [...sentences.slice(0, MOST_ALLIANCES_TOLD), `There are ${untold} more.`]
    : sentences;
}
