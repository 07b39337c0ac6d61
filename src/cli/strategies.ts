import type { Option } from 'commander';
import { strategyNames } from '../agents/registry.js';
import type { ExternalStrategy } from '../agents/strategy.js';
import { parameterValue, readStrategy } from '../formats/scenario/strategy-choice.js';
import { cast, type Casting } from '../market/scenario/casting.js';
import type { Scenario, StrategyChoice } from '../market/scenario/scenario.js';
import { InputError, quoted, unknownName } from '../market/validation/errors.js';
import { isModulePath } from '../plugins/local-files.js';
import { commandStrategy, loadStrategy } from '../plugins/strategy.js';
import { NOTION, PLAY } from '../tasks/setup/settings.js';
import { flagsFor, repeatable } from './flags.js';

export interface StrategyFlags {
  readonly strategy?: readonly string[];
  readonly strategyCommand?: readonly string[];
  readonly ruleTimeout?: number;
}

export function strategyFlag(): Option {
  return repeatable(
    '-s, --strategy <[who=]strategy>',
    'for all (overbid), one bidder (north=learner) or a share (25%=overbid,factor=2); ' +
      `a module, or one of ${strategyNames.join(', ')}`,
  );
}

/** How a market is played, for `run` and `watch`. */
export function playFlags(): Option[] {
  const command = repeatable(
    '--strategy-command <[who=]command>',
    'a strategy in any language: a process for each such bidder, which speaks JSON lines',
  );
  return [...flagsFor(PLAY), strategyFlag(), command, ...flagsFor(NOTION)];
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

/** A command may hold `=` too, as in `python3 agent.py --rate=2`. */
function splitCommand(text: string, { bidders }: Scenario): [string | undefined, string] {
  const before = text.slice(0, Math.max(0, text.indexOf('=')));
  const namesWho = /^\S+$/.test(before) || bidders.some(({ name }) => name === before.normalize());
  return namesWho ? [before, text.slice(before.length + 1)] : [undefined, text];
}

export async function withStrategies(
  scenario: Scenario,
  flags: StrategyFlags,
): Promise<{ scenario: Scenario; strategies: ExternalStrategy[] }> {
  /** By path or command. */
  const loaded = new Map<string, ExternalStrategy>();
  const castings: Casting[] = [];

  function assign(who: string | undefined, strategy: StrategyChoice): void {
    const users = scenario.bidders.flatMap(({ strategy: own }, at) =>
      'external' in strategy && 'external' in own && own.external === strategy.external ? at : [],
    );
    if (who !== undefined || users.length === 0)
      castings.push({ strategy, ...whoIs(who?.normalize(), scenario) });
    // Otherwise the file says who uses it, and the flag supplies the code and any parameters.
    else if (strategy.parameters) castings.push({ strategy, bidders: users });
  }

  for (const text of flags.strategy ?? []) {
    const [, who, name, list] = ASSIGNMENT.exec(text) ?? [];
    if (name === undefined)
      throw new InputError(`--strategy ${quoted(text)} is not [who=]strategy[,key=value]`);
    const pairs = list!
      .split(',')
      .slice(1)
      .map((pair) => pair.split('=') as [string, string]);
    let written: object = { ...Object.fromEntries(pairs), name };
    if (isModulePath(name)) {
      if (!loaded.has(name)) loaded.set(name, await loadStrategy(name, flags.ruleTimeout));
      const parameters = Object.fromEntries(
        pairs.map(([key, value]) => [key, parameterValue(value)]),
      );
      written = { ...parameters, external: loaded.get(name)!.name };
    }
    const choice = readStrategy(written, [], ({ reason }) => {
      throw new InputError(`--strategy: ${reason}`);
    });
    assign(who, choice);
  }
  for (const text of flags.strategyCommand ?? []) {
    const [who, command] = splitCommand(text, scenario);
    loaded.set(command, commandStrategy(command, flags.ruleTimeout));
    assign(who, { external: command });
  }
  const strategies = [...loaded.values()];
  const twin = strategies.find(
    ({ name }, at) => strategies.findIndex((each) => each.name === name) < at,
  );
  if (twin) throw new InputError(`--strategy: two modules are named ${quoted(twin.name)}`);
  return { scenario: cast(scenario, castings), strategies };
}
