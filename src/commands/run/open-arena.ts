// The arena as a program sees it. Whoever listens gets copies, and her errors stay her own.
import { Observable, Subject, map } from 'rxjs';
import type { Observer, Operator, Subscriber, Subscription } from 'rxjs';
import type { Arena } from '../../arena/arena.js';
import type * as inner from '../../arena/events.js';
import { InputError } from '../../market/validation/errors.js';
import { thrownText } from '../../plugins/blame.js';
import type { Check } from '../../verifier/verifier.js';

type Verified = Omit<inner.EventOf<'verified'>, 'checks'> & {
  readonly checks: readonly (Omit<Check, 'wasInspected'> & { readonly inspected: boolean })[];
};

/** Plain data, told apart by `type`. */
export type ArenaEvent = Exclude<inner.ArenaEvent, { type: 'verified' }> | Verified;

export interface OpenArena {
  /** It completes after the last round, and fails if `step` does. */
  readonly events: Observable<ArenaEvent>;
  /** Delivers one event. Undefined once the last round has closed. */
  step(): ArenaEvent | undefined;
  /** Steps to the end of a round. Undefined once there is none left. */
  playRound(): inner.RoundRecord | undefined;
}

function copyOf(event: inner.ArenaEvent): ArenaEvent {
  if (event.type !== 'verified') return structuredClone(event);
  const checks = event.checks.map((check) => ({
    overstated: check.overstated,
    penalty: check.penalty,
    inspected: check.wasInspected(),
  }));
  return structuredClone({ ...event, checks });
}

type Listener<T> = Partial<Observer<T>> | ((value: T) => void) | null;

/** RxJS throws a subscriber's error again from a timer, which ends the program. This warns instead. */
class Shielded<T> extends Observable<T> {
  /** Operators build on this, so that what is piped stays shielded. */
  override lift<R>(operator?: Operator<T, R>): Observable<R> {
    return Object.assign(new Shielded<R>(), { source: this, operator });
  }

  override subscribe(
    listener?: Listener<T>,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    // An operator's own subscriber, perhaps from another copy of RxJS, passes its errors on.
    if (listener && 'unsubscribe' in listener && 'add' in listener)
      return super.subscribe(listener as Subscriber<T>);
    const observer =
      listener && typeof listener === 'object' ? listener : { next: listener, error, complete };
    let hasWarned = false;
    function warn(thrown: unknown): void {
      if (!hasWarned) process.emitWarning(`a subscriber to the arena threw: ${thrownText(thrown)}`);
      hasWarned = true;
    }
    function shield(work: () => unknown): void {
      try {
        const result = work();
        if (result instanceof Promise) result.catch(warn);
      } catch (thrown) {
        warn(thrown);
      }
    }
    return super.subscribe({
      next: (value) => shield(() => observer.next?.(value)),
      complete: () => shield(() => observer.complete?.()),
      error(thrown: unknown) {
        if (observer.error) shield(() => observer.error!(thrown));
        // The arena's own failure comes out of `step`.
        else if (!(thrown instanceof InputError)) warn(thrown);
      },
    });
  }
}

export function opened(arena: Arena): OpenArena {
  const delivered = new Subject<inner.ArenaEvent>();
  let isDelivering = false;

  function step(): inner.ArenaEvent | undefined {
    if (isDelivering) throw new Error('a subscriber cannot step the arena');
    isDelivering = true;
    try {
      const event = arena.step();
      if (event) delivered.next(event);
      if (arena.isOver) delivered.complete();
      return event;
    } catch (error) {
      delivered.error(error);
      throw error;
    } finally {
      isDelivering = false;
    }
  }

  return {
    events: new Shielded((subscriber) => delivered.pipe(map(copyOf)).subscribe(subscriber)),
    step() {
      const event = step();
      return event && copyOf(event);
    },
    playRound() {
      for (let event = step(); event; event = step())
        if (event.type === 'closed') return structuredClone(event.record);
      return undefined;
    },
  };
}
