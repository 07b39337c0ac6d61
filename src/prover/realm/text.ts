// Copies the compiled text around its rewritten parts, and marks where each part came from.
import type { AnyNode } from 'acorn';
import { refusalOf } from './refusals.js';
import { childrenOf, markOf } from './syntax.js';

/** It makes the function around it one that gives up when it is called. */
export class Unfollowed extends Error {
  constructor(
    why: string,
    readonly node: AnyNode,
  ) {
    super(why);
  }
}

const MARKED = /(Statement|Declaration|Expression|Identifier|TemplateLiteral)$/;
const UNMARKED = new Set(['BlockStatement', 'PrivateIdentifier']);

export abstract class Copier {
  protected readonly ancestors: AnyNode[] = [];

  constructor(protected readonly source: string) {}

  emit(node: AnyNode): string {
    const why = refusalOf(node, this.ancestors);
    if (why) throw new Unfollowed(why, node);
    const mark = MARKED.test(node.type) && !UNMARKED.has(node.type) ? markOf(node) : '';
    this.ancestors.push(node);
    try {
      return mark + this.rewrite(node);
    } finally {
      this.ancestors.pop();
    }
  }

  protected abstract rewrite(node: AnyNode): string;

  /** The node's own text from `start` on, with `special` or else `emit` for each child. */
  protected copy(
    node: AnyNode,
    special?: (child: AnyNode) => string | false,
    start = node.start,
  ): string {
    let text = '';
    for (const child of childrenOf(node)) {
      if (child.start < start) continue;
      text += this.source.slice(start, child.start) + (special?.(child) || this.emit(child));
      start = child.end;
    }
    return text + this.source.slice(start, node.end);
  }
}
