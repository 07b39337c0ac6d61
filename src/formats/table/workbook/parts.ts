// The XML inside an .xlsx file.
import { strFromU8, unzipSync } from 'fflate';
import { Parser } from 'saxen';
import type { Source } from '../../source.js';

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Gives the text of a part by its path. */
export function unpack(bytes: Uint8Array, source: Source): (path: string) => string | undefined {
  const isNeeded = (name: string): boolean =>
    /^xl\/(_rels\/|worksheets\/)?[^/]+\.xml(\.rels)?$/.test(name);
  let size = 0;
  // The first pass inflates nothing, and the second no part beyond the size that it states.
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (isNeeded(name)) size += originalSize;
      return false;
    },
  });
  source.checkLimit('bytes in an unpacked workbook', size);
  const parts = unzipSync(bytes, { filter: ({ name }) => isNeeded(name) });
  return (path) => parts[path] && strFromU8(parts[path]);
}

export interface Visitor {
  open?(tag: string, attributes: () => Attributes): void;
  /** `text` is all that `v` and `t` elements held since the last `c` or `si` began. */
  close?(tag: string, text: string): void;
}

/** Tags come without their namespaces. */
export function visit(xml: string | undefined, visitor: Visitor): void {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let [text, depth, isText, isPhonetic] = ['', 0, false, false];
  new Parser()
    .on('openTag', (name, written, decode) => {
      const tag = local(name);
      depth++;
      if (tag === 'c' || tag === 'si') text = '';
      isPhonetic ||= tag === 'rPh';
      isText = (tag === 'v' || tag === 't') && !isPhonetic;
      visitor.open?.(tag, () => {
        const attributes = written();
        for (const key in attributes) attributes[local(key)] = decode(attributes[key]!);
        return attributes;
      });
    })
    .on('text', (piece, decode) => (text += isText ? decode(piece) : ''))
    .on('cdata', (piece) => (text += isText ? piece : ''))
    .on('closeTag', (name) => {
      depth--;
      isText = false;
      isPhonetic &&= local(name) !== 'rPh';
      visitor.close?.(local(name), text);
    })
    .parse(xml ?? '<none/>');
  if (depth > 0) throw new Error('a part of it is cut short');
}

/** Those with this tag, and only after the tag `after` if that is given. */
export function elements(xml: string | undefined, tag: string, after?: string): Attributes[] {
  const found: Attributes[] = [];
  let isReached = after === undefined;
  visit(xml, {
    open(each, attributes) {
      isReached ||= each === after;
      if (isReached && each === tag) found.push(attributes());
    },
  });
  return found;
}

export function isOn(attribute?: string): boolean {
  return attribute === '1' || attribute === 'true';
}
