// The parts of JavaScript that the prover does not follow.
import type { AnyNode, MemberExpression } from 'acorn';
import { HOOKS, childrenOf, isFunction, unwrapped, type KeyedNode } from './syntax.js';

/**
 * The first three lead to built-ins that have no model. With the next two, an object could hand an
 * unknown value to a conversion, which would drop it in silence; with `done`, to a loop.
 */
export const RESERVED_KEYS = [
  'constructor',
  'prototype',
  '__proto__',
  'valueOf',
  'toString',
  'done',
];

const isBoolean = (node?: AnyNode | null): boolean =>
  node?.type === 'Literal' && typeof node.value === 'boolean';

/** Parents under which a property is only read. */
const READERS = /^(Binary|Logical|Unary|Conditional)Expression$|^(If|While|Return)Statement$/;

/** May an object, class or pattern have this key, unchecked? */
export function isPlainKey(node: KeyedNode, parent: AnyNode): boolean {
  const { key, value } = node;
  if (node.computed) return false;
  const name = key.type === 'Literal' ? String(key.value) : 'name' in key ? key.name : '';
  const kind = node.type === 'Property' && node.method ? 'method' : 'kind' in node && node.kind;
  if (name === 'toString') return kind === 'method' && isFunction(value!) && !value.params.length;
  if (name === 'done') return parent.type === 'ObjectPattern' || isBoolean(value);
  return kind === 'constructor' || !RESERVED_KEYS.includes(name);
}

/** Is it `object.name`, with a name that needs no check? `ancestors` ends with the node itself. */
export function isFollowed(node: MemberExpression, ancestors: readonly AnyNode[] = []): boolean {
  const { property, computed } = node;
  if (computed || property.type !== 'Identifier') return !computed;
  if (!RESERVED_KEYS.includes(property.name)) return true;
  const [grandparent, parent] = ancestors.slice(-3);
  if (property.name === 'toString')
    return parent?.type === 'CallExpression' && parent.callee === node;
  if (property.name === 'done') {
    const isSet = parent?.type === 'AssignmentExpression' && parent.operator === '=';
    return isSet ? isBoolean(parent.right) : READERS.test(parent?.type ?? '');
  }
  // As in Array.prototype.slice.call(…), which never gets hold of the prototype itself.
  return (
    property.name === 'prototype' &&
    parent?.type === 'MemberExpression' &&
    parent.object === node &&
    grandparent?.type === 'MemberExpression' &&
    grandparent.object === parent
  );
}

const holdsFunction = (node: AnyNode): boolean =>
  isFunction(node) || node.type === 'ClassBody' || childrenOf(node).some(holdsFunction);

/** Why a module that holds this node cannot be run at all, if so. */
export function refusalOf(
  node: AnyNode,
  ancestors: readonly AnyNode[],
  isSloppy: boolean,
): string | undefined {
  if (node.type === 'Identifier' && node.name.startsWith(HOOKS)) {
    return `the name ${node.name} is the prover's own; choose another`;
  }
  if (['WithStatement', 'MetaProperty', 'ImportExpression'].includes(node.type)) {
    return '`with`, `new.target`, `import.meta` and `import()` are not followed; do without';
  }
  if (node.type === 'AssignmentExpression' && node.operator !== '=') {
    const target = unwrapped(node.left);
    const isPrivate = 'property' in target && target.property.type === 'PrivateIdentifier';
    const isSuper = 'object' in target && target.object.type === 'Super';
    if (isSuper || (isPrivate && /^[|&]{2}/.test(node.operator))) {
      return `${node.operator} is not followed on this kind of field; write it out`;
    }
  }
  if (isFunction(node) && node.generator && node.params.some(holdsFunction)) {
    return "a function among a generator's parameters is not followed; move it into the body";
  }
  // The prover runs all code in strict mode, where these two mean something else.
  const [outer, parent] = [ancestors.at(-2), ancestors.at(-1)];
  const isAtTop = parent?.type === 'Program' || (outer !== undefined && isFunction(outer));
  const differs =
    (node.type === 'FunctionDeclaration' && !isAtTop) ||
    (node.type === 'Identifier' && node.name === 'arguments');
  if (!isSloppy || !differs) return undefined;
  return "this line means something else in strict mode; start the file with 'use strict'";
}
