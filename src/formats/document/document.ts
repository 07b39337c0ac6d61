import {
  InputError,
  type KeyPath,
  type Place,
  type Problem,
} from '../../market/validation/errors.js';

/** A parsed YAML or JSON text that still knows where each value stood. */
export interface Document {
  readonly value: unknown;
  /** The place of the value at `path`, or of its nearest ancestor if it is missing. */
  placeOf(path: KeyPath): Place;
  /** A top-level mapping's keys in file order. An object would move the numeric ones to the front. */
  keysOf(key: string): readonly string[];
}

export function complainOf(document: Document): (problem: Problem) => never {
  return ({ path, reason }) => {
    throw new InputError(reason, document.placeOf(path));
  };
}

/** A value that is already in memory, such as the scenario inside a log's first line. */
export function documentOf(value: unknown, place: Place): Document {
  return {
    value,
    placeOf: () => place,
    keysOf: (key) => Object.keys((value as Record<string, object>)[key] ?? {}),
  };
}
