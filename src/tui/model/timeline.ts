import { Subject, filter, map, scan, type Observable } from 'rxjs';
import type { RoundRecord } from '../../arena/events.js';
import { checkedArena } from '../../commands/run/run.js';
import type { Log } from '../../formats/log/read.js';
import { countBids } from '../../market/model/bids.js';
import { START, momentAfter, type Moment } from './moment.js';
import type { Playable } from './playable.js';

const MOST_ROUNDS_KEPT = 1000;
const FEWEST_ROUNDS_KEPT = 10;
/** A round's size grows with its bids, so a large market keeps fewer rounds. */
const BIDS_KEPT = 150_000;

interface Feed {
  readonly records: Observable<RoundRecord>;
  /** Does a small piece of work. False once there is none left. */
  step(): boolean;
}

function liveFeed({ scenario, mechanism, strategies }: Playable): Feed {
  const arena = checkedArena(scenario, mechanism!, { explain: true, strategies });
  return {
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
  private readonly feed: Feed;
  private readonly moments: Moment[] = [START];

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

  step(): boolean {
    return this.feed.step();
  }
}
