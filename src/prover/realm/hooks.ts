// What rewritten code calls in place of operators. `makeHooks` is compiled inside the realm from its
// own text, so it can use nothing from this file: V8 does not inline calls between realms.
import type { Host } from './host.js';

export type Hooks = ReturnType<typeof makeHooks>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the list
export function makeHooks(host: Host) {
  const { isUnknown, signs, giveUp, keeper, pureMark } = host;
  const reserved = new Set(host.reservedKeys);
  const STEPS_PER_CALL = 2e7;
  const SIDE_EFFECT = Symbol();
  // eslint-disable-next-line @typescript-eslint/unbound-method -- taken before it is shut off
  const textOf = Function.prototype.toString;
  const plainCall: unknown = Reflect.get(Function.prototype, 'call');
  const quietBuiltIns = new Set<unknown>();
  // Operands are typed as numbers only to let the native operators through.
  const either = (a: number, b: number): boolean =>
    (typeof a === 'object' && isUnknown(a)) || (typeof b === 'object' && isUnknown(b));
  const compare = (a: unknown, b: unknown, wanted: number): boolean =>
    host.numbers.compare(a, b, wanted);

  const hooks = {
    loading: true,
    isTrying: false,
    steps: STEPS_PER_CALL,
    held: undefined as unknown,
    owner: undefined as unknown,
    slot: undefined as unknown,
    quietBuiltIns,

    add: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('+', a, b) : a + b),
    subtract: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('-', a, b) : a - b),
    multiply: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('*', a, b) : a * b),
    divide: (a: number, b: number) => (either(a, b) ? host.numbers.calculate('/', a, b) : a / b),
    negate: (a: number) => (either(a, 0) ? host.numbers.calculate('*', a, -1) : -a),
    number: (a: number) => (either(a, 0) ? a : +a),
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
    typeOf: (a: unknown) => (isUnknown(a) ? 'number' : typeof a),

    plain: <T>(a: T): T =>
      isUnknown(a)
        ? giveUp(
            'a value is used where it cannot be followed, such as in a switch; compare it with if',
          )
        : a,
    object: (self: unknown) =>
      (typeof self === 'object' && self && !isUnknown(self)) || typeof self === 'function'
        ? self
        : giveUp("`this` means something else in strict mode; start the file with 'use strict'"),

    key(key: unknown): PropertyKey {
      if (typeof key === 'number' || typeof key === 'symbol') return key;
      // An array or object as a key is turned into text, which may run the rule's code.
      if (typeof key === 'object' || typeof key === 'function') hooks.step();
      const text = String(key);
      return reserved.has(text)
        ? giveUp(`the property ${text} is not followed; do without it`)
        : text;
    },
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
    made<T>(object: T): T {
      if (hooks.loading) keeper.hold(object);
      return hooks.plain(object);
    },
    hidesState(): void {
      if (!hooks.loading) return;
      giveUp(
        'a private field or closure made here, while loading, could keep state between calls; make it inside allocate',
      );
    },
    refuse: (word: string): never =>
      giveUp(
        word === 'try'
          ? 'try is not followed, since it could hide a step; remove it'
          : 'an async function is not followed; make it synchronous',
      ),
  };
  return hooks;
}
