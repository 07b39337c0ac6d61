import { Subject, map, share, tap, zip, type Observable, type Subscription } from 'rxjs';
import type { ArenaEvent, EventOf, EventType } from './events.js';

/**
 * An event that is published waits for a tick. So every subscriber sees the same order, even of events
 * that a subscriber published, and a screen can pause anywhere. A scheduler would not wait to be asked.
 */
export class Bus {
  private readonly published = new Subject<ArenaEvent>();
  private readonly ticks = new Subject<void>();
  /** Many subscribers that each filter all events would be far slower. */
  private readonly topics = new Map<EventType, Subject<ArenaEvent>>();
  private waiting = 0;
  private latest: ArenaEvent | undefined;
  private failure: { readonly error: unknown } | undefined;

  readonly events: Observable<ArenaEvent> = zip(this.published, this.ticks).pipe(
    map(([event]) => event),
    share({ resetOnComplete: false }),
  );

  constructor() {
    this.events.subscribe((event) => (this.latest = event));
  }

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  /** A handler's exception comes out of `deliver`. Left to RxJS, it would skip every `catch`. */
  on<Type extends EventType>(type: Type, handle: (event: EventOf<Type>) => void): Subscription {
    if (!this.topics.has(type)) this.topics.set(type, new Subject());
    return (this.topics.get(type) as unknown as Observable<EventOf<Type>>)
      .pipe(tap(handle))
      .subscribe({ error: (error: unknown) => (this.failure ??= { error }) });
  }

  publish(event: ArenaEvent): void {
    this.waiting++;
    this.published.next(event);
  }

  /** After a failure it keeps throwing: a round must not go on with a part of it missing. */
  deliver(): ArenaEvent {
    this.rethrow();
    this.waiting--;
    this.ticks.next();
    const event = this.latest!;
    this.topics.get(event.type)?.next(event);
    this.rethrow();
    return event;
  }

  complete(): void {
    this.published.complete();
  }

  private rethrow(): void {
    if (this.failure) throw this.failure.error;
  }
}
