// A proof about one call says nothing of the next, unless nothing outlives a call. So whatever was
// made while the rule loaded is frozen, and what cannot be frozen is watched.
import { types } from 'node:util';
import { Undecided } from '../undecided.js';
import type { Places, CodeTrail } from './places.js';

interface Kept {
  readonly name: string;
  readonly trail: CodeTrail;
  readonly isAssigned: boolean;
  readonly read: () => unknown;
}

interface Watch extends Pick<Kept, 'name' | 'trail'> {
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

const partsOf = (object: object): unknown[] =>
  Reflect.ownKeys(object).flatMap((key): unknown[] =>
    Object.values(Object.getOwnPropertyDescriptor(object, key)!),
  );

const isObject = (value: unknown): value is object => Object(value) === value;

/** Collects what the rule makes while it loads, seals that, and checks it after each call. */
export class Keeper {
  readonly changesState = CHANGES_STATE;
  private readonly kept: Kept[] = [];
  private readonly seen = new Set<unknown>();
  private readonly builtIns = new Set<unknown>();
  /** The built-ins that are not frozen, with what they hold. Freezing them slows every array. */
  private readonly prototypes = new Map<object, unknown[]>();
  private readonly iterators = new Set<unknown>();
  private readonly watches: Watch[] = [];
  private lastReach: CodeTrail = () => [];
  private isSealed = false;

  constructor(private readonly places: Places) {}

  readonly keep = (
    name: string,
    position: string,
    isAssigned: boolean,
    read: () => unknown,
  ): void => {
    this.kept.push({ name, trail: () => [position], isAssigned, read });
  };

  hold(object: unknown): void {
    const trail = this.places.here();
    this.kept.push({ name: 'an object', trail, isAssigned: false, read: () => object });
  }

  /** Takes this, and all that it leads to, for built-ins, on which a rule must keep no state. */
  trust(builtIn: unknown): void {
    const queue = [builtIn];
    for (const each of queue) {
      if (!isObject(each) || this.builtIns.has(each) || types.isProxy(each)) continue;
      this.builtIns.add(each);
      const isPrototype =
        Object.hasOwn(each, 'constructor') ||
        Object.hasOwn(each, 'next') ||
        Object.hasOwn(each, Symbol.iterator);
      if (isPrototype) this.prototypes.set(each, partsOf(each));
      else Object.freeze(each);
      queue.push(Object.getPrototypeOf(each), ...partsOf(each));
    }
  }

  isBuiltIn(value: unknown): boolean {
    return this.builtIns.has(value);
  }

  /** The rule is about to get hold of a prototype, which may be a built-in one. */
  reachPrototypes(): void {
    if (this.isSealed) this.freezePrototypes();
    else this.lastReach = this.places.here();
  }

  /** An iterator's place in its sequence can be neither frozen nor watched. */
  noteIterator(sample: object): void {
    this.iterators.add(Object.getPrototypeOf(sample));
  }

  /** `trap` takes the place of what a conversion would call. */
  seal(trap: () => never): void {
    this.isSealed = true;
    for (const [prototype, before] of this.prototypes) {
      const now = partsOf(prototype);
      if (now.length !== before.length || now.some((part, at) => !Object.is(part, before[at])))
        this.refuse('it changes a built-in prototype; write a plain function', this.lastReach);
    }
    for (const kept of this.kept) {
      const value = valueOf(kept);
      if (kept.isAssigned)
        this.watches.push({ ...kept, isUnchanged: () => Object.is(valueOf(kept), value) });
      const queue = [value];
      for (const each of queue) {
        if (!isObject(each) || this.seen.has(each) || types.isProxy(each)) continue;
        if (this.prototypes.has(each)) this.freezePrototypes();
        // Read from outside the realm, `arguments` seems to lead to our own built-ins.
        if (this.builtIns.has(each) || each instanceof Object) continue;
        this.seen.add(each);
        const parent: unknown = Object.getPrototypeOf(each);
        if (
          types.isGeneratorObject(each) ||
          types.isArrayBuffer(each) ||
          this.iterators.has(parent)
        )
          this.refuse(
            `${kept.name} holds an iterator or buffer from one call to the next; ${ADVICE}`,
            kept.trail,
          );
        this.shutConversions(each, trap, kept);
        if (!this.builtIns.has(parent)) queue.push(parent);
        for (const part of this.freeze(each, kept)) queue.push(part);
      }
    }
  }

  /** After each call. */
  check(): void {
    for (const { name, trail, isUnchanged } of this.watches) {
      if (!isUnchanged())
        this.refuse(`${name} is changed by a call, and outlives it; ${ADVICE}`, trail);
    }
  }

  private refuse(why: string, trail: CodeTrail): never {
    throw new Undecided(this.places.reasonAt(why, trail()), 'impure');
  }

  private freezePrototypes(): void {
    for (const prototype of this.prototypes.keys()) Object.freeze(prototype);
    this.prototypes.clear();
  }

  /** Only a method that is written as `toString() {…}` has had its result checked. */
  private shutConversions(object: object, trap: () => never, { trail }: Kept): void {
    for (const key of ['valueOf', 'toString']) {
      const descriptor = Object.getOwnPropertyDescriptor(object, key);
      const method: unknown = descriptor?.value;
      const isChecked =
        key === 'toString' &&
        typeof method === 'function' &&
        /^toString\b/.test(Function.prototype.toString.call(method));
      if (!descriptor || isChecked || Reflect.defineProperty(object, key, { get: trap, set: trap }))
        continue;
      this.refuse(`it fixes an object’s ${key}; give it another name`, trail);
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
    return [
      ...partsOf(object),
      ...((types.isMap(object) ? [...Map.prototype.entries.call(object)].flat() : []) as unknown[]),
      ...((types.isSet(object) ? Set.prototype.values.call(object) : []) as Iterable<unknown>),
    ] as unknown[];
  }
}
