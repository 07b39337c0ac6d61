// A closure that was made while loading can carry state from one call to the next. So each scope
// that a closure reaches into hands over its variables, if it runs while loading.
import type { AnyNode, Program } from 'acorn';
import { analyze, type Scope, type Variable } from 'eslint-scope';
import { HOOKS, childrenOf, isFunction, positionOf } from './syntax.js';

export interface Captures {
  /** Statements to put first in a function, class, block, loop body or program. */
  readonly openings: Map<AnyNode, string>;
  /** Names that the module uses but does not declare. */
  readonly free: Set<AnyNode>;
}

const nodeOf = (node: unknown): AnyNode => node as AnyNode;

const isInside = (inner: AnyNode, outer: AnyNode): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** Where a scope's variables can be read from: it has to enclose every closure over them. */
function homeOf(scope: Scope): AnyNode | undefined {
  const block = nodeOf(scope.block);
  if (block.type === 'SwitchStatement') return undefined;
  const isOwnHome = ['Program', 'BlockStatement', 'StaticBlock'].includes(block.type);
  return isOwnHome || !('body' in block) ? block : nodeOf(block.body);
}

function keep(variable: Variable, scope: Scope): string | undefined {
  const distant = variable.references.filter(
    ({ from }) => from.variableScope !== scope.variableScope,
  );
  if (distant.length === 0) return '';
  const home = homeOf(scope);
  if (!home || !distant.every(({ identifier }) => isInside(nodeOf(identifier), home)))
    return undefined;
  const position = positionOf(nodeOf(variable.identifiers[0] ?? scope.block));
  const isAssigned = distant.some((reference) => reference.isWrite());
  return `${HOOKS}.keep(${JSON.stringify(variable.name)},"${position}",${isAssigned},()=>${variable.name});`;
}

function arrowsUseThis(node: AnyNode, inArrow: boolean): boolean {
  if (node.type === 'ThisExpression' || node.type === 'Super') return inArrow;
  const isArrow = node.type === 'ArrowFunctionExpression';
  if (isFunction(node) && !isArrow) return false;
  return childrenOf(node).some((child) => arrowsUseThis(child, inArrow || isArrow));
}

export function capturesIn(program: Program): Captures {
  const options = { ecmaVersion: 2024, sourceType: 'commonjs', impliedStrict: true } as const;
  const { scopes } = analyze(program as Parameters<typeof analyze>[0], options);
  const openings = new Map<AnyNode, string>();
  const open = (home: AnyNode, text: string): void =>
    void openings.set(home, (openings.get(home) ?? '') + text);

  for (const scope of scopes) {
    const block = nodeOf(scope.block);
    // A function's own name leads only to the function, which its caller already holds.
    if (scope.type === 'global' || scope.type === 'function-expression-name') continue;
    if (scope.type === 'class') {
      open(homeOf(scope)!, `${HOOKS}.keep("this","${positionOf(block)}",false,()=>this);`);
      continue;
    }
    for (const variable of scope.variables) {
      const statement = keep(variable, scope);
      if (statement) open(homeOf(scope)!, statement);
      else if (statement === undefined)
        open(homeOf(scope.variableScope)!, `${HOOKS}.hidesState();`);
    }
    const hasThis = scope.type === 'function' && block.type !== 'ArrowFunctionExpression';
    if (hasThis && childrenOf(block).some((child) => arrowsUseThis(child, false))) {
      open(homeOf(scope)!, `${HOOKS}.keep("this","${positionOf(block)}",false,()=>this);`);
    }
  }
  const free = new Set(scopes[0]!.through.map(({ identifier }) => nodeOf(identifier)));
  for (const [home, text] of openings) openings.set(home, `if(${HOOKS}.loading){${text}}`);
  return { openings, free };
}
