import { findStrategy, strategyNames } from '../../agents/registry.js';
import type { StrategyChoice } from '../../market/scenario/scenario.js';
import { unknownName, type KeyPath } from '../../market/validation/errors.js';
import { DECIMAL, mustBe, name, problemIn, section } from '../../market/validation/fields.js';
import type { Complain } from '../../market/validation/named-bids.js';

/** Names a rule or a strategy of the user's own. */
export const external = section({ external: name });

/** Reads a bare name, `{name, …parameters}` or `{external, …parameters}`, and fills in the defaults. */
export function readStrategy(written: unknown, path: KeyPath, complain: Complain): StrategyChoice {
  const entry = typeof written === 'string' ? { name: written } : written;
  if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) {
    complain({ path, reason: `strategy ${mustBe('a name or a mapping')({ input: written })}` });
  }
  if ('external' in entry) {
    const { external: named, ...parameters } = entry;
    const parsed = external.safeParse({ external: named });
    if (!parsed.success) complain(problemIn(parsed.error.issues, path));
    return Object.keys(parameters).length > 0 ? { ...parsed.data, parameters } : parsed.data;
  }
  const { name: given, ...parameters } = entry as Record<string, unknown>;
  if (typeof given !== 'string') {
    complain({ path, reason: `a strategy’s name ${mustBe('text')({ input: given })}` });
  }
  const strategy =
    findStrategy(given) ??
    complain({ path: [...path, 'name'], reason: unknownName('strategy', given, strategyNames) });
  const parsed = strategy.parameters.safeParse(parameters);
  if (!parsed.success) complain(problemIn(parsed.error.issues, path));
  return { name: given, parameters: parsed.data };
}

export function writeStrategy(choice: StrategyChoice): unknown {
  if ('external' in choice) return { external: choice.external, ...choice.parameters };
  const { name: given, parameters } = choice;
  return Object.keys(parameters).length === 0 ? given : { name: given, ...parameters };
}

/** A user's code has no schema to say which of its parameters are numbers. */
export function parameterValue(text: string): number | string | boolean {
  if (DECIMAL.test(text)) return Number(text);
  return text === 'true' || text === 'false' ? text === 'true' : text;
}
