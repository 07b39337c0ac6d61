// The list of what a rule may use. Whatever is not named here, in this or any later version of
// JavaScript, stops the proof when it is reached. `installBuiltIns` is compiled inside the realm
// from its own text, so it can use nothing from this file.
import type { Hooks } from './hooks.js';
import type { Host, Native } from './host.js';
import type { Models } from './models.js';

/** Changes the realm's built-ins in place, and returns the rule's globals. */
export function installBuiltIns(host: Host, hooks: Hooks, models: Models): Record<string, unknown> {
  type Allowed = Partial<Record<keyof Models, string>>;
  const { defineProperty, freeze, getOwnPropertyDescriptor, getPrototypeOf } = Object;
  const { construct, ownKeys } = Reflect;
  const { isUnknown, textFrom, giveUp, keeper } = host;
  const changes: (() => void)[] = [];

  /** Gives each property of `owner` its model, or else a trap. */
  function allow<T extends object>(title: string, owner: T, allowed: Allowed): T {
    for (const key of ownKeys(owner)) {
      const { value, configurable } = getOwnPropertyDescriptor(owner, key)! as {
        value?: Native;
        configurable: boolean;
      };
      // The symbols that can be named lead to nothing that looks at a value, and `constructor` is a reserved key.
      if (typeof key !== 'string' || !configurable || /^(constructor|name|length)$/.test(key))
        continue;
      const kind = (Object.keys(allowed) as (keyof Models)[]).find((each) =>
        allowed[each]!.split(/\s+/).includes(key),
      );
      if (kind === 'native') {
        if (value) hooks.nativeNames.set(value, value.name);
        continue;
      }
      const refuse = (): never =>
        key === 'random'
          ? giveUp('Math.random is not followed; take all chance from the coins', 'impure')
          : giveUp(`${title}${key} is not followed; do without it`);
      const model = kind && models[kind](value!, key);
      if (model) {
        for (const trait of ['name', 'length'] as const)
          defineProperty(model, trait, { value: value![trait] });
        hooks.nativeNames.set(model, model.name);
      }
      const descriptor = model
        ? { value: model }
        : value
          ? { value: freeze(refuse) }
          : { get: refuse, set: refuse };
      changes.push(() => defineProperty(owner, key, descriptor));
    }
    return owner;
  }

  /** A constructor that treats a number in its own way. */
  function guarded(
    native: object,
    onUnknown: (value: unknown, isNew: boolean) => unknown,
  ): unknown {
    function standIn(this: unknown, ...args: unknown[]): unknown {
      if (isUnknown(args[0]) && (args.length === 1 || native !== Array))
        return onUnknown(args[0], new.target !== undefined);
      if (!new.target) return (native as Native)(...args);
      const made = new.target === standIn ? native : new.target;
      return construct(native as Native, args, made as Native);
    }
    return standingIn(native, standIn, ownKeys(native));
  }

  function standingIn(native: object, standIn: object, keys: readonly PropertyKey[]): object {
    hooks.standIns.set(native, standIn);
    hooks.nativeNames.set(standIn, (native as Native).name);
    changes.push(() => {
      for (const key of keys) {
        const descriptor =
          key === 'prototype'
            ? { value: (native as Native).prototype as unknown }
            : getOwnPropertyDescriptor(native, key)!;
        defineProperty(standIn, key, descriptor);
      }
    });
    return standIn;
  }

  /** An error's message may be unknown text. */
  function errorClass(native: ErrorConstructor): object {
    function standIn(message: unknown, options?: unknown): Error {
      const isOpen = isUnknown(message);
      const made = new.target === undefined || new.target === standIn ? native : new.target;
      const error = construct(
        native,
        [isOpen ? '' : message, hooks.plain(options)],
        made as Native,
      ) as Error;
      if (isOpen) error.message = textFrom([message]) as unknown as string;
      return hooks.withoutStack(error);
    }
    defineProperty(standIn, 'stackTraceLimit', { get: hooks.readsStack, set: hooks.readsStack });
    defineProperty(standIn, 'captureStackTrace', {
      value: (error: object) => void hooks.withoutStack(hooks.plain(error)),
    });
    return standingIn(native, standIn, ['name', 'length', 'prototype']);
  }

  const lists: Allowed = {
    native: `at copyWithin entries fill flat flatMap forEach keys map pop push reduce
      reduceRight reverse set shift slice splice subarray toReversed toSpliced unshift values with`,
    concat: 'concat',
    join: 'join',
    noisy: 'toString',
    predicate: 'every filter find findIndex findLast findLastIndex some',
    search: 'includes indexOf lastIndexOf',
  };
  const collections: Allowed = {
    native: 'entries forEach keys size values',
    lookUp: 'get has',
    change: 'add clear delete set',
  };
  const typedArray = getPrototypeOf(Int8Array) as { prototype: object };
  allow('an array’s ', Array.prototype, { ...lists, sort: 'sort toSorted' });
  allow('a typed array’s ', typedArray.prototype, { ...lists, typedSort: 'sort toSorted' });
  allow('a map’s ', Map.prototype, collections);
  allow('a set’s ', Set.prototype, collections);
  allow('an iterator’s ', getPrototypeOf(getPrototypeOf([].values())) as object, {});
  allow('an object’s ', Object.prototype, {
    native: 'hasOwnProperty propertyIsEnumerable',
    tagged: 'toString',
    onPlainThis: 'valueOf',
  });
  allow('a function’s ', Function.prototype, {
    native: 'apply call',
    bind: 'bind',
    source: 'toString',
  });
  // Libraries make these only to see that they exist.
  for (const kind of [WeakMap, DataView, ArrayBuffer, Promise])
    void allow(`${kind.name}’s `, kind.prototype, {});
  allow('RegExp.', RegExp, {});
  allow('a typed array’s ', typedArray, { native: 'from of' });
  allow('a number’s ', Number.prototype, { native: 'toFixed toPrecision toString valueOf' });
  allow('a text’s ', String.prototype, {
    native: `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf match padEnd
      padStart repeat replace replaceAll slice split startsWith substring toLowerCase toString toUpperCase trim valueOf`,
    unary: 'localeCompare',
  });
  allow('Array.', Array, { native: 'from isArray of' });
  allow('Object.', Object, {
    native: 'entries freeze getOwnPropertySymbols hasOwn keys values',
    describe: 'getOwnPropertyDescriptor getOwnPropertyNames',
    prototypeOf: 'getPrototypeOf',
    assign: 'assign',
    create: 'create',
    defineProperty: 'defineProperty',
    fromEntries: 'fromEntries',
    is: 'is',
  });
  const numbers: Allowed = {
    native: 'parseFloat parseInt',
    isFinite: 'isFinite',
    isNaN: 'isNaN',
    isInteger: 'isInteger',
    onPlain: 'isSafeInteger',
  };
  allow('Number.', Number, numbers);
  allow('Math.', Math, {
    native: `acos asin atan atan2 cbrt clz32 cos exp expm1 fround hypot imul log log10 log1p pow sin sqrt tan tanh`,
    extreme: 'max min',
    whole: 'ceil floor round trunc',
    abs: 'abs',
    log2: 'log2',
    sign: 'sign',
  });

  // These hold only a plain value or a place in a sequence, and convert whatever they are given.
  const iterators = [[].values(), new Map().values(), new Set().values(), ''[Symbol.iterator]()];
  for (const sample of iterators) keeper.noteIterator(sample);
  const samples = [
    function* () {},
    async function () {},
    async function* () {},
    'a'.matchAll(/a/g),
  ];
  keeper.noteIterator(samples[3]!);

  const refuseUnknown = (value: unknown): unknown => hooks.plain(value);
  const unlessNew = (convert: (value: unknown) => unknown) => (value: unknown, isNew: boolean) =>
    isNew ? refuseUnknown(value) : convert(value);
  const symbols = {
    iterator: Symbol.iterator,
    toStringTag: Symbol.toStringTag,
    isConcatSpreadable: Symbol.isConcatSpreadable,
    prototype: Symbol.prototype,
  };
  const symbol = new Proxy(
    freeze(() => giveUp('Symbol() is not followed; use text')),
    {
      get: (_, key): unknown =>
        Object.hasOwn(symbols, key)
          ? symbols[key as keyof object]
          : giveUp(`Symbol.${String(key)} is not followed; do without it`),
    },
  );
  hooks.standIns.set(Symbol, symbol);
  Error.stackTraceLimit = 100;
  const globals: Record<string, unknown> = {
    undefined,
    NaN,
    Infinity,
    Math,
    Array: guarded(Array, refuseUnknown),
    Object: guarded(Object, refuseUnknown),
    Number: guarded(
      Number,
      unlessNew((value) => hooks.number(value as number)),
    ),
    Boolean: guarded(Boolean, unlessNew(hooks.truth)),
    String: guarded(
      allow('String.', String, { native: 'fromCharCode' }),
      unlessNew((value) => textFrom([value])),
    ),
    BigInt: allow('BigInt.', BigInt, {}),
    Map: allow('Map.', Map, {}),
    Set: allow('Set.', Set, {}),
    Symbol: symbol,
    structuredClone: models.clone(),
    JSON: allow('JSON.', JSON, { parse: 'parse', stringify: 'stringify' }),
    ...{ Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array, Float64Array },
    ...{ RegExp, WeakMap, DataView, ArrayBuffer, parseFloat, parseInt },
    isFinite: models.isFinite(isFinite as Native, ''),
    isNaN: models.isNaN(isNaN as Native, ''),
  };
  for (const native of [Error, RangeError, SyntaxError, TypeError])
    globals[native.name] = errorClass(native);
  for (const [name, each] of Object.entries(globals))
    if (each === (globalThis as Record<string, unknown>)[name] && typeof each === 'function')
      hooks.nativeNames.set(each, name);

  for (const change of changes) change();
  for (const key of ownKeys(Math))
    hooks.quietBuiltIns.add((Math as unknown as Record<PropertyKey, unknown>)[key]);
  const parents = [...iterators, ...samples, Symbol()].map(
    (sample) => getPrototypeOf(sample) as unknown,
  );
  for (const each of [...Object.values(globals), ...parents, Promise]) keeper.trust(each);
  return globals;
}
