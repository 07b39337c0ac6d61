import type { AnyNode } from 'acorn';

/** The one name through which rewritten code reaches the prover. */
export const HOOKS = '$bluffbox';

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export type KeyedNode = Extract<AnyNode, { key: unknown; computed: boolean }>;

export const isFunction = (node: AnyNode): node is FunctionNode => 'params' in node;

export function isAsyncMethod(node: KeyedNode): boolean {
  const isMethod = node.type === 'MethodDefinition' || (node.type === 'Property' && node.method);
  return isMethod && isFunction(node.value) && node.value.async;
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

export const lineOf = (node: AnyNode): number => node.loc!.start.line;
