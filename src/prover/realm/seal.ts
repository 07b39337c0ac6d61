// A proof about one call says nothing of the next, unless nothing outlives a call. So whatever was
// made while the rule loaded is frozen, and what cannot be frozen is watched.
import { types } from 'node:util';
import { Undecided, type Place } from '../undecided.js';

interface Kept {
  readonly name: string;
  readonly place: Place;
  readonly isAssigned: boolean;
  readonly read: () => unknown;
}

interface Watch extends Pick<Kept, 'name' | 'place'> {
  readonly isUnchanged: () => boolean;
}

const ADVICE = 'make it inside allocate';
export const CHANGES_STATE = `it changes something that outlives the call; ${ADVICE}`;

function valueOf({ read }: Kept): unknown {
  try {
    return read();
  } catch {
    // Loading left its scope before the variable was set.
    return undefined;
  }
}

export class Keeper {
  readonly changesState = CHANGES_STATE;
  private readonly kept: Kept[] = [];
  private readonly seen = new Set<unknown>();
  private readonly iterators = new Set<unknown>();
  private readonly watches: Watch[] = [];

  constructor(private readonly place: () => Place) {}

  readonly keep = (name: string, line: number, isAssigned: boolean, read: () => unknown): void => {
    this.kept.push({ name, place: { ...this.place(), line }, isAssigned, read });
  };

  hold(object: unknown): void {
    this.kept.push({
      name: 'an object',
      place: this.place(),
      isAssigned: false,
      read: () => object,
    });
  }

  /** Leaves a built-in as it is. */
  trust(builtIn: unknown): void {
    this.seen.add(builtIn);
  }

  /** An iterator's place in its sequence can be neither frozen nor watched. */
  noteIterator(sample: object): void {
    this.iterators.add(Object.getPrototypeOf(sample));
  }

  seal(): void {
    for (const kept of this.kept) {
      const value = valueOf(kept);
      if (kept.isAssigned)
        this.watches.push({ ...kept, isUnchanged: () => Object.is(valueOf(kept), value) });
      const queue = [value];
      for (const each of queue) {
        if (Object(each) !== each || this.seen.has(each) || types.isProxy(each)) continue;
        // Read from outside the realm, `arguments` seems to lead to our own built-ins.
        if (each instanceof Object) continue;
        this.seen.add(each);
        if (types.isGeneratorObject(each) || this.iterators.has(Object.getPrototypeOf(each))) {
          throw new Undecided(
            {
              why: `${kept.name} holds an iterator from one call to the next; ${ADVICE}`,
              ...kept.place,
            },
            'impure',
          );
        }
        for (const part of this.freeze(each as object, kept)) queue.push(part);
      }
    }
  }

  /** After each call. */
  check(): void {
    for (const { name, place, isUnchanged } of this.watches) {
      if (isUnchanged()) continue;
      throw new Undecided(
        { why: `${name} is changed by a call, and outlives it; ${ADVICE}`, ...place },
        'impure',
      );
    }
  }

  /** Returns what the object leads to. */
  private freeze(object: object, kept: Kept): unknown[] {
    if (types.isTypedArray(object)) {
      const bytes = (): Buffer => Buffer.from(new Float64Array(object as Float64Array).buffer);
      const before = bytes();
      this.watches.push({ ...kept, isUnchanged: () => before.equals(bytes()) });
      Object.preventExtensions(object);
      for (const key of Reflect.ownKeys(object).slice(before.length / 8)) {
        Object.defineProperty(object, key, { writable: false, configurable: false });
      }
    } else {
      Object.freeze(object);
    }
    const descriptors = Reflect.ownKeys(object).map((key) =>
      Object.getOwnPropertyDescriptor(object, key)!,
    );
    return [
      Object.getPrototypeOf(object),
      ...descriptors.flatMap((each): unknown[] => Object.values(each)),
      ...((types.isMap(object) ? [...Map.prototype.entries.call(object)].flat() : []) as unknown[]),
      ...((types.isSet(object) ? Set.prototype.values.call(object) : []) as Iterable<unknown>),
    ] as unknown[];
  }
}
