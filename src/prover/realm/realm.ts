// Runs a rule's rewritten modules in a JavaScript realm of their own, where only what has a model
// can be reached. This keeps a proof honest. It is no sandbox: the real rule runs with full rights.
import vm from 'node:vm';
import type { Coins } from '../../market/chance/coins.js';
import { messageOf } from '../../market/input/errors.js';
import type { Allocator } from '../../market/model/allocator.js';
import type { Auction } from '../../market/model/auction.js';
import type { Runner } from '../symbolic/algebra.js';
import { reportTouchesTo } from '../symbolic/unknown.js';
import { Undecided, type Obstacle, type Place, type Reason } from '../undecided.js';
import { installBuiltIns } from './built-ins.js';
import { makeCaller, type Caller } from './caller.js';
import { makeHooks, type Hooks } from './hooks.js';
import { hostFor, type Host } from './host.js';
import { makeModels } from './models.js';
import { CHANGES_STATE, Keeper } from './seal.js';
import { HOOKS } from './syntax.js';

export type CompiledModule =
  | { readonly file: string; readonly refusal: Reason }
  | {
      readonly file: string;
      readonly code: string;
      readonly free: readonly string[];
      /** Each with its module's index, or -1 if it is left shut. */
      readonly imports: readonly (readonly [string, number])[];
    };

export interface Program {
  /** The first is the rule's own. */
  readonly modules: readonly CompiledModule[];
  /** If it exports a list of `mechanisms`, the one that is meant. Otherwise its default export is. */
  readonly name?: string;
}

type Rule = Allocator & { readonly name?: string };
type Exports = Rule & { readonly default?: Rule; readonly mechanisms: readonly Rule[] };

const CHANCE_OR_CLOCK = /^(node:)?(Date|performance|crypto|process|globalThis|global|fs|os)$/;
const FROZEN = /read only|not extensible|Cannot (delete|remove|add|define|redefine) property/;

export class Realm implements Runner {
  readonly host: Host;
  private readonly context = vm.createContext(
    {},
    { codeGeneration: { strings: false, wasm: false } },
  );
  private readonly keeper = new Keeper(() => this.place());
  private readonly hooks: Hooks;
  private readonly globals: Record<string, unknown>;
  private readonly loaded = new Map<number, { exports: unknown }>();
  private readonly caller: Caller;
  private readonly rule: Rule;
  private refusal: Undecided | undefined;

  constructor(private readonly program: Program) {
    this.host = hostFor(this.keeper, this.giveUp);
    this.hooks = this.inside(makeHooks)(this.host);
    const models = this.inside(makeModels)(this.host, this.hooks);
    this.globals = this.inside(installBuiltIns)(this.host, this.hooks, models);
    this.caller = this.inside(makeCaller)(this.host);
    try {
      const exports = this.load(0) as Exports;
      const { name } = program;
      this.rule = name
        ? exports.mechanisms.filter((each) => each.name === name)[0]!
        : (exports.default ?? exports);
      this.keeper.hold(this.rule);
      this.keeper.seal();
      this.checkNoRefusal();
    } catch (error) {
      throw this.explained(error);
    }
    this.hooks.loading = false;
  }

  allocate(auction: Auction, coins: Coins): unknown {
    reportTouchesTo(this.giveUp);
    this.hooks.startCall();
    this.refusal = undefined;
    try {
      const answer = this.caller(this.rule, auction, coins);
      this.keeper.check();
      this.checkNoRefusal();
      return answer;
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** No `try` of the rule's is ever entered. Should it swallow this somehow, the call still fails. */
  readonly giveUp = (why: string, obstacle?: Obstacle): never => {
    throw (this.refusal ??= new Undecided({ why, ...this.place() }, obstacle));
  };

  place(): Place {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 30;
    const here = new Error();
    Error.stackTraceLimit = limit;
    return this.placeOf(here);
  }

  private checkNoRefusal(): void {
    if (this.refusal) throw this.refusal;
  }

  private placeOf(error: unknown): Place {
    const stack = (error as Error | null | undefined)?.stack;
    const [, index, line] = /rule#(\d+):(\d+)/.exec(String(stack)) ?? [];
    const { file } = this.program.modules[Number(index ?? 0)]!;
    return line ? { file, line: Number(line) } : { file };
  }

  private explained(error: unknown): Undecided {
    if (error instanceof Undecided) return error;
    const message = messageOf(error);
    return FROZEN.test(message)
      ? new Undecided({ why: CHANGES_STATE, ...this.placeOf(error) }, 'impure')
      : new Undecided({ why: `it throws here: ${message}`, ...this.placeOf(error) });
  }

  private inside<T extends (...args: never[]) => unknown>(source: T): T {
    // Global names are slow in a realm, so those on hot paths are bound.
    const text = `'use strict'; ((Array, Object, String, Map, Set) => ${source.toString()})(Array, Object, String, Map, Set)`;
    return vm.runInContext(text, this.context) as T;
  }

  private load(index: number): unknown {
    const compiled = this.program.modules[index]!;
    if ('refusal' in compiled) throw new Undecided(compiled.refusal);
    if (this.loaded.has(index)) return this.loaded.get(index)!.exports;
    const imports = new Map(compiled.imports);
    const open = (specifier: string): unknown => {
      if (!this.hooks.loading)
        this.giveUp('require is not followed inside a call; move it to the top');
      const target = imports.get(specifier) ?? -1;
      return target < 0 ? this.shut(specifier) : this.load(target);
    };
    const own = this.inside((hidden: typeof open) => {
      const module = { exports: {} };
      return { module, exports: module.exports, require: (name: string) => hidden(name) };
    })(open);
    this.loaded.set(index, own.module);
    this.keeper.hold(own);

    const names = { ...this.globals, ...own, [HOOKS]: this.hooks };
    const others = Object.create(null) as object;
    for (const name of compiled.free) {
      const refuse = (): never => this.refuse(name);
      Object.defineProperty(others, name, { get: refuse, set: refuse });
    }
    // The inner function lets the module declare a name such as Map for itself.
    const code = `'use strict';const {${Object.keys(names).join()}}=arguments[0];return function(){${compiled.code}\n}`;
    const options = {
      filename: `rule#${index}`,
      parsingContext: this.context,
      contextExtensions: [others],
    };
    const outer = vm.compileFunction(code, [], options) as (given: object) => () => void;
    outer(names).call(own.exports);
    return own.module.exports;
  }

  private shut(specifier: string): unknown {
    const refuse = (): never => this.refuse(specifier);
    const get = (_: object, key: string | symbol): boolean => key === '__esModule' || refuse();
    const traps = [
      'set',
      'has',
      'ownKeys',
      'apply',
      'construct',
      'defineProperty',
      'deleteProperty',
      'getPrototypeOf',
      'getOwnPropertyDescriptor',
    ];
    return new Proxy({}, { ...Object.fromEntries(traps.map((trap) => [trap, refuse])), get });
  }

  private refuse(name: string): never {
    return CHANCE_OR_CLOCK.test(name)
      ? this.giveUp(
          `${name} is not followed; a rule must depend on the auction and the coins alone`,
          'impure',
        )
      : this.giveUp(`${name} is not followed; do without it`);
  }
}
