// The list of what a rule may use. Whatever is not named here, in this or any later version of
// JavaScript, stops the proof when it is reached. `installBuiltIns` is compiled inside the realm
// from its own text, so it can use nothing from this file.
import type { Hooks } from './hooks.js';
import type { Host } from './host.js';
import type { Models, Native } from './models.js';

/** Changes the realm's built-ins in place, and returns the rule's globals. */
export function installBuiltIns(host: Host, hooks: Hooks, models: Models): Record<string, unknown> {
  type Allowed = Partial<Record<keyof Models, string>>;
  const { defineProperty, freeze, getOwnPropertyDescriptor, getPrototypeOf } = Object;
  const { construct, ownKeys } = Reflect;
  const { isUnknown, giveUp } = host;
  const changes: (() => void)[] = [];
  const fixed = new Set<unknown>();

  /** Gives each property of `owner` its model, or else a trap. */
  function allow<T extends object>(title: string, owner: T, allowed: Allowed): T {
    fixed.add(owner);
    for (const key of ownKeys(owner)) {
      const { value, configurable } = getOwnPropertyDescriptor(owner, key)! as {
        value?: Native;
        configurable: boolean;
      };
      if (key !== 'constructor') fixed.add(value);
      // Of the symbols only Symbol.iterator can be named, and `constructor` is a reserved key.
      if (typeof key !== 'string' || !configurable || /^(constructor|name|length)$/.test(key))
        continue;
      const kind = (Object.keys(allowed) as (keyof Models)[]).find((each) =>
        allowed[each]!.split(/\s+/).includes(key),
      );
      if (kind === 'native') continue;
      const refuse = (): never =>
        key === 'random'
          ? giveUp('Math.random is not followed; take all chance from the coins', 'impure')
          : giveUp(`${title}${key} is not followed; do without it`);
      const model = kind && models[kind](value!, key);
      if (model)
        for (const trait of ['name', 'length'] as const)
          defineProperty(model, trait, { value: value![trait] });
      fixed.add(model);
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
      return construct(
        native as Native,
        args,
        (new.target === standIn ? native : new.target) as Native,
      );
    }
    changes.push(() => {
      for (const key of ownKeys(native))
        defineProperty(
          standIn,
          key,
          key === 'prototype'
            ? { value: (native as Native).prototype }
            : getOwnPropertyDescriptor(native, key)!,
        );
    });
    return standIn;
  }

  const lists: Allowed = {
    native: `at copyWithin entries fill flat flatMap forEach join keys map pop push reduce
      reduceRight reverse set shift slice splice subarray toReversed toSpliced unshift values with`,
    concat: 'concat',
    noisy: 'toString',
    predicate: 'every filter find findIndex findLast findLastIndex some',
    search: 'includes indexOf lastIndexOf',
    sort: 'sort toSorted',
  };
  const collections: Allowed = {
    native: 'entries forEach keys size values',
    lookUp: 'get has',
    change: 'add clear delete set',
  };
  const typedArray = getPrototypeOf(Int8Array) as { prototype: object };
  allow('an array’s ', Array.prototype, lists);
  allow('a typed array’s ', typedArray.prototype, lists);
  allow('a map’s ', Map.prototype, collections);
  allow('a set’s ', Set.prototype, collections);
  allow('an iterator’s ', getPrototypeOf(getPrototypeOf([].values())) as object, {});
  allow('an object’s ', Object.prototype, { native: 'hasOwnProperty toString valueOf' });
  allow('a function’s ', Function.prototype, { native: 'apply call', bind: 'bind' });
  allow('a typed array’s ', typedArray, { native: 'from of' });
  allow('a number’s ', Number.prototype, { native: 'toFixed toPrecision toString valueOf' });
  allow('a text’s ', String.prototype, {
    native: `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf match padEnd
      padStart repeat replace replaceAll slice split startsWith substring toLowerCase toString toUpperCase trim valueOf`,
    unary: 'localeCompare',
  });
  allow('Array.', Array, { native: 'from isArray of' });
  allow('Object.', Object, {
    native: 'entries freeze hasOwn keys values',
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
  for (const sample of iterators) host.keeper.noteIterator(sample);
  for (const sample of [
    true,
    0n,
    Symbol(),
    /./,
    function* () {}.prototype,
    ...iterators,
  ] as unknown[]) {
    const prototype = getPrototypeOf(sample) as object;
    fixed.add(prototype);
    for (const key of ownKeys(prototype))
      fixed.add(getOwnPropertyDescriptor(prototype, key)!.value);
  }

  const refuseUnknown = (value: unknown): unknown => hooks.plain(value);
  const throws = function (): never {
    return giveUp('it makes an error here');
  };
  const silent = (): void => {};
  const globals = {
    undefined,
    NaN,
    Infinity,
    Math,
    Array: guarded(Array, refuseUnknown),
    Object: guarded(Object, refuseUnknown),
    Number: guarded(Number, (value, isNew) => (isNew ? refuseUnknown(value) : value)),
    Boolean: (value: unknown) => hooks.truth(value),
    String: allow('String.', String, { native: 'fromCharCode' }),
    BigInt: allow('BigInt.', BigInt, {}),
    Map: allow('Map.', Map, {}),
    Set: allow('Set.', Set, {}),
    Symbol: new Proxy(freeze({}), {
      get: (_, key) =>
        key === 'iterator'
          ? Symbol.iterator
          : giveUp('of the symbols only Symbol.iterator is followed'),
    }),
    structuredClone: models.clone(),
    JSON: allow('JSON.', JSON, { onPlain: 'parse', stringify: 'stringify' }),
    ...{ Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array, Float64Array },
    ...{ Error: throws, RangeError: throws, TypeError: throws, parseFloat, parseInt },
    isFinite: models.isFinite(isFinite as Native, ''),
    isNaN: models.isNaN(isNaN as Native, ''),
    console: { debug: silent, error: silent, info: silent, log: silent, warn: silent },
  };

  for (const change of changes) change();
  for (const key of ownKeys(Math))
    hooks.quietBuiltIns.add((Math as unknown as Record<PropertyKey, unknown>)[key]);
  // A rule can reach these, so it must not be able to keep state on them. It cannot reach a prototype.
  for (const each of [...Object.values(globals), silent]) host.keeper.trust(freeze(each));
  for (const each of fixed) {
    host.keeper.trust(
      typeof each === 'function' && each !== Function.prototype ? freeze(each) : each,
    );
  }
  return globals;
}
