// Built-ins that would judge an unknown value by its identity or type, redone so that they ask.
// `makeModels` is compiled inside the realm from its own text, so it can use nothing from this file.
import type { Rounding } from '../symbolic/numbers.js';
import type { Hooks } from './hooks.js';
import type { Host, Native } from './host.js';

/** Given the built-in, makes what stands in its place. */
export type Model = (native: Native, name: string) => Native;

export type Models = ReturnType<typeof makeModels>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the list
export function makeModels(host: Host, hooks: Hooks) {
  const { isUnknown, textIn, textFrom, signs, giveUp, keeper } = host;
  const { truth, plain } = hooks;
  const isAlike = (a: unknown, b: unknown): boolean =>
    isUnknown(a) || isUnknown(b) ? host.numbers.equal(a, b) : false;
  const mayBeAlike = (value: unknown): boolean =>
    typeof value === 'number' || typeof value === 'string' || isUnknown(value);
  const { isTypedArray } = host.typeTests;
  // Stands for an unknown in JSON, with its number after it.
  const GAP = '\0unknown ';
  const keyedByUnknowns = new WeakSet<object>();
  const { isFrozen, getPrototypeOf: prototypeOf } = Object;

  /** The key that is already there and equals this one, if any. */
  function keyIn(collection: Set<unknown>, key: unknown): unknown {
    if (isUnknown(key) && !(textIn(key) && plain(key))) keyedByUnknowns.add(collection);
    else if (typeof key !== 'number' || !keyedByUnknowns.has(collection)) return key;
    for (const other of keysOf(collection)) if (isAlike(other, key)) return other;
    return key;
  }
  const keysOf = (collection: object): Iterable<unknown> =>
    (collection instanceof Map ? Map : Set).prototype.keys.call(collection);

  function itemsOf(list: unknown): unknown[] {
    if (Array.isArray(list) || isTypedArray(list)) return list as unknown[];
    return giveUp('this method is followed on arrays only; make one with Array.from');
  }
  function holdsUnknown(items: readonly unknown[]): boolean {
    for (let at = 0; at < items.length; at++) if (isUnknown(items[at])) return true;
    return false;
  }
  const hasTag = (value: object): boolean => Symbol.toStringTag in Object(value);

  /** `goesFirst` is all that the native sort asks of a comparator's result. */
  const sorting =
    (goesFirst: (result: number) => boolean): Model =>
    (native) =>
      function (order) {
        if (typeof order !== 'function') return native.call(this, order);
        const isPure = hooks.isPure(order);
        return native.call(this, (a: unknown, b: unknown) => {
          const precedes = (): boolean =>
            goesFirst(hooks.number((order as Native)(a, b) as number));
          return (isPure ? hooks.tried(precedes) : precedes()) ? -1 : 1;
        });
      };

  /** Freezing a map or set does not stop its methods, so it only marks one that outlives a call. */
  function changing(collection: unknown): void {
    if (isFrozen(collection)) giveUp(keeper.changesState, 'impure');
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
        return plain(native.call(this));
      },
    /** It would take unknown text for no tag. */
    tagged: (native) =>
      function () {
        if (this !== undefined && this !== null && hasTag(this))
          plain((this as { [Symbol.toStringTag]: unknown })[Symbol.toStringTag]);
        return native.call(this);
      },
    onPlainThis: (native) =>
      function () {
        return native.call(plain(this));
      },
    /** The text that Node would give, and not the rewritten one. */
    source: (native) =>
      function () {
        const name = hooks.nativeNames.get(this);
        if (name !== undefined) return `function ${name}() { [native code] }`;
        const [, start, end] =
          /\/\*(\d+)-(\d+)\*\/(\/\*pure\*\/)?}$/.exec(native.call(this) as string) ?? [];
        if (end === undefined) giveUp('the text of this function is not followed; do without it');
        return host.source.slice(Number(start), Number(end));
      },
    /** It would wrap a number in an object without looking into it. */
    concat: (native) =>
      function (...lists) {
        for (const list of [this, ...lists] as (Record<symbol, unknown> | null)[])
          plain(list?.[Symbol.isConcatSpreadable]);
        return native.apply(plain(this), lists);
      },
    join: (native) =>
      function (separator) {
        const items = itemsOf(this);
        if (!holdsUnknown(items)) return native.call(items, separator);
        native.call(
          Array.from(items, (item) => (isUnknown(item) ? 0 : item)),
          separator,
        );
        return textFrom(items);
      },
    unary: (native, name) =>
      function (only, ...more) {
        if (more.length > 0)
          giveUp(`${name} is followed with one argument only; leave out the others`);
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
        const items = itemsOf(this);
        if (!mayBeAlike(wanted) || !(isUnknown(wanted) || holdsUnknown(items)))
          return native.call(items, wanted, ...from);
        // A typed array's own method takes no other array.
        if (!Array.isArray(items)) plain(wanted);
        return native.call(
          Array.from(items, (item) => (isAlike(item, wanted) ? wanted : item)),
          wanted,
          ...from,
        );
      },
    sort: sorting((result) => hooks.less(result, 0)),
    /** It passes the two in the other order, so here a tie goes first. */
    typedSort: sorting((result) => !hooks.greater(result, 0)),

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
        : giveUp('Object.create is followed with one argument only; assign the properties'),
    fromEntries: (native) => (entries) =>
      native(
        Array.from(entries as Iterable<unknown[]>, (entry) =>
          Object(plain(entry)) === entry ? [hooks.key(entry[0]), entry[1]] : entry,
        ),
      ),
    /** Compiled modules define their exports with it. */
    defineProperty: (native) => (owner, key, descriptor) => {
      const copy = { ...(descriptor as PropertyDescriptor) };
      const { get } = copy as { get?: unknown };
      // The keeper must be able to shut these.
      if (key === 'toString' || key === 'valueOf') copy.configurable = true;
      if (hooks.loading && !('set' in copy) && (!get || hooks.isPure(get)))
        return native(owner, hooks.key(key), copy);
      return giveUp('Object.defineProperty is not followed; assign the property');
    },
    /** It would give away a built-in's own parts. */
    describe: (native, name) => (owner, key) =>
      hooks.loading && !keeper.isBuiltIn(owner)
        ? native(owner, key)
        : giveUp(`Object.${name} is not followed; use Object.keys`),
    prototypeOf: (native) => (object) => {
      keeper.reachPrototypes();
      return hooks.standIns.get(native(plain(object))) ?? native(object);
    },
    bind: (native) =>
      function (...args) {
        if (hooks.loading) keeper.hold([this, ...args]);
        return native.apply(this, args);
      },
    clone: () => (original) => {
      const copies = new Map<object, object>();
      return (function copyOf(value: unknown): unknown {
        if ((Object(value) !== value && typeof value !== 'symbol') || isUnknown(value))
          return value;
        const object = value as object;
        if (copies.has(object)) return copies.get(object);
        const isPlain = Array.isArray(object) || prototypeOf(object) === Object.prototype;
        if (!isPlain)
          giveUp(
            'structuredClone is followed on arrays and plain objects only; copy this one yourself',
          );
        const copy = Array.isArray(object) ? new Array<unknown>(object.length) : {};
        copies.set(object, copy);
        for (const key of Object.keys(object))
          Reflect.set(copy, hooks.key(key), copyOf(object[key as keyof object]));
        return copy;
      })(original);
    },
    stringify: (native) => (value, replacer, space) => {
      if (replacer)
        giveUp('JSON.stringify is followed without a replacer only; map the data first');
      const parts: unknown[] = [];
      const marked = native(
        value,
        (_: string, part: unknown) => {
          if (typeof part === 'string' && part.startsWith(GAP))
            giveUp('this text is the prover’s own; choose another');
          return isUnknown(part) ? GAP + String(parts.push(part) - 1) : part;
        },
        plain(space),
      ) as string;
      if (parts.length === 0) return marked;
      return textFrom(parts, typeof space === 'string' ? undefined : marked);
    },
    /** A double comes back from JSON as it went in. */
    parse: (native) => (text, reviver) => {
      const json = reviver === undefined ? textIn(text)?.json : undefined;
      if (!json) return native(plain(text), plain(reviver));
      return native(json.marked, (_: string, part: unknown) =>
        typeof part === 'string' && part.startsWith(GAP)
          ? json.parts[Number(part.slice(GAP.length))]
          : part,
      );
    },
  } satisfies Record<string, Model>;
}
