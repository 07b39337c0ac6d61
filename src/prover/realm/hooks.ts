// What rewritten code calls in place of operators. `makeHooks` is compiled inside the realm from its
// own text, so it can use nothing from this file: V8 does not inline calls between realms.
import type { Host, Native } from './host.js';

export type Hooks = ReturnType<typeof makeHooks>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the list
export function makeHooks(host: Host) {
  const { isUnknown, textIn, textFrom, signs, giveUp, keeper, pureMark } = host;
  const reserved = new Set(host.reservedKeys);
  const STEPS_PER_CALL = 2e7;
  const SIDE_EFFECT = Symbol();
  // eslint-disable-next-line @typescript-eslint/unbound-method -- taken before it is shut off
  const textOf = Function.prototype.toString;
  const plainCall: unknown = Reflect.get(Function.prototype, 'call');
  const { defineProperty, getPrototypeOf, hasOwn } = Object;
  const NOTHING = Symbol();
  let lastThrown: unknown = NOTHING;
  const quietBuiltIns = new Set<unknown>();
  // Operands are typed as numbers only to let the native operators through.
  const either = (a: number, b: number): boolean =>
    (typeof a === 'object' && isUnknown(a)) || (typeof b === 'object' && isUnknown(b));
  const compare = (a: unknown, b: unknown, wanted: number): boolean =>
    host.numbers.compare(a, b, wanted);

  const isText = (a: unknown): boolean => typeof a === 'string' || textIn(a) !== undefined;

  const readsStack = (): never => giveUp('an error’s stack is not followed; use its message');

  function sum(a: unknown, b: unknown): unknown {
    if (!isText(a) && !isText(b)) return host.numbers.calculate('+', a, b);
    // An object would be converted in its own way.
    for (const part of [a, b]) if (!isUnknown(part)) void ((part as string) + '');
    return textFrom([a, b]);
  }

  const hooks = {
    loading: true,
    /** In the dry run of a test, which a step cuts short, since that may have a side effect. */
    isTrying: false,
    steps: STEPS_PER_CALL,
    // Scratch places, for an operand that rewritten code mentions twice and may work out only once.
    held: undefined as unknown,
    owner: undefined as unknown,
    slot: undefined as unknown,
    quietBuiltIns,
    /** What the rule gets in place of a constructor that it reaches through an object. */
    standIns: new Map<unknown, unknown>(),
    /** Of all that stands for a native function. */
    nativeNames: new Map<unknown, string>(),
    global: undefined as unknown,
    thrownAt: '',
    readsStack,

    add: (a: number, b: number) => (either(a, b) ? sum(a, b) : a + b),
    subtract: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('-', a, b) : a - b),
    multiply: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('*', a, b) : a * b),
    divide: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('/', a, b) : a / b),
    negate: (a: number) => (either(a, 0) ? host.numbers.calculate('*', a, -1) : -a),
    number: (a: number) => (either(a, 0) && !textIn(a) ? a : +a),
    less: (a: number, b: number) => (either(a, b) ? compare(a, b, signs.less) : a < b),
    atMost: (a: number, b: number) => (either(a, b) ? compare(a, b, signs.atMost) : a <= b),
    greater: (a: number, b: number) => (either(a, b) ? compare(a, b, signs.greater) : a > b),
    atLeast: (a: number, b: number) => (either(a, b) ? compare(a, b, signs.atLeast) : a >= b),
    same: (a: number, b: number) => (either(a, b) ? host.numbers.equal(a, b) : a === b),
    differs: (a: number, b: number): boolean => !hooks.same(a, b),
    looselySame(a: number, b: number): boolean {
      // eslint-disable-next-line eqeqeq -- it stands for ==
      return either(a, b) && a != null && b != null ? compare(a, b, signs.zero) : a == b;
    },
    looselyDiffers: (a: number, b: number): boolean => !hooks.looselySame(a, b),
    truth: (a: unknown): boolean =>
      typeof a === 'object' && isUnknown(a) ? !compare(a, 0, signs.zero) : !!a,
    typeOf: (a: unknown) => (isUnknown(a) ? (textIn(a) ? 'string' : 'number') : typeof a),

    /** One more part of a template, and the plain text after it. */
    append(text: unknown, part: unknown, tail: string): unknown {
      const shown = isUnknown(part) ? part : `${part as string}`;
      return isUnknown(text) || isUnknown(shown)
        ? textFrom([text, shown])
        : (text as string) + shown + tail;
    },
    /** Around what is asked for `toFixed` or the like. A sample shows whether that would throw. */
    printable(value: unknown): unknown {
      if (!isUnknown(value)) return value;
      const sample = (textIn(value) ? '' : 0) as unknown as Record<string, Native>;
      const method =
        (_: object, name: string) =>
        (...args: unknown[]) => {
          sample[name]!(...args);
          return textFrom([value]);
        };
      return new Proxy({}, { get: method });
    },

    /** Lets all but an unknown through. */
    plain<T>(this: void, a: T): T {
      if (!isUnknown(a)) return a;
      // Text gives up with a reason of its own.
      if (textIn(a)) String(a);
      return giveUp('a value is used where only a plain number is followed; compare it with if');
    },
    /** `this`, outside strict mode. */
    object: (self: unknown): unknown =>
      (Object(self) === self && !isUnknown(self) ? self : undefined) ??
      (self === undefined || self === null
        ? hooks.global
        : giveUp("`this` means something else in strict mode; start the file with 'use strict'")),

    key(key: unknown): PropertyKey {
      if (typeof key === 'number' || typeof key === 'symbol') return key;
      // An array or object as a key is turned into text, which may run the rule's code.
      if (typeof key === 'object' || typeof key === 'function') hooks.step();
      const text = String(key);
      if (!reserved.has(text)) return text;
      if (text === 'prototype') keeper.reachPrototypes();
      // The keeper shuts those that were set while loading.
      else if (!hooks.loading || (text !== 'valueOf' && text !== 'toString'))
        giveUp(`the property ${text} is not followed; do without it`);
      return text;
    },
    valueOfTrap: (): never =>
      giveUp('an object’s own valueOf or toString is not followed; call a method of another name'),
    standIn(made: unknown): unknown {
      const standIn = hooks.standIns.get(made);
      if (standIn ?? (!keeper.isBuiltIn(made) || hooks.nativeNames.has(made)))
        return standIn ?? made;
      return giveUp('the constructor of this built-in is not followed; do without it');
    },
    /** A built-in's tag cannot be written for the real rule either. Other failures are our doing. */
    put(owner: Record<PropertyKey, unknown>, key: PropertyKey, value: unknown, isSloppy: boolean) {
      const isFixed =
        key === Symbol.toStringTag &&
        typeof owner === 'object' &&
        !hasOwn(owner, key) &&
        key in owner &&
        keeper.isBuiltIn(getPrototypeOf(owner));
      try {
        return (owner[key] = value);
      } catch (error) {
        if (!isFixed) throw error;
        if (isSloppy) return value;
        throw hooks.thrown(hooks.withoutStack(error), '');
      }
    },
    /** These two leave the target of a compound assignment in `owner` and `slot`. */
    aim(owner: unknown, slot: PropertyKey): unknown {
      hooks.slot = slot;
      return (hooks.owner = owner);
    },
    fetch(owner: Record<PropertyKey, unknown>, slot: PropertyKey): unknown {
      const value = owner[slot];
      hooks.aim(owner, slot);
      return value;
    },

    /** Each turn of a loop, and each call of an impure function, is a step. */
    step(): void {
      if (--hooks.steps < 0) hooks.overrun();
    },
    overrun(): void {
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- an Error costs a stack trace
      if (hooks.isTrying) throw SIDE_EFFECT;
      giveUp(`one call takes over ${STEPS_PER_CALL / 1e6} million steps; look for an endless loop`);
    },
    startCall(): void {
      hooks.steps = STEPS_PER_CALL;
      lastThrown = NOTHING;
    },
    isPure: (callee: unknown): boolean =>
      typeof callee === 'function' &&
      (callee as { call?: unknown }).call === plainCall &&
      (quietBuiltIns.has(callee) || textOf.call(callee).endsWith(pureMark)),
    /** Around whatever a pure function calls. */
    quiet<T>(callee: T): T {
      if (!hooks.isTrying || !hooks.isPure(callee)) hooks.step();
      return callee;
    },
    /** The answer of a test, on as few paths as its purity allows. */
    tried(test: () => boolean): boolean {
      if (hooks.isTrying || hooks.loading) return test();
      const { steps } = hooks;
      hooks.isTrying = true;
      hooks.steps = 0;
      try {
        const answer = host.path.merged(test);
        if (answer !== undefined) return answer;
      } catch (error) {
        if (error !== SIDE_EFFECT) throw error;
      } finally {
        hooks.isTrying = false;
        hooks.steps = steps;
      }
      return test();
    },

    keep: keeper.keep,
    /** Around `new`. What is made while loading must be frozen afterwards. */
    made<T>(object: T): T {
      if (hooks.loading && !host.typeTests.isArrayBuffer(object)) keeper.hold(object);
      return hooks.plain(object);
    },
    hidesState(): void {
      if (!hooks.loading) return;
      giveUp(
        'a private field or closure made here, while loading, could keep state between calls; make it inside allocate',
      );
    },
    refuse: (why: string): never => giveUp(why),

    thrown<T>(error: T, position: string): T {
      hooks.thrownAt = position;
      return (lastThrown = error);
    },
    isThrown: (error: unknown): boolean => error === lastThrown,
    caught(error: unknown): void {
      if (error === lastThrown) return;
      host.screen(error);
      lastThrown = hooks.withoutStack(error);
    },
    /** A stack would tell the rewritten code from the real. */
    withoutStack<T>(error: T): T {
      delete (error as Error).stack;
      return defineProperty(error, 'stack', {
        get: readsStack,
        set: readsStack,
        configurable: true,
      });
    },
  };
  return hooks;
}
