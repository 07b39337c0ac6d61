import { InputError, unknownName } from '../market/validation/errors.js';
import { bestResponse } from './strategies/best-response.js';
import { cartel } from './strategies/cartel.js';
import { decoy } from './strategies/decoy.js';
import { falseName } from './strategies/false-name.js';
import { hideSets } from './strategies/hide-sets.js';
import { learner } from './strategies/learner.js';
import { overbid } from './strategies/overbid.js';
import { padSets } from './strategies/pad-sets.js';
import { planner } from './strategies/planner.js';
import { prober } from './strategies/prober.js';
import { scout } from './strategies/scout.js';
import { scripted } from './strategies/scripted.js';
import { sleeper } from './strategies/sleeper.js';
import { truthful } from './strategies/truthful.js';
import { underbid } from './strategies/underbid.js';
import type { Strategy } from './strategy.js';

export const strategies: readonly Strategy[] = [
  truthful,
  hideSets,
  underbid,
  overbid,
  padSets,
  decoy,
  scripted,
  prober,
  bestResponse,
  learner,
  scout,
  sleeper,
  planner,
  cartel,
  falseName,
];

export const strategyNames: readonly string[] = strategies.map(({ name }) => name);

export function findStrategy(name: string): Strategy | undefined {
  return strategies.find((strategy) => strategy.name === name);
}

export function strategyNamed(name: string): Strategy {
  const strategy = findStrategy(name);
  if (!strategy) throw new InputError(unknownName('strategy', name, strategyNames));
  return strategy;
}
