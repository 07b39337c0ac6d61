// All that the screen shows, with no terminal and no React in it.
import type { Market } from '../../market/model/auction.js';
import { marketOf } from '../../market/scenario/family.js';
import { rosterOf } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { clamped, type Dialog } from './dialog.js';
import type { Moment } from './moment.js';
import { sortedBidders, type Sort } from './order.js';
import { Playback } from './playback.js';
import { Seat, type Draft } from './seat.js';
import type { Playable, StartOptions } from './playable.js';
import { Timeline } from './timeline.js';

export type View = 'overview' | 'bidder' | 'round' | 'play';

export class Session {
  readonly views: readonly View[];
  readonly seat: Seat | undefined;
  readonly firstMarket: Market;
  /** The show under the rules now in force. */
  playable: Playable;
  /** Its scenario, with the user in her seat. */
  scenario: Scenario;
  playback: Playback;
  view: View;
  dialog: Dialog | undefined;
  /** It stays until the next key. */
  notice: string | undefined;
  sort: Sort = 'listed';
  bidder: number;
  /** The row of her declaration that the user is on. */
  row = 0;
  ending: 'quit' | 'interrupt' | undefined;
  private stepped = { round: 0, step: 0 };

  constructor(
    readonly original: Playable,
    { paused = false, speed }: StartOptions = {},
  ) {
    const { scenario, player } = original;
    this.seat = player === undefined ? undefined : new Seat(scenario, player);
    this.views = ['overview', 'bidder', 'round', ...(this.seat ? (['play'] as const) : [])];
    this.view = this.seat ? 'play' : 'overview';
    this.bidder = player ?? 0;
    this.firstMarket = rosterOf(scenario).seated(marketOf(scenario));
    this.playable = original;
    [this.scenario, this.playback] = this.begin(paused || this.seat !== undefined, speed);
  }

  get moment(): Moment {
    return this.playback.moment;
  }

  /** The latest `count` rounds up to the one on show. */
  recent(count: number): Moment[] {
    return this.playback.timeline.upTo(this.playback.round, count);
  }

  /** An edit comes after every round that was asked for, even one that is yet to be worked out. */
  draft(): Draft {
    const { timeline, destination } = this.playback;
    return this.seat!.draftAfter(Math.max(timeline.latest, destination));
  }

  order(): number[] {
    return sortedBidders(this.scenario, this.moment.totals, this.sort);
  }

  /** The mechanism's steps are followed by one more: the verifier's check. */
  get stepCount(): number {
    return (this.moment.record?.steps.length ?? 0) + 1;
  }

  /** A paused round starts at its first step. A running one is shown whole. */
  get step(): number {
    if (!this.playback.paused) return this.stepCount - 1;
    const { round, step } = this.stepped;
    return round === this.playback.round ? clamped(step, this.stepCount) : 0;
  }

  open(view: View): void {
    this.view = view;
    if (view === 'play' || (view === 'round' && !this.playback.paused)) this.playback.pause();
    if (view === 'round' && !this.seat && this.playback.destination === 0) this.playback.seek(1);
  }

  /** Moves whatever the view lets one select. */
  move(by: number): void {
    if (this.dialog?.kind === 'menu') {
      this.dialog.at = clamped(this.dialog.at + by, this.dialog.items.length);
    } else if (this.view === 'round') {
      this.stepped = { round: this.playback.round, step: clamped(this.step + by, this.stepCount) };
      this.playback.pause();
    } else if (this.view === 'play') {
      const { rows } = this.draft();
      this.row = clamped(clamped(this.row, rows.length) + by, rows.length);
    } else {
      const order = this.order();
      this.bidder = order[clamped(order.indexOf(this.bidder) + by, order.length)]!;
    }
  }

  /** Plays `show` from the start, on the same seed, up to `round`. */
  replay(playable: Playable, round: number): void {
    this.playable = playable;
    this.stepped = { round: 0, step: 0 };
    [this.scenario, this.playback] = this.begin(this.playback.paused, this.playback.speed);
    this.playback.seek(round);
  }

  restart(): void {
    this.seat?.forget();
    this.replay(this.playable, 0);
  }

  private begin(paused: boolean, speed: number | undefined): [Scenario, Playback] {
    const seated = this.seat?.join(this.playable) ?? this.playable;
    const { scenario } = seated;
    return [scenario, new Playback(new Timeline(seated), scenario.rounds, paused, speed)];
  }
}
