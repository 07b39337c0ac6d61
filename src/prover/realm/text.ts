// Copies a module's text around its rewritten parts, so that every line keeps its number.
import type { AnyNode } from 'acorn';
import { Undecided } from '../undecided.js';
import { refusalOf } from './refusals.js';
import { childrenOf, lineOf } from './syntax.js';

export interface Parsed {
  readonly source: string;
  /** Where the parser supplied one. */
  readonly semicolons: Set<number>;
  readonly isSloppy: boolean;
}

export abstract class Copier {
  protected readonly ancestors: AnyNode[] = [];

  constructor(protected readonly parsed: Parsed) {}

  emit(node: AnyNode): string {
    const why = refusalOf(node, this.ancestors, this.parsed.isSloppy);
    if (why) throw new Undecided({ why, line: lineOf(node) });
    this.ancestors.push(node);
    const text = this.rewrite(node);
    this.ancestors.pop();
    // Rewritten lines may start or end otherwise, so the ends of statements are spelt out.
    const isStatement = /(Statement|Declaration|Definition)$/.test(node.type);
    return isStatement && this.parsed.semicolons.delete(node.end) ? `${text};` : text;
  }

  protected abstract rewrite(node: AnyNode): string;

  /** The node's own text from `start` on, with `special` or else `emit` for each child. */
  protected copy(
    node: AnyNode,
    special?: (child: AnyNode) => string | false,
    start = node.start,
  ): string {
    const { source } = this.parsed;
    let text = '';
    for (const child of childrenOf(node)) {
      if (child.start < start) continue;
      text += source.slice(start, child.start) + (special?.(child) || this.emit(child));
      start = child.end;
    }
    return text + source.slice(start, node.end);
  }

  /** The line breaks of a stretch that is left out. */
  protected lines(from: number, to: number): string {
    return this.parsed.source.slice(from, to).replace(/[^\n]/g, '');
  }

  protected rightOf({ left, right }: { left: AnyNode; right: AnyNode }): string {
    return this.lines(left.end, right.start) + this.emit(right);
  }
}
