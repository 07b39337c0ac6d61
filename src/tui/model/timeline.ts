import { Subject, scan } from 'rxjs';
import type { AgentStatus } from '../../agents/agent.js';
import type { Arena } from '../../arena/arena.js';
import type { ArenaEvent, RoundRecord } from '../../arena/events.js';
import { checkedArena } from '../../commands/run/run.js';
import { countBids } from '../../market/model/bids.js';
import { START, momentAfter, type Moment } from './moment.js';
import type { Playable } from './playable.js';

const MOST_ROUNDS_KEPT = 1000;
const FEWEST_ROUNDS_KEPT = 10;
/** A round's size grows with its bids, so a large market keeps fewer rounds. */
const BIDS_KEPT = 150_000;
const EVENTS_KEPT = 2000;

export function roundOf(event: ArenaEvent): number {
  if ('round' in event) return event.round;
  if ('allocation' in event) return event.allocation.round;
  return ('result' in event ? event.result : event.record).round;
}

/** The latest rounds of one run. It only listens to the run, so it cannot change a result. */
export class Timeline {
  readonly capacity: number;
  /** As the last event left the agents, if it was traced. */
  statuses: readonly AgentStatus[] | undefined;
  /** The rounds come from one of these two. */
  private readonly arena?: Arena;
  private readonly logged?: Iterator<RoundRecord>;
  private readonly records = new Subject<RoundRecord>();
  private readonly moments: Moment[] = [START];
  private readonly events: ArenaEvent[] = [];

  constructor({ scenario, mechanism, strategies, log }: Playable) {
    const size =
      scenario.bidders.length + countBids(scenario.bidders.map(({ types }) => types[0]!));
    const affordable = Math.floor(BIDS_KEPT / size);
    this.capacity = Math.max(FEWEST_ROUNDS_KEPT, Math.min(MOST_ROUNDS_KEPT, affordable));
    if (log) this.logged = log.rounds();
    else this.arena = checkedArena(scenario, mechanism!, { explain: true, strategies });
    this.records
      .pipe(scan((last, record) => momentAfter(last, record, scenario), START))
      .subscribe((moment) => {
        if (this.moments.push(moment) > this.capacity + 1) this.moments.shift();
      });
    this.arena?.events.subscribe((event) => {
      if (event.type === 'closed') this.records.next(event.record);
      if (this.events.push(event) > 2 * EVENTS_KEPT) this.events.splice(0, EVENTS_KEPT);
    });
  }

  get oldest(): number {
    return this.moments[0]!.totals.rounds;
  }

  get latest(): number {
    return this.oldest + this.moments.length - 1;
  }

  at(round: number): Moment {
    return this.moments[round - this.oldest]!;
  }

  /** At most `count` played rounds that end with `round`, oldest first. */
  upTo(round: number, count: number): Moment[] {
    const first = Math.max(1, this.oldest, round - count + 1);
    return this.moments.slice(first - this.oldest, round - this.oldest + 1);
  }

  /** The kept ones. Those of a round that is under way count with the latest. */
  eventsUpTo(round: number): ArenaEvent[] {
    const last = round + Number(round === this.latest);
    return this.events.filter((event) => roundOf(event) <= last);
  }

  /** Does a small piece of work. False once there is none left. */
  step(): boolean {
    this.statuses = undefined;
    if (this.arena) return this.arena.step() !== undefined;
    const next = this.logged!.next();
    if (!next.done) this.records.next(next.value);
    return !next.done;
  }

  /** A step that also notes every agent's state, which is too slow to do always. */
  trace(): boolean {
    const goesOn = this.step();
    this.statuses = this.arena?.statuses();
    return goesOn;
  }
}
