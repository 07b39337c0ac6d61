import { EMPTY, Subject, filter, map, scan, type Observable } from 'rxjs';
import type { AgentStatus } from '../../agents/agent.js';
import type { ArenaEvent, RoundRecord } from '../../arena/events.js';
import { checkedArena } from '../../commands/run/run.js';
import type { Log } from '../../formats/log/read.js';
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

interface Feed {
  readonly events: Observable<ArenaEvent>;
  readonly records: Observable<RoundRecord>;
  readonly statuses?: () => AgentStatus[];
  /** Does a small piece of work. False once there is none left. */
  step(): boolean;
}

function liveFeed({ scenario, mechanism, strategies }: Playable): Feed {
  const arena = checkedArena(scenario, mechanism!, { explain: true, strategies });
  return {
    events: arena.events,
    statuses: arena.statuses,
    records: arena.events.pipe(
      filter((event) => event.type === 'closed'),
      map(({ record }) => record),
    ),
    step: () => arena.step() !== undefined,
  };
}

function logFeed(log: Log): Feed {
  const rounds = log.rounds();
  const records = new Subject<RoundRecord>();
  return {
    events: EMPTY,
    records,
    step() {
      const next = rounds.next();
      if (!next.done) records.next(next.value);
      return !next.done;
    },
  };
}

/** The latest rounds of one run. It only listens to the run, so it cannot change a result. */
export class Timeline {
  readonly capacity: number;
  /** As the last event left the agents, if it was traced. */
  statuses: readonly AgentStatus[] | undefined;
  private readonly feed: Feed;
  private readonly moments: Moment[] = [START];
  private readonly events: ArenaEvent[] = [];

  constructor(playable: Playable) {
    const { scenario, log } = playable;
    const size =
      scenario.bidders.length + countBids(scenario.bidders.map(({ types }) => types[0]!));
    const affordable = Math.floor(BIDS_KEPT / size);
    this.capacity = Math.max(FEWEST_ROUNDS_KEPT, Math.min(MOST_ROUNDS_KEPT, affordable));
    this.feed = log ? logFeed(log) : liveFeed(playable);
    this.feed.records
      .pipe(scan((last, record) => momentAfter(last, record, scenario), START))
      .subscribe((moment) => {
        if (this.moments.push(moment) > this.capacity + 1) this.moments.shift();
      });
    this.feed.events.subscribe((event) => {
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

  step(): boolean {
    this.statuses = undefined;
    return this.feed.step();
  }

  /** A step that also notes every agent's state, which is too slow to do always. */
  trace(): boolean {
    const goesOn = this.feed.step();
    this.statuses = this.feed.statuses?.();
    return goesOn;
  }
}
