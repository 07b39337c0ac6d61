// Rewrites compiled code so that whatever could tell an unknown value from a number goes through a
// hook. Nothing else changes.
import { parse } from 'acorn';
import type { AnyNode, CallExpression, SwitchStatement, TryStatement } from 'acorn';
import { capturesIn, type Captures } from './captures.js';
import { ExpressionRewriter } from './expressions.js';
import { Operators } from './operators.js';
import { PURE_MARK, breaksTies, calledBy, isPure } from './purity.js';
import { keyName, memberName } from './refusals.js';
import {
  HOOKS as $,
  isFunction,
  isSloppy,
  markOf,
  positionOf,
  type FunctionNode,
} from './syntax.js';
import { Unfollowed } from './text.js';

const STEP = `if(--${$}.steps<0)${$}.overrun();`;
/** Only what the rule may catch gets past this. */
const SCREEN = `catch(${$}e){${$}.caught(${$}e);throw ${$}e}`;
const PRINTS = /^(toFixed|toPrecision|toString|padStart|padEnd)$/;

export interface Instrumented {
  readonly code: string;
  /** The global names that it uses. */
  readonly free: readonly string[];
}

export function instrument(source: string): Instrumented {
  const program = parse(source, {
    ecmaVersion: 2024,
    locations: true,
    ranges: true,
    preserveParens: true,
    allowAwaitOutsideFunction: true,
  });
  const captures = capturesIn(program);
  const code = orRefusal(() => new Rewriter(source, captures).emit(program));
  const free = [...captures.free].flatMap((node) => (node.type === 'Identifier' ? node.name : []));
  return { code, free: [...new Set(free)] };
}

const refusal = (why: string, node: AnyNode): string =>
  `${markOf(node)}${$}.refuse(${JSON.stringify(why)});`;

function orRefusal(statements: () => string): string {
  try {
    return statements();
  } catch (error) {
    if (error instanceof Unfollowed) return refusal(error.message, error.node);
    throw error;
  }
}

class Rewriter extends ExpressionRewriter {
  private inPure = false;

  constructor(
    source: string,
    private readonly captures: Captures,
  ) {
    super(source);
  }

  protected rewrite(node: AnyNode): string {
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case 'Program':
        return this.opening(node) + this.copy(node);
      case 'BlockStatement':
        return `{${this.opening(node)}${this.copy(node).slice(1)}`;
      case 'StaticBlock':
        return `static{${this.opening(node)}${this.copy(node, undefined, node.body[0]?.start ?? node.end - 1)}`;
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
        return this.switch(node);
      case 'TryStatement':
        return this.try(node);
      case 'ThrowStatement':
        return `throw ${$}.thrown((${this.emit(node.argument)}),"${positionOf(node)}");`;
      case 'ReturnStatement':
        return this.copy(node, (child) => ` ${this.returned(child)}`);
      case 'BinaryExpression':
        return this.binary(node);
      case 'LogicalExpression':
        return this.logical(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'UpdateExpression':
        return this.update(node);
      case 'AssignmentExpression':
        return this.assignment(node);
      case 'MemberExpression':
        return this.member(node);
      case 'TemplateLiteral':
        return this.ancestors.at(-2)!.type === 'TaggedTemplateExpression'
          ? this.copy(node)
          : this.template(node);
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        return this.property(node);
      case 'NewExpression':
        return ` ${$}.made(${this.copy(node, (child) => child === node.callee && `(${this.emit(child)})`)})`;
      case 'CallExpression':
        return this.call(node);
      case 'ThisExpression':
        return isSloppy(this.ancestors) ? `(${$}.object(this))` : 'this';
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
    try {
      const text = write();
      return own.declaration() + text;
    } finally {
      this.operators = outer;
    }
  }

  private switch(node: SwitchStatement): string {
    const { operators } = this;
    const subject = operators.hasVariables && operators.variable();
    const tested = (test: AnyNode): string =>
      subject ? operators.binary('===', subject, this.emit(test)) : this.hook('plain', test);
    return this.copy(node, (child) => {
      if (child.type === 'SwitchCase')
        return this.copy(child, (part) => part === child.test && tested(part));
      return subject ? `${subject}=(${this.emit(child)}),true` : this.hook('plain', child);
    });
  }

  /** Neither `catch` nor `finally` may hide that the prover gave up. */
  private try({ block, handler, finalizer }: TryStatement): string {
    const screened = (statements: string): string => `{try${statements}${SCREEN}}`;
    const body = screened(this.emit(block));
    const handled = handler ? `{try${body}${this.emit(handler)}}` : body;
    if (!finalizer) return handled;
    return `try${screened(handled)}finally${screened(this.emit(finalizer))}`;
  }

  private function(node: FunctionNode): string {
    const outer = this.inPure;
    const pure = (this.inPure = isPure(node, this.captures.free));
    const statements = (): string => {
      // A promise would swallow the refusal, which fails the call all the same.
      if (node.async)
        return `try{${refusal('an async function is not followed; make it synchronous', node)}}catch{}`;
      return node.body.type === 'BlockStatement'
        ? this.emit(node.body).slice(1, -1)
        : `${this.opening(node.body)}return (${this.returned(node.body)})`;
    };
    // Where its own text lies, for `toString`. A method's would start before its node does.
    const isMethod = node.type === 'FunctionExpression' && this.source[node.start] === '(';
    const span = isMethod ? '' : `/*${node.start}-${node.end}*/`;
    const body = (): string =>
      `{${pure ? '' : STEP}${this.within(true, () => orRefusal(statements))};${span}${pure ? PURE_MARK : '}'}`;
    try {
      return this.within(false, () => this.copy(node, (child) => child === node.body && body()));
    } finally {
      this.inPure = outer;
    }
  }

  private returned(value: AnyNode): string {
    const owner = this.ancestors[this.ancestors.findLastIndex(isFunction) - 1];
    // A conversion would drop an unknown in silence.
    if (owner && 'key' in owner && 'computed' in owner && keyName(owner) === 'toString')
      return this.hook('plain', value);
    if (!this.inPure || !breaksTies(value)) return this.emit(value);
    return `${$}.tried(()=>{${this.within(true, () => `return (${this.emit(value)})`)}})`;
  }

  private call(node: CallExpression): string {
    const { callee } = node;
    const rest = (): string => this.copy(node, undefined, callee.end);
    if (callee.type === 'Super') return ` ${$}.made(${this.copy(node)})`;
    if (callee.type === 'MemberExpression' && PRINTS.test(memberName(callee) ?? '')) {
      const { object, property } = callee;
      const isInChain = this.ancestors.some(({ type }) => type === 'ChainExpression');
      if (object.type !== 'Super' && !isInChain)
        return `${this.hook('printable', object)}.${this.emit(property)}${rest()}`;
    }
    const called = this.inPure && calledBy(node, this.captures.free);
    return called ? this.hook('quiet', called) + rest() : this.copy(node);
  }
}
