// What Node puts around a rule: the global object, `console`, `require` and `node:assert`. Each gives
// Node's own answer, or gives up. `makeSurroundings` is compiled inside the realm from its own text,
// so it can use nothing from this file.
import type { Hooks } from './hooks.js';
import type { Host, Native } from './host.js';

/** With the whole namespace under `*`. */
type Exports = Readonly<Record<string, unknown>>;

export interface Surroundings {
  readonly globals: Record<string, unknown>;
  readonly runner: { exports?: unknown };
  readonly require: (specifier: string) => unknown;
  /** Undefined for one that has no model. */
  readonly exportsOf: (specifier: string) => Exports | undefined;
  readonly refuse: (name: string) => never;
}

export function makeSurroundings(
  host: Host,
  hooks: Hooks,
  builtIns: Record<string, unknown>,
): Surroundings {
  const { giveUp, isUnknown, keeper } = host;
  const { getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
  const CHANCE_OR_CLOCK = /^(node:)?(Date|performance|crypto|process|globalThis|fs|os)\b/;
  const TRAPS =
    `apply construct defineProperty deleteProperty getOwnPropertyDescriptor getPrototypeOf
    has isExtensible ownKeys preventExtensions set setPrototypeOf`.split(/\s+/);

  const refuse = (name: string): never =>
    CHANCE_OR_CLOCK.test(name)
      ? giveUp(
          `${name} is not followed; let the rule depend on the auction and the coins alone`,
          'impure',
        )
      : giveUp(`${name} is not followed; do without it`);

  /** It allows only what `traps` do, and is a function if `target` is one. */
  function only(name: string, traps: ProxyHandler<object>, target: object = {}): object {
    const refusals = Object.fromEntries(TRAPS.map((trap) => [trap, () => refuse(name)]));
    return new Proxy(target, { ...refusals, ...traps });
  }

  /** It has only the `known` properties. */
  function partly(name: string, known: object, target?: object, call?: Native): object {
    for (const part of Object.values(known)) keeper.trust(part);
    const get = (_: object, key: string | symbol): unknown =>
      Object.hasOwn(known, key) ? known[key as keyof object] : refuse(`${name}.${String(key)}`);
    const apply = (_: object, __: unknown, args: unknown[]): unknown => call!(...args);
    const has = (_: object, key: string | symbol): boolean => get(_, key) !== undefined;
    return only(name, call ? { get, has, apply } : { get, has }, target);
  }
  const shut = (name: string, known: object = {}): object => partly(name, known, function () {});

  /** A constructor of the language, of which code asks only whether it is there, and is native. */
  function native(real: Native, known: object = {}): object {
    const standIn = shut(real.name, { ...known, [Symbol.toStringTag]: undefined });
    hooks.standIns.set(real, standIn);
    hooks.nativeNames.set(standIn, real.name);
    return standIn;
  }

  /** Printing an object can run its getters and its `toString`, which the real console would do. */
  function print(...parts: unknown[]): void {
    const seen = new Set<unknown>();
    for (const part of parts) {
      if (Object(part) !== part || isUnknown(part) || keeper.isBuiltIn(part) || seen.has(part))
        continue;
      seen.add(part);
      parts.push(getPrototypeOf(part as object));
      if (part instanceof Error) continue;
      if (part instanceof Map || part instanceof Set) parts.push(...(part as Set<unknown>));
      for (const key of ownKeys(part as object)) {
        const descriptor = getOwnPropertyDescriptor(part as object, key)!;
        if ('get' in descriptor || key === 'toString' || key === 'toJSON')
          giveUp('it prints an object that has a getter or toString; print its fields');
        parts.push(descriptor.value);
      }
    }
  }

  const fails = (): never => giveUp('an assertion fails here; mend the rule, or the assertion');
  const isList = (value: unknown): boolean => Array.isArray(value);
  const isData = (value: unknown): value is Record<string, unknown> =>
    Object(value) === value &&
    !isUnknown(value) &&
    getPrototypeOf(value as object) === (isList(value) ? Array : Object).prototype &&
    ownKeys(value as object).length === Object.keys(value as object).length + Number(isList(value));

  /** True only where both the strict and the loose comparison would be. */
  function isDeeplySame(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (!isData(a) || !isData(b))
      return (
        Object(a) === a &&
        !isUnknown(a) &&
        giveUp('assert compares only arrays and plain objects here; compare the parts')
      );
    const keys = Object.keys(a);
    return (
      isList(a) === isList(b) &&
      (!isList(a) || a.length === b.length) &&
      keys.length === Object.keys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && isDeeplySame(a[key], b[key]))
    );
  }

  /** A failed assertion is never followed, so only passing has to be right. */
  function assertion(isStrict: boolean, strict?: unknown): Exports {
    const pair =
      (test: (a: number, b: number) => boolean): Native =>
      (...args) =>
        void ((args.length > 1 && test(args[0] as number, args[1] as number)) || fails());
    const ok = (value: unknown): void => void (hooks.truth(value) || fails());
    const [same, differs] = [pair(Object.is), pair((a, b) => !Object.is(a, b))];
    const known = {
      ...(!isStrict && { strict }),
      ok,
      fail: fails,
      strictEqual: same,
      notStrictEqual: differs,
      equal: isStrict ? same : pair((a, b) => hooks.looselySame(a, b)),
      notEqual: isStrict ? differs : pair((a, b) => hooks.looselyDiffers(a, b) && !Object.is(a, b)),
      deepEqual: pair(isDeeplySame),
      deepStrictEqual: pair(isDeeplySame),
    };
    const members = { ...known, default: partly('assert', known, () => {}, ok) };
    return { ...members, '*': partly('assert', members) };
  }
  const strictAssert = assertion(true);
  const looseAssert = assertion(false, strictAssert.default);
  const exportsOf = (specifier: string): Exports | undefined =>
    /^(node:)?assert$/.test(specifier)
      ? looseAssert
      : /^(node:)?assert\/strict$/.test(specifier)
        ? strictAssert
        : undefined;

  const typeTests: Record<string, Native> = {};
  for (const [name, test] of Object.entries(host.typeTests))
    typeTests[name] = (value) => test(value);
  const util = partly('process.binding', typeTests);
  const known: Record<string, unknown> = {
    ...builtIns,
    console: partly('console', {
      debug: print,
      dir: print,
      error: print,
      group: print,
      groupEnd: print,
      info: print,
      log: print,
      table: print,
      warn: print,
    }),
    process: partly('process', {
      binding: (name: unknown) => (name === 'util' ? util : refuse('process.binding')),
    }),
    // Nothing here can make a buffer.
    Buffer: shut('Buffer', { isBuffer: () => false, allocUnsafe: shut('Buffer') }),
    Date: native(Date, { now: () => (hooks.loading && host.isIdleClock() ? 0 : refuse('Date')) }),
    Function: native(Function as Native, { prototype: Function.prototype }),
    Promise: native(Promise as unknown as Native, {
      resolve: (value: unknown) => (value === undefined ? Promise.resolve() : refuse('Promise')),
    }),
    setTimeout: shut('setTimeout'),
    clearTimeout: shut('clearTimeout'),
  };
  const global: object = only('globalThis', {
    get(_, key): unknown {
      if (key === 'global' || key === 'globalThis') return global;
      if (Object.hasOwn(known, key)) return known[key as string];
      const isAbsent = typeof key === 'string' && !host.globalNames.includes(key) && !(key in {});
      return isAbsent && hooks.loading ? undefined : refuse(`globalThis.${String(key)}`);
    },
  });
  hooks.global = global;

  const elsewhere = (): never =>
    giveUp('import.meta, __dirname and import() are not followed; use a plain import');
  const runner = {
    exports: undefined as unknown,
    loaded: (exports: unknown) => (runner.exports = exports),
    at: elsewhere,
    import: elsewhere,
  };
  const opened = new Map<unknown, object>();
  const open = (name: unknown): unknown =>
    exportsOf(String(name))?.default ??
    opened.get(name) ??
    opened.set(name, partly(String(name), {})).get(name);
  const require = partly('require', { main: undefined }, () => {}, open) as Surroundings['require'];
  return { globals: { ...known, global, globalThis: global }, runner, require, exportsOf, refuse };
}
