import { Subject, type Observable, type Subscription } from 'rxjs';
import type { ArenaEvent, EventOf, EventType } from './events.js';

/**
 * Publishing only queues an event, and `deliver` hands over one at a time. So every subscriber
 * sees the same order, even of events that were published from inside a subscriber.
 */
export class Bus {
  private readonly all = new Subject<ArenaEvent>();
  private readonly topics = new Map<EventType, Subject<ArenaEvent>>();
  // Slots are emptied and used again, so that no event outlives its delivery.
  private readonly queue: (ArenaEvent | undefined)[] = [];
  private head = 0;
  private tail = 0;
  private failure: { readonly error: unknown } | undefined;

  readonly events: Observable<ArenaEvent> = this.all.asObservable();

  get isIdle(): boolean {
    return this.head === this.tail;
  }

  /** A handler's exception comes out of `deliver`. Left to RxJS, it would skip every `catch`. */
  on<Type extends EventType>(type: Type, handle: (event: EventOf<Type>) => void): Subscription {
    let topic = this.topics.get(type);
    if (!topic) this.topics.set(type, (topic = new Subject()));
    return topic.subscribe((event) => {
      try {
        handle(event as unknown as EventOf<Type>);
      } catch (error) {
        this.failure ??= { error };
      }
    });
  }

  publish(event: ArenaEvent): void {
    this.queue[this.tail++] = event;
  }

  /** After a failure it keeps throwing: a round must not go on with a part of it missing. */
  deliver(): ArenaEvent {
    this.rethrow();
    const event = this.queue[this.head]!;
    this.queue[this.head++] = undefined;
    if (this.isIdle) this.head = this.tail = 0;
    this.all.next(event);
    this.topics.get(event.type)?.next(event);
    this.rethrow();
    return event;
  }

  complete(): void {
    this.all.complete();
    for (const topic of this.topics.values()) topic.complete();
  }

  private rethrow(): void {
    if (this.failure) throw this.failure.error;
  }
}
