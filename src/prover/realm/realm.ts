// Runs a rule's rewritten code in a JavaScript realm of its own, where only what has a model can be
// reached. This keeps a proof honest. It is no sandbox: the real rule runs with full rights.
import vm from 'node:vm';
import type { Coins } from '../../market/chance/coins.js';
import type { Allocator } from '../../market/model/allocator.js';
import type { Auction } from '../../market/model/auction.js';
import { messageOf } from '../../market/validation/errors.js';
import type { Runner } from '../symbolic/algebra.js';
import { reportTouchesTo } from '../symbolic/unknown.js';
import { Undecided, type Obstacle, type CodePlace } from '../undecided.js';
import { installBuiltIns } from './built-ins.js';
import { makeCaller, type Caller } from './caller.js';
import { RUNNER, type Compiled } from './compiled.js';
import { makeHooks, type Hooks } from './hooks.js';
import { COMMON, type Host } from './host.js';
import type { Instrumented } from './instrument.js';
import { makeModels } from './models.js';
import { FILENAME, Places, packageOf } from './places.js';
import { CHANGES_STATE, Keeper } from './seal.js';
import { makeSurroundings, type Surroundings } from './surroundings.js';
import { HOOKS } from './syntax.js';

/** Plain data, which any thread can run. */
export interface RuleProgram {
  readonly compiled: Compiled;
  readonly instrumented: Instrumented;
  /** The global names that the real rule has. */
  readonly globalNames: readonly string[];
  /** A package that Node loads for the real rule, and that could do anything as it loads. */
  readonly unread?: string;
  /** If it exports a list of `mechanisms`, the one that is meant. Otherwise its default export is. */
  readonly name?: string;
}

type Rule = Allocator & { readonly name?: string; readonly default?: Rule };
type Exports = Rule & { readonly mechanisms: readonly Rule[] };

const FROZEN = /read only|not extensible|Cannot (delete|remove|add|define|redefine) property/;
/** The one error of the engine that is the same, to its text, for the real rule. */
const CATCHABLE = /^Cannot read properties of (undefined|null)/;

export class Realm implements Runner {
  readonly host: Host;
  private readonly context = vm.createContext(
    {},
    { codeGeneration: { strings: false, wasm: false } },
  );
  private readonly places: Places;
  private readonly keeper: Keeper;
  private readonly hooks: Hooks;
  private readonly caller: Caller;
  private readonly rule: Rule;
  /** Once it is set the call has failed, whatever the rule does with the error. */
  private failure: Error | undefined;

  constructor(private readonly program: RuleProgram) {
    const { compiled, instrumented, name, unread } = program;
    const places = (this.places = new Places(compiled, instrumented.code));
    if (unread) {
      const why = `${packageOf(unread) ?? unread} is left to Node, as a package that needs its own files is among the imports; import only plain JavaScript here`;
      throw new Undecided({ why, ...places.mentionOf(packageOf(unread)) });
    }
    this.keeper = new Keeper(places);
    this.host = {
      ...COMMON,
      keeper: this.keeper,
      giveUp: this.giveUp,
      screen: this.screen,
      isIdleClock: () => places.isIdleClock(places.here()()),
      source: compiled.code,
      globalNames: program.globalNames,
      numbers: undefined!,
      path: undefined!,
    };
    this.hooks = this.inside(makeHooks)(this.host);
    const models = this.inside(makeModels)(this.host, this.hooks);
    const builtIns = this.inside(installBuiltIns)(this.host, this.hooks, models);
    const surroundings = this.inside(makeSurroundings)(this.host, this.hooks, builtIns);
    this.caller = this.inside(makeCaller)(this.host, this.hooks);
    reportTouchesTo(this.giveUp);
    try {
      const exports = this.load(surroundings);
      const outer = exports.default ?? exports;
      this.rule = name
        ? exports.mechanisms.filter((each) => each.name === name)[0]!
        : (outer.default ?? outer);
      this.keeper.hold(this.rule);
      this.keeper.seal(this.hooks.valueOfTrap);
      if (this.failure) throw this.failure;
    } catch (error) {
      throw this.explained(error);
    }
    this.hooks.loading = false;
  }

  allocate(auction: Auction, coins: Coins): unknown {
    reportTouchesTo(this.giveUp);
    this.hooks.startCall();
    this.failure = undefined;
    try {
      const answer = this.caller(this.rule, auction, coins);
      this.keeper.check();
      if (this.failure !== undefined) throw this.failure as Error;
      return answer;
    } catch (error) {
      throw this.explained(error);
    }
  }

  readonly giveUp = (why: string, obstacle?: Obstacle): never => {
    throw (this.failure ??= new Undecided(
      this.places.reasonAt(why, this.places.here()()),
      obstacle,
    ));
  };

  place(): CodePlace {
    return this.places.placeOf(this.places.here()());
  }

  /** Before a `catch` or `finally` sees an error that no `throw` of the rule's made. */
  private readonly screen = (error: unknown): void => {
    if (this.failure || error instanceof Error || !CATCHABLE.test(messageOf(error)))
      throw (this.failure = this.explained(error));
  };

  private explained(error: unknown): Error {
    if (this.failure) return this.failure;
    // It is ours, since the realm has errors of its own.
    if (!this.hooks.isThrown(error) && error instanceof Error) return error;
    const { places, hooks } = this;
    if (hooks.isThrown(error))
      return new Undecided(places.reasonAt('it throws here; return an answer', [hooks.thrownAt]));
    const message = String((error as Error).message);
    const trail = places.trailOf(error);
    if (FROZEN.test(message)) return new Undecided(places.reasonAt(CHANGES_STATE, trail), 'impure');
    const advice = message.endsWith('is not defined') ? 'declare it' : 'test for that case first';
    return new Undecided(places.reasonAt(`it throws here: ${message}; ${advice}`, trail));
  }

  /** The function, compiled afresh in the realm from its own text. */
  private inside<T extends (...args: never[]) => unknown>(source: T): T {
    // Global names are slow in a realm, so those on hot paths are bound.
    const text = `'use strict'; ((Array, Object, String, Map, Set) => ${source.toString()})(Array, Object, String, Map, Set)`;
    return vm.runInContext(text, this.context) as T;
  }

  private load({ globals, runner, require, exportsOf, refuse }: Surroundings): Exports {
    const { compiled, instrumented, globalNames } = this.program;
    const names: Record<string, unknown> = {
      ...globals,
      require,
      [RUNNER]: runner,
      [HOOKS]: this.hooks,
    };
    const others = Object.create(null) as object;
    const trap = (name: string, title: string): void => {
      const get = (): never => refuse(title);
      Object.defineProperty(others, name, { get, set: get, configurable: true });
    };
    for (const name of instrumented.free) if (globalNames.includes(name)) trap(name, name);
    for (const { specifier, name, member = '*' } of compiled.imports) {
      if (name === undefined) continue;
      const exports = exportsOf(specifier);
      delete names[name];
      if (exports && Object.hasOwn(exports, member)) names[name] = exports[member];
      else trap(name, exports ? `${specifier}’s ${member}` : specifier);
    }
    // The inner function lets the code declare a name such as Map for itself.
    const opening = `'use strict';const {${Object.keys(names).join()}}=arguments[0];return function(){`;
    const outer = vm.compileFunction(`${opening}\n${instrumented.code}\n}`, [], {
      filename: FILENAME,
      lineOffset: -1,
      parsingContext: this.context,
      contextExtensions: [others],
    }) as (given: object) => () => void;
    outer(names)();
    return runner.exports as Exports;
  }
}
