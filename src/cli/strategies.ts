import type { Option } from 'commander';
import { strategyNames } from '../agents/registry.js';
import type { ExternalStrategy } from '../arena/arena.js';
import { readStrategy } from '../formats/scenario/strategy-choice.js';
import { cast, type Casting } from '../market/scenario/casting.js';
import type { Scenario, StrategyChoice } from '../market/scenario/scenario.js';
import { InputError, quoted, unknownName } from '../market/validation/errors.js';
import { isModulePath } from '../plugins/local-files.js';
import { loadStrategy } from '../plugins/strategy.js';
import { repeatable } from './flags.js';

export interface StrategyFlags {
  readonly strategy?: readonly string[];
  readonly ruleTimeout?: number;
}

export function strategyFlag(): Option {
  return repeatable(
    '-s, --strategy <[who=]strategy>',
    'for all (overbid), one bidder (north=learner) or a share (25%=overbid,factor=2); ' +
      `a module, or one of ${strategyNames.join(', ')}`,
  );
}

const ASSIGNMENT = /^(?:(.*?)=)??([^=,]+)((?:,\w+=[^=,]*)*)$/s;

function whoIs(who: string | undefined, { bidders }: Scenario): Omit<Casting, 'strategy'> {
  if (who === undefined) return {};
  const names = bidders.map(({ name }) => name);
  if (names.includes(who)) return { bidders: [names.indexOf(who)] };
  if (/^\d+(\.\d+)?%$/.test(who)) return { share: parseFloat(who) / 100 };
  if (/^0\.\d+$/.test(who)) return { share: Number(who) };
  throw new InputError(`--strategy: ${unknownName('bidder', who, names)}`);
}

export async function withStrategies(
  scenario: Scenario,
  flags: StrategyFlags,
): Promise<{ scenario: Scenario; strategies: ExternalStrategy[] }> {
  const modules = new Map<string, ExternalStrategy>();
  const castings: Casting[] = [];
  for (const text of flags.strategy ?? []) {
    const [, who, name, list] = ASSIGNMENT.exec(text) ?? [];
    if (name === undefined)
      throw new InputError(`--strategy ${quoted(text)} is not [who=]strategy[,key=value]`);
    const parameters = Object.fromEntries(
      list!
        .split(',')
        .slice(1)
        .map((pair) => pair.split('=')),
    ) as object;
    let strategy: StrategyChoice;
    if (isModulePath(name)) {
      if (list) throw new InputError('--strategy: a module takes no parameters');
      const loaded = modules.get(name) ?? (await loadStrategy(name, flags.ruleTimeout));
      if (!modules.has(name) && [...modules.values()].some((other) => other.name === loaded.name)) {
        throw new InputError(`--strategy: two modules are named ${quoted(loaded.name)}`);
      }
      modules.set(name, loaded);
      strategy = { external: loaded.name };
      // The file already says who uses it; the flag only supplies the code.
      const isCast = scenario.bidders.some(
        (bidder) => 'external' in bidder.strategy && bidder.strategy.external === loaded.name,
      );
      if (who === undefined && isCast) continue;
    } else {
      strategy = readStrategy({ ...parameters, name }, [], ({ reason }) => {
        throw new InputError(`--strategy: ${reason}`);
      });
    }
    castings.push({ strategy, ...whoIs(who?.normalize(), scenario) });
  }
  return { scenario: cast(scenario, castings), strategies: [...modules.values()] };
}
