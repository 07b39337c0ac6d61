import { printParseErrorCode, visit, type JSONPath, type JSONVisitor } from 'jsonc-parser';
import { InputError, quoted, type KeyPath } from '../../market/validation/errors.js';
import { RESERVED_KEY } from '../../market/validation/named-bids.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Source } from '../source.js';
import type { Document } from './document.js';

/** Finds what `JSON.parse` does not locate or even notice, and the order of top-level mappings. */
function inspect(source: Source): Map<string, string[]> {
  const open: Set<string>[] = [];
  const keyOrder = new Map<string, string[]>();
  let topKey = '';

  function fail(reason: string, offset: number): never {
    throw new InputError(reason, source.placeOfOffset(offset));
  }

  function begin(offset: number): void {
    if (open.push(new Set()) <= LIMITS['levels of nesting']) return;
    checkLimit('levels of nesting', open.length, source.placeOfOffset(offset));
  }

  visit(
    source.text,
    {
      onArrayBegin: begin,
      onObjectBegin: begin,
      onArrayEnd: () => void open.pop(),
      onObjectEnd() {
        const keys = open.pop()!;
        if (open.length === 1) keyOrder.set(topKey, [...keys]);
      },
      onObjectProperty(key, offset) {
        if (key === RESERVED_KEY) fail(`${quoted(key)} cannot be a key`, offset);
        if (open.at(-1)!.has(key)) fail(`the key ${quoted(key)} is given twice`, offset);
        open.at(-1)!.add(key);
        if (open.length === 1) topKey = key;
      },
      onLiteralValue(value, offset, length) {
        if (value === 0 && /^[^e]*[1-9]/i.test(source.text.slice(offset, offset + length))) {
          fail('this number is too small to tell from 0', offset);
        }
      },
      onError(code, offset) {
        const words = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        fail(`this is not valid JSON: ${words.toLowerCase()}`, offset);
      },
    },
    { disallowComments: true },
  );
  return keyOrder;
}

function offsetOf(text: string, path: KeyPath): number {
  let best = { depth: 0, offset: 0 };

  /** Says whether the value at `here` lies on the way to `path`. */
  function consider(offset: number, here: JSONPath): boolean {
    const leadsThere = here.every((part, at) => part === path[at]);
    if (leadsThere && here.length > best.depth) best = { depth: here.length, offset };
    return leadsThere;
  }

  const begin: JSONVisitor['onArrayBegin'] = (at, _size, _row, _col, here) => consider(at, here());
  visit(text, {
    onArrayBegin: begin,
    onObjectBegin: begin,
    // Without these, the visitor never resumes after a value that it skipped.
    onArrayEnd: () => {},
    onObjectEnd: () => {},
    onObjectProperty: (key, at, _size, _row, _col, here) => consider(at, [...here(), key]),
    onLiteralValue: (_value, at, _size, _row, _col, here) => consider(at, here()),
  });
  return best.offset;
}

export function parseJson(source: Source): Document {
  source.checkCount('values in JSON', /,/g);
  const keyOrder = inspect(source);
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch {
    source.fail('this is not valid JSON');
  }
  return {
    value,
    placeOf: (path) => source.placeOfOffset(offsetOf(source.text, path)),
    keysOf: (key) => keyOrder.get(key) ?? [],
  };
}
