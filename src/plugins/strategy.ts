// Holds a user's strategy to the contract, whether it is an object, a machine or a process.
import type { AnyStateMachine } from 'xstate';
import * as z from 'zod';
import { isMachine, strategyOfMachine } from '../agents/machine.js';
import {
  tacticStatus,
  type AgentView,
  type ExternalStrategy,
  type Tactic,
  type TacticStatus,
} from '../agents/strategy.js';
import { nameFromFile } from '../formats/scenario/read.js';
import { objectionTo } from '../kinds/registry.js';
import { InputError, quoted } from '../market/validation/errors.js';
import { MAX_VALUE, bestFirst, goodsFrom, type Bid, type Bids } from '../market/model/bids.js';
import { MAX_UNITS, bundleKey, onGoods, withEveryUnit } from '../market/model/bundles.js';
import { described, messageWithPlace } from './blame.js';
import { ContractBreach, RuleFault } from './fault.js';
import { DEFAULT_TIMEOUT_SECONDS } from './guard.js';
import { copyOf } from './input-copy.js';
import { defaultExportOf } from './module.js';
import { processStrategy } from './process-strategy.js';
import { CallTimer, Stopwatch, type Timer } from './timer.js';
import { TimedOut } from './watchdog.js';

/** A machine goes by its `id`. A bare tactic is shared by all who play it. */
export type UserStrategy = ExternalStrategy | AnyStateMachine | (Tactic & { name: string });

const bidsShape = z.array(
  z
    .object({
      goods: z.array(z.int().min(0)).min(1),
      units: z.array(z.int().min(1).max(MAX_UNITS)).optional(),
      value: z.number().min(0).max(MAX_VALUE),
    })
    .refine(({ goods, units }) => !units || units.length === goods.length),
);

const BID_PARTS: Record<PropertyKey, string> = {
  goods: 'a list of goods by their indices, from 0',
  units: 'a whole number for each good',
  value: 'a finite number from 0 up',
};

function writtenBids(answer: unknown): z.output<typeof bidsShape> {
  const { data, error } = bidsShape.safeParse(answer);
  if (data) return data;
  const [at, part] = error.issues[0]!.path as [number?, string?];
  if (at === undefined || part === undefined)
    throw new Error(`${described(answer)} is not a list of {goods, value}`);
  const given = (answer as Record<string, unknown>[])[at]![part];
  throw new Error(
    `"${part}" in its bid ${at + 1} is ${described(given)}, and not ${BID_PARTS[part]}`,
  );
}

function checkedDeclaration(answer: unknown, { type, latitude }: AgentView): Bids {
  if (answer instanceof Promise) {
    answer.catch(() => {});
    throw new Error('it returned a promise, but declare must be synchronous');
  }
  const bids = writtenBids(answer).map((bid) => onGoods(bid, goodsFrom(bid.goods)));
  if (bids.some(({ goods }) => goods.at(-1)! >= latitude.goodCount)) {
    throw new Error(`it named a good beyond the ${latitude.goodCount} that there are`);
  }
  if (new Set(bids.map(bundleKey)).size < bids.length) {
    throw new Error('it declared a set twice');
  }
  const objection = objectionTo(bids, type, latitude);
  if (objection) throw new Error(`its declaration is not allowed: ${objection}`);
  return bestFirst(latitude.quantities ? withEveryUnit(bids) : bids);
}

function checkedStatus(answer: unknown): TacticStatus | undefined {
  const { success, data } = tacticStatus.optional().safeParse(answer);
  if (success) return data;
  throw new Error(`its status is ${described(answer)}, and not { state } with some text`);
}

/** A copy, so that the strategy cannot change the game. */
function privateView(view: AgentView): AgentView {
  const { round, rounds, bidder, type, honest, schedule, latitude, catches } = view;
  const { policy: _, ...verifier } = view.verifier;
  const plain = { round, rounds, bidder, type, honest, schedule, latitude, verifier, catches };
  return {
    ...structuredClone(plain),
    lastRound: copyOf(view.lastRound),
    whatIf: (declaration, sample) => view.whatIf(checkedDeclaration(declaration, view), sample),
  };
}

function guard(
  strategy: ExternalStrategy,
  timer: Timer,
  seconds: number,
  file?: string,
): ExternalStrategy {
  let askingRule: (() => unknown) | undefined;

  /** Notes the question under way, so that a rule which hangs in it can be told from the strategy. */
  function watched(view: AgentView): AgentView {
    function whatIf(declaration: Bids, sample?: number): Bid | null {
      const question = (): Bid | null => view.whatIf(declaration, sample);
      askingRule = question;
      try {
        return question();
      } finally {
        askingRule = undefined;
      }
    }
    return { ...view, whatIf };
  }

  function attempt<T>(work: () => T): T {
    try {
      return timer.call(work);
    } catch (error) {
      if (error instanceof RuleFault) throw error;
      if (error instanceof TimedOut) askingRule?.();
      const why =
        error instanceof TimedOut
          ? `it hung for ${seconds} s (see --rule-timeout)`
          : (error instanceof ContractBreach ? 'it ' : '') + messageWithPlace(error);
      throw new InputError(`the strategy ${quoted(strategy.name)} failed: ${why}`, { file });
    }
  }

  return {
    name: strategy.name,
    states: strategy.states,
    takesParameters: strategy.takesParameters ?? true,
    isProcess: timer instanceof Stopwatch,
    create({ goodNames, parameters, random }) {
      const own = { ...structuredClone({ goodNames, parameters }), random };
      const tactic = attempt(() => {
        const made = strategy.create(own);
        if (typeof made?.declare === 'function') return made;
        throw new Error('its create() must return { declare(view) }');
      });
      return {
        declare: (view) =>
          attempt(() => checkedDeclaration(tactic.declare(privateView(watched(view))), view)),
        learn:
          tactic.learn &&
          (({ award, caught, utility, inspected }) =>
            attempt(() => tactic.learn!(structuredClone({ award, caught, utility, inspected })))),
        status: tactic.status && (() => attempt(() => checkedStatus(tactic.status!()))),
        finish: tactic.finish && (() => attempt(() => tactic.finish!())),
      };
    },
  };
}

/** Any of the three forms as `{ name, create }`, though it may lack a name. */
function asStrategy(given: unknown, file?: string): ExternalStrategy {
  if (isMachine(given)) return strategyOfMachine(given);
  const object = (given ?? {}) as Tactic & ExternalStrategy;
  const { name } = object;
  if (typeof object.create === 'function')
    return { name, create: (setting) => object.create(setting) ?? object };
  if (typeof object.declare !== 'function') {
    const shapes = '{ name, declare(view) }, { name, create() } or an XState machine';
    throw new InputError(`${file ? 'its default export' : 'a strategy'} must be ${shapes}`, {
      file,
    });
  }
  return {
    name,
    takesParameters: false,
    create({ parameters }) {
      if (Object.keys(parameters).length === 0) return object;
      throw new Error('it has no create({ parameters }), and so takes no parameters');
    },
  };
}

export function guardedStrategy(
  given: unknown,
  file?: string,
  seconds: number = DEFAULT_TIMEOUT_SECONDS,
): ExternalStrategy {
  const strategy = asStrategy(given, file);
  const name = (typeof strategy.name === 'string' && strategy.name) || (file && nameFromFile(file));
  if (!name) throw new InputError('a strategy needs a name, and a machine an id');
  const timer = new CallTimer(seconds, `the strategy ${quoted(name)}`);
  return guard({ ...strategy, name }, timer, seconds, file);
}

export async function loadStrategy(
  file: string,
  seconds: number = DEFAULT_TIMEOUT_SECONDS,
): Promise<ExternalStrategy> {
  return guardedStrategy(await defaultExportOf(file, seconds), file, seconds);
}

export function commandStrategy(
  command: string,
  seconds: number = DEFAULT_TIMEOUT_SECONDS,
): ExternalStrategy {
  if (!command.trim()) throw new InputError('the strategy’s command is empty');
  return guard(processStrategy(command, seconds), new Stopwatch(), seconds);
}
