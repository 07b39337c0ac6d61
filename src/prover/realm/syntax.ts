import type { AnyNode } from 'acorn';

/** The one name through which rewritten code reaches the prover. */
export const HOOKS = '$bluffbox';

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export type KeyedNode = Extract<AnyNode, { key: unknown; computed: boolean }>;

export const isFunction = (node: AnyNode): node is FunctionNode => 'params' in node;

export function isStrictBody(body: AnyNode): boolean {
  const statements = body.type === 'Program' || body.type === 'BlockStatement' ? body.body : [];
  const prologue = statements.findIndex((each) => !('directive' in each));
  return statements
    .slice(0, prologue < 0 ? undefined : prologue)
    .some((each) => 'directive' in each && each.directive === 'use strict');
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value;
}

/** In the order of the text. A shorthand property's key and value count once. */
export function childrenOf(node: AnyNode): AnyNode[] {
  if (node.type === 'Property' && node.shorthand) return [node.value];
  const children: AnyNode[] = [];
  for (const part of Object.values(node) as unknown[]) {
    if (isNode(part)) children.push(part);
    else if (Array.isArray(part)) for (const item of part) if (isNode(item)) children.push(item);
  }
  return children.sort((a, b) => a.start - b.start);
}

export function unwrapped(node: AnyNode): AnyNode {
  return node.type === 'ParenthesizedExpression' ? unwrapped(node.expression) : node;
}

/** Whether the code inside these nodes is outside strict mode. */
export function isSloppy(ancestors: readonly AnyNode[]): boolean {
  return !ancestors.some(
    (node) =>
      node.type.startsWith('Class') ||
      (node.type === 'Program' ? isStrictBody(node) : isFunction(node) && isStrictBody(node.body)),
  );
}

export const positionOf = ({ loc }: AnyNode): string => `${loc!.start.line}:${loc!.start.column}`;

/** Opens a comment that says where in the compiled code the text after it came from. */
export const MARK = '/*@';

export const markOf = (node: AnyNode): string => `${MARK}${positionOf(node)}*/`;
