// Rewrites a CommonJS module so that whatever could tell an unknown value from a number goes through
// a hook. Nothing else changes.
import { parse, type AnyNode, type CallExpression } from 'acorn';
import { capturesIn, type Captures } from './captures.js';
import { ExpressionRewriter } from './expressions.js';
import { Operators } from './operators.js';
import { PURE_MARK, breaksTies, calledBy, isPure } from './purity.js';
import { HOOKS as $, isAsyncMethod, isFunction, lineOf, type FunctionNode } from './syntax.js';
import type { Parsed } from './text.js';

const ASYNC = /^(static\s+|)async\b/;
const STEP = `if(--${$}.steps<0)${$}.overrun();`;

export interface Instrumented {
  readonly code: string;
  /** The global names that it uses. */
  readonly free: readonly string[];
  /** What it names in `require`. */
  readonly requires: readonly string[];
}

export function instrument(source: string): Instrumented {
  const semicolons = new Set<number>();
  const program = parse(source, {
    ecmaVersion: 2024,
    locations: true,
    ranges: true,
    preserveParens: true,
    onInsertedSemicolon: (at) => semicolons.add(at),
  });
  const isSloppy = !program.body.some(
    (each) => 'directive' in each && each.directive === 'use strict',
  );
  const captures = capturesIn(program);
  const rewriter = new Rewriter({ source, semicolons, isSloppy }, captures);
  const code = rewriter.emit(program);
  const free = [...captures.free].flatMap((node) => (node.type === 'Identifier' ? node.name : []));
  return { code, free: [...new Set(free)], requires: [...rewriter.requires] };
}

class Rewriter extends ExpressionRewriter {
  readonly requires = new Set<string>();
  private inPure = false;

  constructor(
    parsed: Parsed,
    private readonly captures: Captures,
  ) {
    super(parsed);
  }

  protected rewrite(node: AnyNode): string {
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case 'Program':
        return this.opening(node) + '\n'.repeat(lineOf(node) - 1) + this.copy(node);
      case 'BlockStatement':
        return `{${this.opening(node)}${this.copy(node).slice(1)}`;
      case 'StaticBlock': {
        const start = node.body[0]?.start ?? node.end - 1;
        return `static{${this.opening(node)}${this.lines(node.start, start)}${this.copy(node, undefined, start)}`;
      }
      case 'ClassBody':
        return `{static{${this.opening(node)}}${this.within(false, () => this.copy(node).slice(1))}`;
      case 'IfStatement':
      case 'ConditionalExpression':
        return this.copy(node, (child) => child === node.test && this.truth(child));
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.copy(node, (child) => {
          if (child !== node.body)
            return 'test' in node && child === node.test && this.truth(child);
          return `{${STEP}${child.type === 'BlockStatement' ? '' : this.opening(child)}${this.emit(child)}}`;
        });
      case 'SwitchStatement':
      case 'SwitchCase': {
        const subject = node.type === 'SwitchCase' ? node.test : node.discriminant;
        return this.copy(node, (child) => child === subject && this.hook('plain', child));
      }
      case 'TryStatement':
        return `{${$}.refuse("try");${this.copy(node)}}`;
      case 'ReturnStatement':
        return this.copy(node, (child) => ` ${this.returned(child)}`);
      case 'BinaryExpression':
        return this.binary(node);
      case 'LogicalExpression':
        return this.logical(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'AssignmentExpression':
        return this.assignment(node);
      case 'MemberExpression':
        return this.member(node);
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        return isAsyncMethod(node) ? this.property(node).replace(ASYNC, '$1') : this.property(node);
      case 'NewExpression':
        return ` ${$}.made(${this.copy(node, (child) => child === node.callee && `(${this.emit(child)})`)})`;
      case 'CallExpression':
        return this.call(node);
      case 'ThisExpression':
        return this.parsed.isSloppy ? ` ${$}.object(this)` : 'this';
      default:
        return this.copy(node);
    }
  }

  private opening(home: AnyNode): string {
    return this.captures.openings.get(home) ?? '';
  }

  /** Statements or parameters that have variables of their own for their operators, or none. */
  private within(hasVariables: boolean, write: () => string): string {
    const outer = this.operators;
    const own = (this.operators = new Operators(hasVariables));
    const text = write();
    this.operators = outer;
    return own.declaration() + text;
  }

  private function(node: FunctionNode): string {
    // A promise would swallow the refusal, so the function loses its `async`.
    if (node.async) {
      const stub = `{${$}.refuse("async");${this.lines(node.body.start, node.body.end)}}`;
      return this.within(false, () =>
        this.copy(node, (child) => child === node.body && stub),
      ).replace(ASYNC, '$1');
    }
    const outer = this.inPure;
    const pure = (this.inPure = isPure(node, this.captures.free));
    const statements = (): string =>
      node.body.type === 'BlockStatement'
        ? this.emit(node.body).slice(1, -1)
        : `${this.opening(node.body)}return (${this.returned(node.body)})`;
    const body = (): string =>
      `{${pure ? '' : STEP}${this.within(true, statements)};${pure ? PURE_MARK : '}'}`;
    const text = this.within(false, () =>
      this.copy(node, (child) => child === node.body && body()),
    );
    this.inPure = outer;
    return text;
  }

  private returned(value: AnyNode): string {
    if (!this.inPure || !breaksTies(value)) return this.emit(value);
    return `${$}.tried(()=>{${this.within(true, () => `return (${this.emit(value)})`)}})`;
  }

  private call(node: CallExpression): string {
    const {
      callee,
      arguments: [first],
    } = node;
    const isRequire = callee.type === 'Identifier' && callee.name === 'require';
    if (isRequire && first?.type === 'Literal') this.requires.add(String(first.value));
    if (callee.type === 'Super') return ` ${$}.made(${this.copy(node)})`;
    const called = this.inPure && calledBy(node, this.captures.free);
    if (!called) return this.copy(node);
    return (
      this.hook('quiet', called) +
      this.parsed.source.slice(called.end, callee.end) +
      this.copy(node, undefined, callee.end)
    );
  }
}
