// What a user's rule carries from round to round.
import { described } from './blame.js';
import { ContractBreach } from './fault.js';

const DEEPEST = 100;

function copyOfJson(value: unknown, depth: number): unknown {
  const type = typeof value;
  if (value === null || type === 'string' || type === 'boolean' || Number.isFinite(value))
    return value;
  if (depth > DEEPEST)
    throw new ContractBreach(
      `remembered something that holds itself, or is over ${DEEPEST} levels deep`,
    );
  if (Array.isArray(value)) return Array.from(value, (item) => copyOfJson(item, depth + 1));
  const prototype: unknown = type === 'object' ? Object.getPrototypeOf(value) : undefined;
  if (prototype !== null && prototype !== Object.prototype) {
    if (value instanceof Promise) value.catch(() => {});
    throw new ContractBreach(
      `remembered ${described(value)}, which is not JSON data: lists, plain objects, text, finite numbers, booleans and null`,
    );
  }
  return Object.fromEntries(
    Object.entries(value as object).flatMap(([key, part]) =>
      part === undefined ? [] : [[key, copyOfJson(part, depth + 1)]],
    ),
  );
}

/** A copy, which the rule cannot change later. A memory of undefined is as in the first round. */
export function checkedMemory(memory: unknown): unknown {
  return memory === undefined ? undefined : copyOfJson(memory, 0);
}
