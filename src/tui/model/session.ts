// All that the screen shows, with no terminal and no React in it.
import type { AgentStatus } from '../../agents/agent.js';
import type { ArenaEvent } from '../../arena/events.js';
import { NO_TOTAL, gainUnder, type BidderTotal } from '../../arena/totals.js';
import type { Market } from '../../market/model/auction.js';
import { range, type Bids } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import { rosterOf } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { clamped, type Dialog, type Prompt } from './dialog.js';
import type { Moment } from './moment.js';
import type { Playable, StartOptions } from './playable.js';
import { Playback } from './playback.js';
import { Seat, type Draft } from './seat.js';
import { Timeline } from './timeline.js';

export type ViewName = 'overview' | 'bidder' | 'round' | 'play' | 'bus' | 'scores';
/** What the arrows move in, where a view has several lists. */
export type ScrolledList = 'bidders' | 'goods' | 'catches' | 'events';

export const SORTS = ['listed', 'gain', 'loss', 'utility', 'catches'] as const;

export function mentions(text: string, part: string): boolean {
  return text.toLowerCase().includes(part.trim().normalize().toLowerCase());
}

export class Session {
  readonly seats: readonly Seat[];
  readonly firstMarket: Market;
  /** What is played, under the rules now in force. */
  playable: Playable;
  /** Its scenario, with the players in their seats. */
  scenario: Scenario;
  playback: Playback;
  view: ViewName = 'overview';
  dialog: Dialog | undefined;
  /** It stays until the next key. */
  notice: string | undefined;
  sort: (typeof SORTS)[number] = 'listed';
  isGrouped = false;
  bidder: number;
  panel: ScrolledList = 'bidders';
  /** Catches and events count from the newest. */
  readonly cursors = { goods: 0, catches: 0, events: 0 };
  sought = '';
  filter = '';
  /** The row of her declaration that the player is on. */
  row = 0;
  ending: 'quit' | 'interrupt' | undefined;
  private stepped = { round: 0, step: 0 };
  private turn = 0;
  private isRevealed = false;

  constructor(
    readonly original: Playable,
    { paused = false, speed }: StartOptions = {},
  ) {
    const { scenario, players = [] } = original;
    this.seats = players.map((player) => new Seat(scenario, player));
    this.bidder = players[0] ?? 0;
    this.firstMarket = rosterOf(scenario).seated(marketOf(scenario));
    this.playable = original;
    [this.scenario, this.playback] = this.begin(paused || players.length > 0, speed);
    if (this.seat) this.passTo(0);
  }

  /** Of the player whose turn it is. */
  get seat(): Seat | undefined {
    return this.seats[this.turn];
  }

  /** Whether true values may be shown. All views but a player's own give some away. */
  get isOpen(): boolean {
    return (this.isRevealed ||= !this.seat || this.playback.isAtEnd);
  }

  get views(): ViewName[] {
    if (!this.isOpen) return ['play'];
    if (!this.seat) return ['overview', 'bidder', 'round', 'bus'];
    return ['overview', 'bidder', 'round', 'play', 'bus', 'scores'];
  }

  get moment(): Moment {
    return this.playback.moment;
  }

  /** The latest `count` rounds up to the one on show. */
  recent(count: number): Moment[] {
    return this.playback.timeline.upTo(this.playback.round, count);
  }

  /** Those up to the moment on show that pass the filter, oldest first. */
  events(): ArenaEvent[] {
    const { filter, playback, scenario } = this;
    const passes = (event: ArenaEvent): boolean =>
      mentions(event.type, filter) ||
      ('bidder' in event && mentions(scenario.bidders[event.bidder]!.name, filter));
    return playback.timeline.eventsUpTo(playback.round).filter(passes);
  }

  statusOf(bidder: number): AgentStatus {
    const { timeline, round } = this.playback;
    const statuses = (round === timeline.latest && timeline.statuses) || this.moment.record?.agents;
    return statuses?.[bidder] ?? { state: 'waiting' };
  }

  /** An edit comes after every round that was asked for, even one that is yet to be worked out. */
  draft(): Draft {
    const { timeline, destination } = this.playback;
    return this.seat!.draftAfter(Math.max(timeline.latest, destination));
  }

  totalOf(bidder: number): BidderTotal {
    return this.moment.totals.bidders[bidder] ?? NO_TOTAL;
  }

  gainOf(bidder: number): number {
    return gainUnder(this.scenario.notion, this.totalOf(bidder));
  }

  /** In the round on show, or before any in the first. */
  typeOf(bidder: number): Bids {
    return this.moment.record?.bidders[bidder]!.type ?? this.firstMarket.bids[bidder]!;
  }

  /** Bidders' indices, the highest score first. Ties stay as listed. */
  order(): number[] {
    const scoreOf = {
      listed: () => 0,
      gain: (at: number) => this.gainOf(at),
      loss: (at: number) => -this.gainOf(at),
      utility: (at: number) => this.totalOf(at).utility,
      catches: (at: number) => this.totalOf(at).timesCaught,
    }[this.sort];
    const bidders = range(this.scenario.bidders.length);
    const scores = bidders.map(scoreOf);
    return bidders.sort((a, b) => scores[b]! - scores[a]!);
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

  say(notice: string): void {
    this.notice = notice;
  }

  ask(title: string, accept: Prompt['accept']): void {
    this.dialog = { kind: 'prompt', title, text: '', accept };
  }

  open(view: ViewName): void {
    [this.view, this.panel] = [view, 'bidders'];
    this.playback.goesByEvents = view === 'bus';
    if (view === 'play' || (view === 'round' && !this.playback.paused)) this.playback.pause();
    if (view === 'round' && !this.seat && this.playback.destination === 0) this.playback.seek(1);
  }

  reveal(): void {
    this.isRevealed = true;
    this.open('scores');
  }

  /** The round is played once every player has had her turn. */
  endTurn(round: number): void {
    const next = (this.turn + 1) % this.seats.length;
    if (next === 0) this.playback.seek(round);
    this.passTo(next);
    if (next > 0 || round < this.scenario.rounds) return;
    this.dialog = undefined;
    this.reveal();
  }

  /** Moves whatever the view lets one select. */
  move(by: number): void {
    const { panel, cursors } = this;
    if (this.dialog?.kind === 'menu') {
      this.dialog.at = clamped(this.dialog.at + by, this.dialog.items.length);
    } else if (this.view === 'round') {
      this.stepped = { round: this.playback.round, step: clamped(this.step + by, this.stepCount) };
      this.playback.pause();
    } else if (this.view === 'play') {
      const { rows } = this.draft();
      this.row = clamped(clamped(this.row, rows.length) + by, rows.length);
    } else if (panel === 'bidders') {
      const order = this.order();
      this.bidder = order[clamped(order.indexOf(this.bidder) + by, order.length)]!;
    } else if (panel === 'events') {
      cursors.events = clamped(cursors.events - by, this.events().length);
    } else {
      const { length } = panel === 'goods' ? this.scenario.goodNames : this.moment.catches;
      cursors[panel] = clamped(clamped(cursors[panel], length) + by, length);
    }
  }

  /** Plays it from the start, on the same seed, up to `round`. */
  replay(playable: Playable, round: number): void {
    this.playable = playable;
    this.stepped = { round: 0, step: 0 };
    [this.scenario, this.playback] = this.begin(this.playback.paused, this.playback.speed);
    this.playback.goesByEvents = this.view === 'bus';
    this.playback.seek(round);
  }

  restart(): void {
    for (const seat of this.seats) seat.forget();
    if (this.seats.length > 1) this.isRevealed = false;
    this.replay(this.playable, 0);
    if (this.seat) this.passTo(0);
  }

  private passTo(turn: number): void {
    if (turn !== this.turn) this.row = 0;
    this.turn = turn;
    if (this.view !== 'play') this.open('play');
    const { name } = this.scenario.bidders[this.seat!.bidder]!;
    if (this.seats.length > 1 && !this.isOpen) this.dialog = { kind: 'curtain', name };
  }

  private begin(paused: boolean, speed: number | undefined): [Scenario, Playback] {
    const seated = this.seats.reduce((playable, seat) => seat.join(playable), this.playable);
    const { scenario } = seated;
    return [scenario, new Playback(new Timeline(seated), scenario.rounds, paused, speed)];
  }
}
