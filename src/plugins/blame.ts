// Finds a user's own file in an error's stack.
import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf, type Place } from '../market/input/errors.js';

/** From each way that a stack may name a module to the way that the user did. */
const modules = new Map<string, string>();

export function noteModule(file: string): void {
  const path = realpathSync(file);
  modules.set(path, file).set(pathToFileURL(path).href, file);
}

export function placeOf(error: unknown): Place | undefined {
  const stack = typeof error === 'object' && error && 'stack' in error ? String(error.stack) : '';
  for (const frame of stack.split('\n')) {
    for (const [path, file] of modules) {
      const line = parseInt(frame.split(`${path}:`)[1] ?? '');
      if (line > 0) return { file, line };
    }
  }
  return undefined;
}

export function messageWithPlace(error: unknown): string {
  const place = placeOf(error);
  return messageOf(error) + (place ? ` (${place.file}:${place.line})` : '');
}

/** An error from a timer or promise that a user's module left behind is hers, not ours. */
export function strayError(error: unknown): InputError | undefined {
  const place = placeOf(error);
  return place && new InputError(`it threw an error outside any call: ${messageOf(error)}`, place);
}
