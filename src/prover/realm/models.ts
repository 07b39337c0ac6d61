// Built-ins that would judge an unknown value by its identity or type, redone so that they ask.
// `makeModels` is compiled inside the realm from its own text, so it can use nothing from this file.
import type { Rounding } from '../symbolic/numbers.js';
import type { Hooks } from './hooks.js';
import type { Host } from './host.js';

export type Native = (this: unknown, ...args: unknown[]) => unknown;

/** Given the built-in, makes what stands in its place. */
export type Model = (native: Native, name: string) => Native;

export type Models = ReturnType<typeof makeModels>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the list
export function makeModels(host: Host, hooks: Hooks) {
  const { isUnknown, signs, giveUp, keeper } = host;
  const { truth, plain } = hooks;
  const isAlike = (a: unknown, b: unknown): boolean =>
    isUnknown(a) || isUnknown(b) ? host.numbers.equal(a, b) : false;
  const isNumber = (value: unknown): boolean => typeof value === 'number' || isUnknown(value);
  const keyedByUnknowns = new WeakSet<object>();
  const { isFrozen: isSealed, getPrototypeOf: prototypeOf } = Object;

  /** The key that is already there and equals this one, if any. */
  function keyIn(collection: Set<unknown>, key: unknown): unknown {
    if (isUnknown(key)) keyedByUnknowns.add(collection);
    else if (typeof key !== 'number' || !keyedByUnknowns.has(collection)) return key;
    for (const other of keysOf(collection)) if (isAlike(other, key)) return other;
    return key;
  }
  const keysOf = (collection: object): Iterable<unknown> =>
    (collection instanceof Map ? Map : Set).prototype.keys.call(collection);

  function changing(collection: unknown): void {
    if (isSealed(collection)) giveUp(keeper.changesState, 'impure');
  }

  const onUnknown =
    (model: (value: Parameters<Host['numbers']['sign']>[0], name: string) => unknown): Model =>
    (native, name) =>
    (value) =>
      isUnknown(value) ? model(value, name) : native(value);

  return {
    /** It never looks at a value, or else converts it, which is trapped. */
    native: (native) => native,
    /** It is followed as long as no argument is unknown. */
    onPlain: (native) =>
      function (...args) {
        return native.apply(this, args.map(plain));
      },

    /** It could run anything, so no trial may pass through it. */
    noisy: (native) =>
      function () {
        hooks.step();
        return native.call(this);
      },
    /** It would wrap a number in an object without looking into it. */
    concat: (native) =>
      function (...lists) {
        return native.apply(plain(this), lists);
      },
    unary: (native, name) =>
      function (only, ...more) {
        if (more.length > 0) giveUp(`${name} is followed with one argument only`);
        return native.call(this, only);
      },

    predicate: (native) =>
      function (test, self) {
        if (typeof test !== 'function') return native.call(this, test);
        return native.call(this, (item: unknown, at: number, all: unknown) =>
          truth((test as Native).call(self, item, at, all)),
        );
      },
    search: (native) =>
      function (wanted, ...from) {
        const items = this as unknown[];
        if (!isNumber(wanted)) return native.call(items, wanted, ...from);
        let isOpen = isUnknown(wanted);
        for (let at = 0; !isOpen && at < items.length; at++) isOpen = isUnknown(items[at]);
        if (!isOpen) return native.call(items, wanted, ...from);
        return native.call(
          Array.from(items, (item) => (isAlike(item, wanted) ? wanted : item)),
          wanted,
          ...from,
        );
      },
    /** V8 asks of a comparator only whether its result is negative. */
    sort: (native) =>
      function (order) {
        if (typeof order !== 'function') return native.call(this, order);
        const isPure = hooks.isPure(order);
        return native.call(this, (a: unknown, b: unknown) => {
          const precedes = (): boolean =>
            hooks.less(hooks.number((order as Native)(a, b) as number), 0);
          return (isPure ? hooks.tried(precedes) : precedes()) ? -1 : 1;
        });
      },

    lookUp: (native) =>
      function (key) {
        return native.call(this, keyIn(this as Set<unknown>, key));
      },
    change: (native) =>
      function (key, value) {
        changing(this);
        return native.call(this, keyIn(this as Set<unknown>, key), value);
      },

    extreme:
      (native, name) =>
      (...values) => {
        if (!values.some(isUnknown)) return native(...values);
        const known = native(...values.filter((value) => !isUnknown(value)));
        // An unknown wins a tie, since a tie at zero would leave its sign open.
        const wins = name === 'max' ? signs.atLeast : signs.atMost;
        return values
          .filter(isUnknown)
          .reduce((best, value) => (host.numbers.compare(value, best, wins) ? value : best), known);
      },
    abs: onUnknown((value) =>
      host.numbers.compare(value, 0, signs.less) ? host.numbers.calculate('*', value, -1) : value,
    ),
    sign: onUnknown((value) => host.numbers.sign(value)),
    log2: onUnknown((value) => host.numbers.log2(value)),
    whole: onUnknown((value, name) => host.numbers.whole(name as Rounding, value)),
    isFinite: onUnknown((value) => host.numbers.compare(value, Infinity, signs.less)),
    isNaN: onUnknown((value) => !host.numbers.compare(value, Infinity, signs.less)),
    isInteger: onUnknown((value) => host.numbers.equal(value, host.numbers.whole('floor', value))),

    is: (native) => (a, b) => {
      if (!isUnknown(a) && !isUnknown(b)) return native(a, b);
      return isAlike(a, b) && (truth(a) || giveUp('Object.is tells 0 from -0; use ==='));
    },
    assign:
      (native) =>
      (target, ...sources) =>
        native(plain(target), ...sources),
    create: (native) => (prototype, properties) =>
      properties === undefined
        ? native(plain(prototype))
        : giveUp('Object.create is followed with one argument only'),
    fromEntries: (native) => (entries) =>
      native(
        Array.from(entries as Iterable<unknown[]>, (entry) => [hooks.key(entry[0]), entry[1]]),
      ),
    /** Compiled modules define their exports with it. */
    defineProperty: (native) => (owner, key, descriptor) => {
      const copy = { ...(descriptor as PropertyDescriptor) };
      const { get } = copy as { get?: unknown };
      if (hooks.loading && !('set' in copy) && (!get || hooks.isPure(get)))
        return native(owner, hooks.key(key), copy);
      return giveUp('Object.defineProperty is not followed; assign the property');
    },
    bind: (native) =>
      function (...args) {
        if (hooks.loading) keeper.hold([this, ...args]);
        return native.apply(this, args);
      },
    clone: () => (original) => {
      const copies = new Map<object, object>();
      return (function copyOf(value: unknown): unknown {
        if (Object(value) !== value || isUnknown(value)) return value;
        const object = value as object;
        if (copies.has(object)) return copies.get(object);
        const isPlain = Array.isArray(object) || prototypeOf(object) === Object.prototype;
        if (!isPlain) giveUp('structuredClone is followed on arrays and plain objects only');
        const copy = Array.isArray(object) ? new Array<unknown>(object.length) : {};
        copies.set(object, copy);
        for (const [key, part] of Object.entries(object)) Reflect.set(copy, key, copyOf(part));
        return copy;
      })(original);
    },
    stringify: (native) => (value, replacer, space) => {
      if (replacer) giveUp('JSON.stringify is followed without a replacer only');
      return native(value, (_: string, part: unknown) => plain(part), plain(space));
    },
  } satisfies Record<string, Model>;
}
