// Traces an error to a user's code: by its stack, or by the call that set it in motion.
import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { InputError, type Place } from '../market/validation/errors.js';

/** From a line and column of compiled code to a place in the user's own files, if it has one. */
type Locate = (line: number, column: number) => Place | undefined;

const programs: Locate[] = [];
// Timers and promises inherit it from the call that made them.
const owners = new AsyncLocalStorage<{ readonly name: string | undefined }>();

/** Returns the file name to compile the code under, by which its frames are then known. */
export function noteProgram(entry: string, locate: Locate): string {
  return `${entry}#compiled-${programs.push(locate) - 1}`;
}

/** `name` is such as `the rule "mine"`. With none, the present owner stays, and is put back after. */
export function onBehalfOf<T>(name: string | undefined, work: () => T): T {
  return owners.run({ name: name ?? owners.getStore()?.name }, work);
}

/** Anything may be thrown, even an object that throws when it is looked at. */
function textAt(thrown: unknown, key: 'message' | 'stack'): string | undefined {
  try {
    const text = (thrown as Record<string, unknown>)[key];
    return typeof text === 'string' ? text : undefined;
  } catch {
    return undefined;
  }
}

export function described(value: unknown): string {
  const options = { depth: 1, maxArrayLength: 8, maxStringLength: 60, breakLength: Infinity };
  try {
    return inspect(value, options).slice(0, 160);
  } catch {
    return 'something that cannot be shown';
  }
}

export function thrownText(thrown: unknown): string {
  return typeof thrown === 'string' ? thrown : (textAt(thrown, 'message') ?? described(thrown));
}

export function placeOf(thrown: unknown): Place | undefined {
  const frames = (textAt(thrown, 'stack') ?? '').matchAll(/#compiled-(\d+):(\d+):(\d+)/g);
  for (const [, program, line, column] of frames) {
    const place = programs[Number(program)]?.(Number(line), Number(column) - 1);
    if (place) return place;
  }
  return undefined;
}

export function messageWithPlace(thrown: unknown): string {
  const place = placeOf(thrown);
  return thrownText(thrown) + (place ? ` (${place.file}:${place.line})` : '');
}

/** For what a timer or promise throws. If a user's code left that behind, the fault is hers. */
export function strayError(thrown: unknown): InputError | undefined {
  const place = placeOf(thrown);
  const owner = owners.getStore()?.name ?? (place && 'it');
  if (owner === undefined) return undefined;
  return new InputError(`${owner} failed outside any call: ${thrownText(thrown)}`, place);
}
