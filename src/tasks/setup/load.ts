import { existsSync } from 'node:fs';
import { z } from 'zod';
import { bundledNames, bundledPath } from '../../formats/bundled.js';
import { readSupply } from '../../formats/csv/supply.js';
import { readMarket } from '../../formats/market.js';
import { checkConsistency } from '../../formats/scenario/consistency.js';
import { STANDARD_INPUT, readSource, type Source, type Warn } from '../../formats/source.js';
import { InputError, unknownName } from '../../market/input/errors.js';
import { DEFAULT_VERIFIER, type Rules, type Scenario } from '../../market/scenario/scenario.js';
import {
  GAME,
  MAX_BIDS,
  NOTION,
  PLAY,
  READING,
  VERIFIER,
  checkOptions,
  given,
  type OptionsOf,
} from './settings.js';

export const OVERRIDES = { ...GAME, ...NOTION, ...VERIFIER };
const LOADING = { ...OVERRIDES, ...READING, ...PLAY, ...MAX_BIDS };

/** Settings that take the place of a file's, as the flags of the same names do. */
export type RuleOverrides = OptionsOf<typeof OVERRIDES>;

export interface LoadOptions extends OptionsOf<typeof LOADING> {
  readonly onWarning?: Warn;
}

export function checkLoadOptions(options: LoadOptions): void {
  checkOptions(options, LOADING, { onWarning: z.unknown() });
}

export function withOverrides<T extends Rules>(rules: T, overrides: RuleOverrides): T {
  const { verifier: mode, ...penalty } = given(VERIFIER, overrides);
  const verifier = { ...(mode ? { ...DEFAULT_VERIFIER, mode } : rules.verifier), ...penalty };
  return { ...rules, ...given({ ...GAME, ...NOTION }, overrides), verifier };
}

/** A file comes before a bundled scenario of the same name. */
export function resolveMarket(pathOrName: string): string {
  if (pathOrName === STANDARD_INPUT || existsSync(pathOrName)) return pathOrName;
  const bundled = bundledPath(pathOrName);
  if (bundled || !/^(paper\/)?[\w-]+$/.test(pathOrName)) return bundled ?? pathOrName;
  const hint = unknownName('bundled scenario', pathOrName, bundledNames());
  throw new InputError(`no such file, and ${hint}`, { file: pathOrName });
}

async function withSupply(
  scenario: Scenario,
  { supply, onWarning }: LoadOptions,
  file: string,
): Promise<Scenario> {
  if (supply === undefined) return scenario;
  if (typeof supply === 'number') {
    const generator = scenario.generator && { ...scenario.generator, supply };
    return { ...scenario, generator, supply: scenario.supply.map(() => supply) };
  }
  if (scenario.generator?.fresh) {
    throw new InputError('a fresh market each round takes one supply for all goods, not a table', {
      file,
    });
  }
  return { ...scenario, supply: readSupply(await readSource(supply, onWarning), scenario) };
}

export async function scenarioFrom(source: Source, options: LoadOptions): Promise<Scenario> {
  const file = readMarket(source, options);
  const written = await withSupply(file.scenario, options, source.file);
  const { maxBids, rounds = written.rounds, scores = written.scores } = options;
  const statedFacts =
    maxBids === undefined ? written.statedFacts : { ...written.statedFacts, maxBids };
  const scenario = withOverrides({ ...written, statedFacts, rounds, scores }, options);
  checkConsistency(scenario, ({ path, reason }) => {
    throw new InputError(reason, file.placeOf(path));
  });
  return scenario;
}

/** Reads a market in any format from a path, a bundled scenario's name, or `-` for standard input. */
export async function loadScenario(
  pathOrName: string,
  options: LoadOptions = {},
): Promise<Scenario> {
  return scenarioFrom(await readSource(resolveMarket(pathOrName), options.onWarning), options);
}
