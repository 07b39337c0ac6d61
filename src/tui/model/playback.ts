// Which round is on show, and when the next is due. The clock decides when, and never what.
import { hasCatch, type Moment } from './moment.js';
import type { Timeline } from './timeline.js';

const SPEEDS = [0.5, 1, 2, 5, 10, 20, 50, 200, Infinity];
const DEFAULT_SPEED = 2;
/** After a stall, no more than this is made up for. */
const MOST_LAG_MILLISECONDS = 50;

export class Playback {
  round = 0;
  /** The speed then counts events, and not rounds. */
  goesByEvents = false;
  private goal: number | 'catch' | 'event' | undefined;
  private lastRound: number;
  private dueAt: number | undefined;

  constructor(
    readonly timeline: Timeline,
    rounds: number,
    public paused: boolean,
    public speed = DEFAULT_SPEED,
  ) {
    this.lastRound = rounds;
  }

  get moment(): Moment {
    return this.timeline.at(this.round);
  }

  get isAtEnd(): boolean {
    return this.round === this.lastRound;
  }

  get seeksCatch(): boolean {
    return this.goal === 'catch';
  }

  /** The round on show once the steps that were asked for are done. */
  get destination(): number {
    return typeof this.goal === 'number' ? this.goal : this.round;
  }

  pause(): void {
    [this.paused, this.goal, this.dueAt] = [true, undefined, undefined];
  }

  toggle(): void {
    if (this.paused && this.goal === undefined) this.paused = false;
    else this.pause();
  }

  changeSpeed(direction: 1 | -1): void {
    const faster = SPEEDS.find((speed) => speed > this.speed);
    const slower = SPEEDS.findLast((speed) => speed < this.speed);
    this.speed = (direction > 0 ? faster : slower) ?? this.speed;
    this.dueAt = undefined;
  }

  /** Goes as far as the kept rounds reach back, or as the run goes on. */
  seek(round: number): void {
    const { oldest, latest } = this.timeline;
    const goal = Math.max(oldest, Math.min(this.lastRound, round));
    this.round = Math.min(goal, latest);
    this.goal = goal > this.round ? goal : undefined;
  }

  step(direction: 1 | -1): void {
    const from = this.paused && direction > 0 ? this.destination : this.round;
    this.pause();
    this.seek(from + direction);
  }

  /** Events happen only after the latest round. */
  stepEvent(): void {
    this.pause();
    [this.round, this.goal] = [this.timeline.latest, 'event'];
  }

  seekCatch(): void {
    this.pause();
    if (!this.isAtEnd) this.goal = 'catch';
  }

  /** False if no kept round has one. */
  backToCatch(): boolean {
    this.pause();
    const earlier = this.timeline.upTo(this.round - 1, Infinity).findLast(hasCatch);
    if (earlier) this.seek(earlier.totals.rounds);
    return earlier !== undefined;
  }

  /** Does one small piece of the work that is due at `now`. False if there is none. */
  work(now: number): boolean {
    if (this.goal === undefined && !this.startNext(now)) return false;
    if (this.goal === 'event') {
      if (!this.timeline.trace()) this.lastRound = this.round;
      [this.round, this.goal] = [this.timeline.latest, undefined];
    } else if (this.round === this.timeline.latest && !this.timeline.step()) {
      // A log may end before its scenario does.
      [this.lastRound, this.goal] = [this.round, undefined];
    } else if (this.round < this.timeline.latest) {
      this.round++;
      const arrived = this.seeksCatch ? hasCatch(this.moment) : this.round === this.goal;
      if (arrived || this.isAtEnd) this.goal = undefined;
    }
    return true;
  }

  private startNext(now: number): boolean {
    if (this.paused || this.isAtEnd || now < (this.dueAt ??= now)) return false;
    this.dueAt = Math.max(this.dueAt, now - MOST_LAG_MILLISECONDS) + 1000 / this.speed;
    this.goal = this.goesByEvents && this.round === this.timeline.latest ? 'event' : this.round + 1;
    return true;
  }
}
