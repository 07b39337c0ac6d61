// Rewrites a compiled module so that it reports its calls, loops, tests and sorts to a `Tracer`.
import { parse, type AnyNode } from 'acorn';
import {
  childrenOf,
  isFunction,
  isStrictBody,
  type FunctionNode,
} from '../../prover/realm/syntax.js';

/** The one name through which rewritten code reaches the tracer. */
export const TRACER = '$tracer';
const FRAME = '$frame';

const COMPARISONS = new Set(['<', '<=', '>', '>=', '==', '!=', '===', '!==']);
const SORTS = new Set(['sort', 'toSorted']);
const MEMBERSHIPS = new Set(['has', 'includes']);

/** A place in the compiled text. */
export interface Site {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  readonly operator?: string;
  readonly isCall: boolean;
  /** It asks whether a list has run out, as a shorter one does sooner under any rule. */
  readonly isEndTest: boolean;
}

function namesIn(node: AnyNode): string[] {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'AssignmentPattern') return namesIn(node.left);
  if (node.type === 'Property') return namesIn(node.value);
  if (node.type === 'VariableDeclarator') return namesIn(node.id);
  return childrenOf(node).flatMap(namesIn);
}

/** Wrapping a link of `a?.b().c` would keep the rest from being skipped. */
function isInChain(node: AnyNode): boolean {
  if (node.type === 'CallExpression') return node.optional || isInChain(node.callee);
  return node.type === 'MemberExpression' && (node.optional || isInChain(node.object));
}

const isSpread = ({ type }: AnyNode): boolean => type === 'SpreadElement';

function methodOf(node: AnyNode): string {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return '';
  const { object, property, computed } = node.callee;
  return !computed && object.type !== 'Super' && property.type === 'Identifier'
    ? property.name
    : '';
}

/** Such as `at < list.length` or `list.length === 0`, but not `list.length > 8`. */
function isEndTest(node: AnyNode): boolean {
  if (node.type !== 'BinaryExpression') return false;
  const sides = [node.left, node.right];
  const names = sides.map((side) => (side.type === 'MemberExpression' ? side.property : side));
  return (
    names.some((name) => name.type === 'Identifier' && name.name === 'length') &&
    sides.every((side) => side.type !== 'Literal' || side.value === 0)
  );
}

export function instrument(source: string): { code: string; sites: Site[] } {
  const sites: Site[] = [];

  function hook(name: string, node: AnyNode, ...args: string[]): string {
    // A chain of calls may span lines, and a method is on that of its name.
    const isMethod = node.type === 'CallExpression' && node.callee.type === 'MemberExpression';
    const { line, column } = (isMethod ? childrenOf(node.callee).at(-1)! : node).loc!.start;
    const operator = node.type === 'BinaryExpression' ? node.operator : undefined;
    const text = source.slice(node.start, node.end);
    const site = sites.push({
      line,
      column,
      text,
      operator,
      isCall: name === 'call',
      isEndTest: isEndTest(node),
    });
    return ` ${TRACER}.${name}(${[site - 1, ...args].join(',')})`;
  }

  function copy(node: AnyNode, write: (child: AnyNode) => string = emit): string {
    let [text, copied] = ['', node.start];
    for (const child of childrenOf(node)) {
      text += source.slice(copied, child.start) + write(child);
      copied = child.end;
    }
    return text + source.slice(copied, node.end);
  }

  function framed(node: AnyNode, subjects: readonly string[], body: string): string {
    const enter = hook('enter', node, ...subjects);
    return `const ${FRAME}=${enter};try{${body}}finally{${TRACER}.leave(${FRAME})}`;
  }

  /** A call is known by its whole arguments, of which its parameters may take only a part. */
  function tracedFunction(node: FunctionNode): string {
    const { body, params } = node;
    if (node.type === 'ArrowFunctionExpression') {
      const names = params.flatMap(({ type }, at) =>
        type === 'RestElement' ? [] : `$argument${at}`,
      );
      const all = [...names, '...$rest'].join(',');
      return `(${all})=>{${framed(body, names, `return (${copy(node)})(${all})`)}}`;
    }
    const subjects = params.map((_, at) => `arguments[${at}]`);
    const directive = isStrictBody(body) ? '"use strict";' : '';
    return copy(node, (child) =>
      child === body ? `{${directive}${framed(body, subjects, copy(body))}}` : emit(child),
    );
  }

  /** A turn of a loop is known by its variables, and by what it first takes from a list. */
  function loopBody(body: AnyNode, head: AnyNode | null | undefined): string {
    const noted = (child: AnyNode): string =>
      child.type === 'VariableDeclaration'
        ? `${emit(child)};${TRACER}.note(${namesIn(child).join(',')});`
        : emit(child);
    const subjects = head?.type === 'VariableDeclaration' ? namesIn(head) : [];
    const text = body.type === 'BlockStatement' ? copy(body, noted) : emit(body);
    return `{${framed(body, subjects, text)}}`;
  }

  function condition(node: AnyNode): string {
    const isNegation = node.type === 'UnaryExpression' && node.operator === '!';
    if (isNegation || (node.type === 'LogicalExpression' && node.operator !== '??'))
      return copy(node, condition);
    const isComparison = node.type === 'BinaryExpression' && COMPARISONS.has(node.operator);
    return isComparison || MEMBERSHIPS.has(methodOf(node))
      ? emit(node)
      : hook('test', node, `(${emit(node)})`);
  }

  function emit(node: AnyNode): string {
    // What is suspended would leave its frame open.
    if (isFunction(node)) return node.async || node.generator ? copy(node) : tracedFunction(node);
    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression':
        return copy(node, (child) => (child === node.test ? condition : emit)(child));
      case 'ForOfStatement':
      case 'ForInStatement':
        return copy(node, (at) => (at === node.body ? loopBody(at, node.left) : emit(at)));
      case 'ForStatement':
        return copy(node, (at) => (at === node.body ? loopBody(at, node.init) : emit(at)));
      case 'WhileStatement':
      case 'DoWhileStatement':
        return copy(node, (at) => (at === node.body ? loopBody(at, undefined) : emit(at)));
      case 'BinaryExpression':
        if (!COMPARISONS.has(node.operator) && node.operator !== '-') return copy(node);
        return hook(
          node.operator === '-' ? 'subtract' : 'compare',
          node,
          `(${emit(node.left)}),(${emit(node.right)}),(a,b)=>a${node.operator}b`,
        );
      case 'CallExpression': {
        if (isInChain(node)) return copy(node);
        const method = methodOf(node);
        if (SORTS.has(method)) {
          const list = `(${emit(childrenOf(node.callee)[0]!)})`;
          const args = node.arguments.map((each) =>
            isSpread(each) ? emit(each) : `(${emit(each)})`,
          );
          return hook('sort', node, list, `"${method}"`, ...args);
        }
        if (method === 'slice' && node.arguments.length === 2 && !node.arguments.some(isSpread)) {
          const parts = [childrenOf(node.callee)[0]!, ...node.arguments];
          const cut = hook('slice', node, ...parts.map((part) => `(${emit(part)})`));
          const [list, , end] = parts.map((part) => source.slice(part.start, part.end));
          sites.push({ ...sites.pop()!, text: `${list}.length > ${end}`, operator: '>' });
          return cut;
        }
        const call = ` ${TRACER}.leave(${hook('call', node)},${copy(node)})`;
        return MEMBERSHIPS.has(method) ? hook('test', node, call) : call;
      }
      default:
        return copy(node);
    }
  }

  const program = parse(source, {
    ecmaVersion: 'latest',
    locations: true,
    allowAwaitOutsideFunction: true,
  });
  return { code: emit(program), sites };
}
