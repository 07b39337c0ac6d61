// Which functions can be tried out without leaving a trace. Those that they call are checked later.
import type { AnyNode, CallExpression } from 'acorn';
import { isComparison } from './operators.js';
import { childrenOf, isFunction, unwrapped, type FunctionNode } from './syntax.js';

/** Ends the text of a pure function, and of no other. */
export const PURE_MARK = '/*pure*/}';

const HARMLESS = new Set<string>([
  'ArrayExpression',
  'AssignmentPattern',
  'BinaryExpression',
  'BlockStatement',
  'CallExpression',
  'ChainExpression',
  'ConditionalExpression',
  'Identifier',
  'IfStatement',
  'Literal',
  'LogicalExpression',
  'MemberExpression',
  'ObjectPattern',
  'ParenthesizedExpression',
  'Property',
  'ReturnStatement',
  'ThisExpression',
  'UnaryExpression',
  'VariableDeclaration',
  'VariableDeclarator',
]);

/** The function that a call runs, if naming it apart from its `this` is safe. */
export function calledBy(
  { callee, optional }: CallExpression,
  free: Set<AnyNode>,
): AnyNode | undefined {
  if (optional) return undefined;
  if (callee.type === 'Identifier') return callee;
  if (callee.type !== 'MemberExpression' || callee.computed || callee.optional) return undefined;
  const { object } = callee;
  const isMath = object.type === 'Identifier' && object.name === 'Math' && free.has(object);
  return isMath ? callee : undefined;
}

export function isPure(node: FunctionNode, free: Set<AnyNode>): boolean {
  function isHarmless(part: AnyNode): boolean {
    if (isFunction(part) || !HARMLESS.has(part.type)) return false;
    if (part.type === 'UnaryExpression' && part.operator === 'delete') return false;
    if (part.type === 'CallExpression' && !calledBy(part, free)) return false;
    return childrenOf(part).every(isHarmless);
  }
  return !node.async && !node.generator && childrenOf(node).every(isHarmless);
}

function comparisonsIn(node: AnyNode): AnyNode[] {
  const inner = unwrapped(node);
  return inner.type === 'LogicalExpression'
    ? [inner.left, inner.right].flatMap(comparisonsIn)
    : [inner];
}

/** As in `a > b || (a === b && …)`, which needs no path of its own for the tie. */
export function breaksTies(node: AnyNode): boolean {
  const parts = comparisonsIn(node);
  const operators = parts.map((part) => ('operator' in part ? part.operator : ''));
  return parts.every(isComparison) && operators.includes('===') && /^[<>]$/.test(operators[0]!);
}
