import {
  CST,
  Lexer,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Node,
  type Pair,
  type Scalar,
} from 'yaml';
import { InputError, quoted, type KeyPath, type Place } from '../../market/validation/errors.js';
import { RESERVED_KEY } from '../../market/validation/named-bids.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Source } from '../source.js';
import type { Document } from './document.js';

const OPENERS = new Set(['flow-seq-start', 'flow-map-start']);
const CLOSERS = new Set(['flow-seq-end', 'flow-map-end']);
const BLOCK_OPENERS = new Set(['seq-item-ind', 'explicit-key-ind']);

/** The parser recurses, so brackets and `- - -` are counted before it starts. */
function checkNesting(source: Source): void {
  let [brackets, dashes, line] = [0, 0, 1];
  for (const token of new Lexer().lex(source.text)) {
    const type = CST.tokenType(token) ?? '';
    if (type === 'newline') [dashes, line] = [0, line + 1];
    else if (OPENERS.has(type)) brackets++;
    else if (CLOSERS.has(type)) brackets--;
    else if (BLOCK_OPENERS.has(type)) dashes++;
    source.checkLimit('levels of nesting', brackets + dashes, line);
  }
}

/** A number keeps its spelling if printing would change it, since `007` may be a name. */
function scalarValue({ value, source }: Scalar): unknown {
  return typeof value === 'number' && source && String(value) !== source ? source : value;
}

function keyOf({ key }: Pair): string | undefined {
  return isScalar(key) ? String(scalarValue(key)) : undefined;
}

/** Plain values, with every alias expanded and counted. */
function expand(root: unknown, source: Source): unknown {
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;
  let repeated = 0;

  const placeOf = (node: unknown): Place =>
    source.placeOfOffset((isNode(node) && node.range?.[0]) || 0);

  function fail(reason: string, node: unknown): never {
    throw new InputError(reason, placeOf(node));
  }

  function mapping(pairs: readonly Pair[], depth: number): Record<string, unknown> {
    const own = new Map<string, unknown>();
    for (const pair of pairs) {
      const key = keyOf(pair) ?? fail('a key must be plain text', pair.key);
      if (key === RESERVED_KEY) fail(`${quoted(key)} cannot be a key`, pair.key);
      if (own.has(key)) fail(`the key ${quoted(key)} is given twice`, pair.key);
      own.set(key, valueOf(pair.value, depth + 1));
    }
    const merged = [own.get('<<') ?? []].flat().reverse() as object[];
    own.delete('<<');
    return Object.assign({}, ...merged, Object.fromEntries(own)) as Record<string, unknown>;
  }

  function valueOf(node: unknown, depth: number): unknown {
    if (!isNode(node)) return null;
    if (depth > LIMITS['levels of nesting']) checkLimit('levels of nesting', depth, placeOf(node));
    if (isAlias(node)) {
      const anchor =
        anchors.get(node.source) ?? fail(`no anchor ${quoted(node.source)} is complete here`, node);
      size += anchor.size;
      const limit = 'values repeated through YAML aliases';
      if ((repeated += anchor.size) > LIMITS[limit]) checkLimit(limit, repeated, placeOf(node));
      return anchor.value;
    }
    const sizeBefore = size++;
    let value: unknown;
    if (isMap(node)) value = mapping(node.items, depth);
    else if (isSeq(node)) value = node.items.map((item) => valueOf(item, depth + 1));
    else value = scalarValue(node);
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore });
    return value;
  }

  return valueOf(root, 0);
}

function offsetOf(root: unknown, path: KeyPath): number {
  let node = root;
  let marker = root;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find((item) => keyOf(item) === String(part)) : undefined;
    node = pair ? pair.value : isSeq(node) ? node.items[Number(part)] : undefined;
    marker = pair?.key ?? node ?? marker;
  }
  return (marker as Node | null)?.range?.[0] ?? 0;
}

export function parseYaml(source: Source): Document {
  checkLimit('bytes of YAML', source.text.length, source.at(), '; JSON may be larger');
  checkNesting(source);
  // Its own check for repeated keys is quadratic; `expand` has one that is not.
  const { errors, contents } = parseDocument(source.text, {
    uniqueKeys: false,
    prettyErrors: false,
  });
  const [error] = errors;
  if (error) {
    const place = source.placeOfOffset(error.pos[0]);
    if (error.code === 'RESOURCE_EXHAUSTION') checkLimit('levels of nesting', Infinity, place);
    const why = error.code === 'MULTIPLE_DOCS' ? 'a file holds one scenario' : error.message;
    throw new InputError(`this is not valid YAML: ${why}`, place);
  }
  return {
    value: expand(contents, source),
    placeOf: (path) => source.placeOfOffset(offsetOf(contents, path)),
    keysOf(key) {
      const node = isMap(contents) ? contents.get(key, true) : undefined;
      return isMap(node) ? node.items.flatMap((pair) => keyOf(pair) ?? []) : [];
    },
  };
}
