import * as z from 'zod';
import type { AgentView, OwnResult, Tactic, TacticSetting } from '../agents/strategy.js';
import type { ExternalStrategy } from '../arena/arena.js';
import { objectionTo } from '../kinds/registry.js';
import { MAX_VALUE, bestFirst, goodsFrom, type Bid, type Bids } from '../market/model/bids.js';
import { bundleKey, onGoods, withEveryUnit } from '../market/model/bundles.js';
import { InputError, quoted } from '../market/validation/errors.js';
import { described, messageWithPlace } from './blame.js';
import { copyOf } from './checks.js';
import { RuleFault } from './fault.js';
import { DEFAULT_TIMEOUT_SECONDS } from './guard.js';
import { defaultExportOf, nameOfExport } from './module.js';
import { CallTimer } from './timer.js';
import { TimedOut } from './watchdog.js';

const bidsShape = z.array(
  z
    .object({
      goods: z.array(z.int().min(0)).min(1),
      units: z.array(z.int().min(1).max(1e9)).optional(),
      value: z.number().min(0).max(MAX_VALUE),
    })
    .refine(({ goods, units }) => !units || units.length === goods.length),
);

function checkedDeclaration(answer: unknown, { type, latitude }: AgentView): Bids {
  if (answer instanceof Promise) {
    answer.catch(() => {});
    throw new Error('it returned a promise, but declare must be synchronous');
  }
  const written = bidsShape.safeParse(answer).data;
  if (!written) throw new Error(`${described(answer)} is not a list of {goods, value}`);
  const bids = written.map((bid) => onGoods(bid, goodsFrom(bid.goods)));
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

/** A copy, so that the strategy cannot change the game. */
function privateView(view: AgentView): AgentView {
  const { type, honest, latitude, catches } = view;
  const { policy: _, ...verifier } = view.verifier;
  return {
    ...view,
    ...structuredClone({ type, honest, latitude, verifier, catches }),
    lastRound: copyOf(view.lastRound),
    whatIf: (declaration, sample) => view.whatIf(checkedDeclaration(declaration, view), sample),
  };
}

/** A module whose default export is a tactic, or has a `create` that makes one for each bidder. */
export async function loadStrategy(
  file: string,
  timeoutSeconds: number = DEFAULT_TIMEOUT_SECONDS,
): Promise<ExternalStrategy> {
  const exported = await defaultExportOf(file, timeoutSeconds);
  if (typeof exported.declare !== 'function' && typeof exported.create !== 'function') {
    const shape = '{ name, declare(view) } or { name, create() }';
    throw new InputError(`its default export must be ${shape}`, { file });
  }
  const name = nameOfExport(exported, file);
  const strategy = exported as unknown as Tactic & Partial<ExternalStrategy>;

  const timer = new CallTimer(timeoutSeconds, `the strategy ${quoted(name)}`);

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
          ? `it hung for ${timeoutSeconds} s (see --rule-timeout)`
          : messageWithPlace(error);
      throw new InputError(`the strategy ${quoted(name)} failed: ${why}`, { file });
    }
  }

  return {
    name,
    create(setting: TacticSetting): Tactic {
      const own = { ...setting, goodNames: [...setting.goodNames] };
      const tactic = attempt(() => strategy.create?.(own) ?? strategy);
      if (typeof tactic.declare !== 'function')
        throw new InputError('its create() must return { declare(view) }', { file });
      return {
        declare: (view) =>
          attempt(() => checkedDeclaration(tactic.declare(privateView(watched(view))), view)),
        learn: (result: OwnResult) => attempt(() => tactic.learn?.(structuredClone(result))),
      };
    },
  };
}
