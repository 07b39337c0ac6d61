/** JSON has no infinity, and `JSON.stringify` would write null for it. */
export function toJson(document: unknown, indent?: number): string {
  return JSON.stringify(
    document,
    (_key, value: unknown) => (value === Infinity || value === -Infinity ? String(value) : value),
    indent,
  );
}

function hasJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === 'object' && value !== null && 'toJSON' in value;
}

// Below this depth, a value is about as large as one bidder.
const STREAMED_DEPTH = 4;

/** `toJson(value, 2)` in pieces, since it may be longer than any string. A list may be an iterator. */
export function* jsonPieces(value: unknown, depth = 0): Generator<string> {
  const margin = `\n${'  '.repeat(depth)}`;
  if (typeof value !== 'object' || !value || depth === STREAMED_DEPTH) {
    yield toJson(value ?? null, 2).replaceAll('\n', margin);
    return;
  }
  const isList = Symbol.iterator in value;
  let count = 0;
  yield isList ? '[' : '{';
  for (const item of isList ? (value as Iterable<unknown>) : Object.entries(value)) {
    const [key, given] = isList ? [undefined, item] : (item as [string, unknown]);
    const member = hasJson(given) ? given.toJSON() : given;
    if (!isList && member === undefined) continue;
    yield `${count++ > 0 ? ',' : ''}${margin}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
    yield* jsonPieces(member, depth + 1);
  }
  yield `${count > 0 ? margin : ''}${isList ? ']' : '}'}`;
}
