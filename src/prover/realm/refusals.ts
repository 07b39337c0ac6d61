// The parts of JavaScript that the prover does not follow.
import type { AnyNode, MemberExpression } from 'acorn';
import { HOOKS, childrenOf, isFunction, isSloppy, unwrapped, type KeyedNode } from './syntax.js';

/**
 * Keys that the hooks must see. The first three lead to built-ins. With the next two, an object could
 * hand an unknown value to a conversion, which would drop it in silence; with `done`, to a loop. A
 * loop ignores what `return` throws, and a pattern takes any object from `exec` for a match.
 */
export const RESERVED_KEYS = [
  'constructor',
  'prototype',
  '__proto__',
  'valueOf',
  'toString',
  'done',
  'return',
  'exec',
];

const isBoolean = (node?: AnyNode | null): boolean =>
  node?.type === 'Literal' && typeof node.value === 'boolean';

/** Is the node's value only read, and not called as a method? */
export function isRead(node: AnyNode, parent: AnyNode | undefined): boolean {
  switch (parent?.type) {
    case 'UnaryExpression':
      return parent.operator !== 'delete';
    case 'AssignmentExpression':
      return parent.right === node;
    case 'CallExpression':
      return parent.callee !== node;
    default:
      return /^(Binary|Logical|Conditional|Member|New|Array)Expression$|^(If|While|Return)Statement$|^VariableDeclarator$/.test(
        parent?.type ?? '',
      );
  }
}

export const isAssigned = (node: AnyNode, parent: AnyNode | undefined): boolean =>
  parent?.type === 'AssignmentExpression' && parent.operator === '=' && parent.left === node;

/** The name in `object.name`. */
export const memberName = ({ computed, property }: MemberExpression): string | undefined =>
  !computed && property.type === 'Identifier' ? property.name : undefined;

export function keyName({ computed, key }: KeyedNode): string | undefined {
  if (computed) return undefined;
  return key.type === 'Literal' ? String(key.value) : 'name' in key ? key.name : '';
}

/** May an object, class or pattern have this key, unchecked? */
export function isPlainKey(node: KeyedNode, parent: AnyNode): boolean {
  const { value } = node;
  const name = keyName(node);
  if (name === undefined) return false;
  const kind = node.type === 'Property' && node.method ? 'method' : 'kind' in node && node.kind;
  if (name === 'toString') return kind === 'method' && isFunction(value!) && !value.params.length;
  if (name === 'done') return parent.type === 'ObjectPattern' || isBoolean(value);
  if (name === 'constructor') return parent.type !== 'ObjectPattern' && kind !== 'get';
  return !RESERVED_KEYS.includes(name);
}

/** Is it `object.name`, with a name that needs no check? `ancestors` ends with the node itself. */
export function isFollowed(node: MemberExpression, ancestors: readonly AnyNode[] = []): boolean {
  const name = memberName(node);
  if (name === undefined) return !node.computed;
  const [grandparent, parent] = [ancestors.at(-3), ancestors.at(-2)];
  switch (name) {
    case 'toString':
    case 'exec':
      return parent?.type === 'CallExpression' && parent.callee === node;
    case 'constructor':
      return isAssigned(node, parent);
    case 'done':
      return (
        isRead(node, parent) ||
        (isAssigned(node, parent) && 'right' in parent! && isBoolean(parent.right))
      );
    // As in Array.prototype.slice.call(…), which never gets hold of the prototype itself.
    case 'prototype':
      return (
        parent?.type === 'MemberExpression' &&
        parent.object === node &&
        grandparent?.type === 'MemberExpression' &&
        grandparent.object === parent
      );
    default:
      return !RESERVED_KEYS.includes(name);
  }
}

const holds = (node: AnyNode, test: (part: AnyNode) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => holds(child, test));

/** Outside strict mode, `arguments` and the parameters change together. */
function mayShowAliasing(node: AnyNode, ancestors: readonly AnyNode[]): boolean {
  const owner = ancestors.filter(isFunction).findLast(({ type }) => !type.startsWith('Arrow'));
  const parent = ancestors.at(-1)!;
  const names = owner?.params.flatMap((each) => (each.type === 'Identifier' ? each.name : []));
  if (!owner || names!.length === 0) return false;
  const isMember = parent.type === 'MemberExpression' && parent.object === node;
  if (isMember && memberName(parent) === 'length') return false;
  const callee = parent.type === 'CallExpression' && parent.arguments[1] === node && parent.callee;
  const isCopied = isMember
    ? isRead(parent, ancestors.at(-2))
    : callee && callee.type === 'MemberExpression' && memberName(callee) === 'apply';
  const isParameter = (part: AnyNode): boolean =>
    part.type === 'Identifier' && names!.includes(part.name);
  return !isCopied || holds(owner.body, (part) => targetsOf(part).some(isParameter));
}

function targetsOf(node: AnyNode): AnyNode[] {
  const all = (part: AnyNode): AnyNode[] =>
    part.type === 'MemberExpression' ? [] : [part, ...childrenOf(part).flatMap(all)];
  if (node.type === 'UpdateExpression') return all(node.argument);
  if (/^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type) && 'left' in node)
    return all(node.left);
  return 'id' in node && node.id ? all(node.id) : [];
}

/** Why the function that holds this node cannot be run at all, if so. */
export function refusalOf(node: AnyNode, ancestors: readonly AnyNode[]): string | undefined {
  if (node.type === 'Identifier' && node.name.startsWith(HOOKS)) {
    return `the name ${node.name} is the prover's own; choose another`;
  }
  if (node.type === 'MetaProperty') return '`new.target` is not followed; do without it';
  if (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await))
    return 'a top-level await is not followed; import what it waits for, or write it as a constant';
  if (node.type === 'AssignmentExpression' && node.operator !== '=') {
    const target = unwrapped(node.left);
    const isPrivate = 'property' in target && target.property.type === 'PrivateIdentifier';
    const isSuper = 'object' in target && target.object.type === 'Super';
    if (isSuper || (isPrivate && /^[|&]{2}/.test(node.operator))) {
      return `${node.operator} is not followed on this kind of field; write it out`;
    }
  }
  const isCode = (part: AnyNode): boolean => isFunction(part) || part.type === 'ClassBody';
  if (isFunction(node) && node.generator && node.params.some((each) => holds(each, isCode))) {
    return "a function among a generator's parameters is not followed; move it into the body";
  }
  // The prover runs all code in strict mode, where these two mean something else.
  const [outer, parent] = [ancestors.at(-2), ancestors.at(-1)];
  const isAtTop = parent?.type === 'Program' || (outer !== undefined && isFunction(outer));
  const differs =
    (node.type === 'FunctionDeclaration' && !isAtTop) ||
    (node.type === 'Identifier' && node.name === 'arguments' && mayShowAliasing(node, ancestors));
  if (!differs || !isSloppy(ancestors)) return undefined;
  return "this line means something else in strict mode; start the file with 'use strict'";
}
