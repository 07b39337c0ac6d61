// Rewrites a CommonJS module so that whatever could tell an unknown value from a number goes through
// a hook. Nothing else changes, and every line keeps its number.
import { parse, type AnyNode, type MemberExpression, type Pattern } from 'acorn';
import type { AssignmentExpression, Expression, PrivateIdentifier, UnaryExpression } from 'acorn';
import { Undecided } from '../undecided.js';
import { capturesIn, type Captures } from './captures.js';
import { PURE_MARK, calledBy, isPure } from './purity.js';
import { isFollowed, isPlainKey, refusalOf } from './refusals.js';
import { HOOKS as $, childrenOf, isAsyncMethod, isFunction, lineOf, unwrapped } from './syntax.js';
import type { FunctionNode, KeyedNode } from './syntax.js';

const OPERATORS: Partial<Record<string, string>> = {
  '+': `${$}.add`,
  '-': `${$}.subtract`,
  '*': `${$}.multiply`,
  '/': `${$}.divide`,
  '<': `${$}.less`,
  '<=': `${$}.atMost`,
  '>': `${$}.greater`,
  '>=': `${$}.atLeast`,
  '===': `${$}.same`,
  '!==': `${$}.differs`,
  '==': `${$}.looselySame`,
  '!=': `${$}.looselyDiffers`,
};

const ASYNC = /^(static\s+|)async\b/;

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
  const rewriter = new Rewriter(source, captures, semicolons, isSloppy);
  const code = rewriter.emit(program);
  const free = [...captures.free].flatMap((node) => (node.type === 'Identifier' ? node.name : []));
  return { code, free: [...new Set(free)], requires: [...rewriter.requires] };
}

type Rewrite = (child: AnyNode) => string | undefined;

class Rewriter {
  readonly requires = new Set<string>();
  private readonly ancestors: AnyNode[] = [];
  private inPure = false;

  constructor(
    private readonly source: string,
    private readonly captures: Captures,
    private readonly semicolons: Set<number>,
    private readonly isSloppy: boolean,
  ) {}

  emit(node: AnyNode): string {
    const why = refusalOf(node, this.ancestors, this.isSloppy);
    if (why) throw new Undecided({ why, line: lineOf(node) });
    this.ancestors.push(node);
    const text = this.rewrite(node);
    this.ancestors.pop();
    // Rewritten lines may start or end otherwise, so the ends of statements are spelt out.
    const isStatement = /(Statement|Declaration|Definition)$/.test(node.type);
    return isStatement && this.semicolons.delete(node.end) ? `${text};` : text;
  }

  private rewrite(node: AnyNode): string {
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case 'Program':
        return this.opening(node) + '\n'.repeat(lineOf(node) - 1) + this.copy(node);
      case 'BlockStatement':
        return `{${this.opening(node)}${this.copy(node).slice(1)}`;
      case 'StaticBlock':
        return `static{${this.opening(node)}${this.copy(node, undefined, node.body[0]?.start ?? node.end - 1)}`;
      case 'ClassBody':
        return `{static{${this.opening(node)}}${this.copy(node).slice(1)}`;
      case 'IfStatement':
      case 'ConditionalExpression':
        return this.copy(node, (child) => (child === node.test ? this.truth(child) : undefined));
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.copy(node, (child) => {
          if ('test' in node && child === node.test) return this.truth(child);
          if (child !== node.body) return undefined;
          const opening = child.type === 'BlockStatement' ? '' : this.opening(child);
          return `{${$}.step();${opening}${this.emit(child)}}`;
        });
      case 'SwitchStatement':
      case 'SwitchCase': {
        const subject = node.type === 'SwitchCase' ? node.test : node.discriminant;
        return this.copy(node, (child) =>
          child === subject ? this.hook('plain', child) : undefined,
        );
      }
      case 'TryStatement':
        return `{${$}.refuse("try");${this.copy(node)}}`;
      case 'BinaryExpression': {
        const hook = OPERATORS[node.operator];
        return hook ? ` ${hook}(${this.emit(node.left)},${this.rightOf(node)})` : this.copy(node);
      }
      case 'LogicalExpression':
        if (node.operator === '??') return this.copy(node);
        return choice(node.operator, this.emit(node.left), this.rightOf(node));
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
      case 'NewExpression': {
        const made = this.copy(node, (child) =>
          child === node.callee ? `(${this.emit(child)})` : undefined,
        );
        return ` ${$}.made(${made})`;
      }
      case 'CallExpression': {
        const {
          callee,
          arguments: [first],
        } = node;
        const isRequire = callee.type === 'Identifier' && callee.name === 'require';
        if (isRequire && first?.type === 'Literal') this.requires.add(String(first.value));
        if (callee.type === 'Super') return ` ${$}.made(${this.copy(node)})`;
        const called = this.inPure ? calledBy(node, this.captures.free) : undefined;
        if (!called) return this.copy(node);
        return (
          this.hook('quiet', called) +
          this.source.slice(called.end, callee.end) +
          this.copy(node, undefined, callee.end)
        );
      }
      case 'ThisExpression':
        return this.isSloppy ? ` ${$}.object(this)` : 'this';
      default:
        return this.copy(node);
    }
  }

  /** The node's own text from `start` on, around its rewritten children. */
  private copy(node: AnyNode, rewrite?: Rewrite, start = node.start): string {
    let text =
      start > node.start && node.type === 'StaticBlock' ? this.lines(node.start, start) : '';
    for (const child of childrenOf(node)) {
      if (child.start < start) continue;
      text += this.source.slice(start, child.start) + (rewrite?.(child) ?? this.emit(child));
      start = child.end;
    }
    return text + this.source.slice(start, node.end);
  }

  private lines(from: number, to: number): string {
    return this.source.slice(from, to).replace(/[^\n]/g, '');
  }

  private rightOf({ left, right }: { left: AnyNode; right: AnyNode }): string {
    return this.lines(left.end, right.start) + this.emit(right);
  }

  private hook(name: string, operand: AnyNode): string {
    return ` ${$}.${name}((${this.emit(operand)}))`;
  }

  private truth(test: AnyNode): string {
    const inner = unwrapped(test);
    const isBoolean = 'operator' in inner && /^(!|[<>]=?|[!=]==?)$/.test(inner.operator);
    return isBoolean ? this.emit(test) : this.hook('truth', test);
  }

  private opening(home: AnyNode): string {
    return this.captures.openings.get(home) ?? '';
  }

  private function(node: FunctionNode): string {
    // A promise would swallow the refusal, so the function loses its `async`.
    if (node.async) {
      const stub = (body: AnyNode): string =>
        `{${$}.refuse("async");${this.lines(body.start, body.end)}}`;
      return this.copy(node, (child) => (child === node.body ? stub(child) : undefined)).replace(
        ASYNC,
        '$1',
      );
    }
    const outer = this.inPure;
    const pure = (this.inPure = isPure(node, this.captures.free));
    const first = pure ? '' : `${$}.step();`;
    const text = this.copy(node, (child) => {
      if (child !== node.body) return undefined;
      const body =
        child.type === 'BlockStatement'
          ? this.emit(child).slice(1, -1)
          : `${this.opening(child)}return (${this.emit(child)})`;
      return `{${first}${body};${pure ? PURE_MARK : '}'}`;
    });
    this.inPure = outer;
    return text;
  }

  private unary(node: UnaryExpression): string {
    const { operator, argument } = node;
    const gap = this.lines(node.start, argument.start);
    if (operator === '!') return `!${gap}${this.truth(argument)}`;
    const hook = { '-': 'negate', '+': 'number', typeof: 'typeOf' }[operator as string];
    return hook && argument.type !== 'Literal'
      ? `(${gap}${this.hook(hook, argument)})`
      : this.copy(node);
  }

  private assignment(node: AssignmentExpression): string {
    const operator = node.operator.slice(0, -1);
    const hook = /^[-+*/]$/.test(operator) ? OPERATORS[operator] : undefined;
    if (!hook && operator !== '||' && operator !== '&&') return this.copy(node);
    const target = unwrapped(node.left) as Pattern;
    if (target.type !== 'MemberExpression') {
      const [name, right] = [this.emit(target), this.rightOf(node)];
      return hook
        ? `${name}=${hook}(${name},${right})`
        : choice(operator, name, `(${name}=${right})`);
    }
    // The owner and key are worked out once, and left in the hooks for the second mention.
    const { object, property } = target;
    const owner = `(${this.emit(object)})${this.lines(object.end, property.start)}`;
    if (hook && isFollowed(target)) {
      const name = `.${this.emit(property)}`;
      return `(${$}.owner=${owner})${name}=${hook}(${$}.owner${name},${this.rightOf(node)})`;
    }
    const [parts, slot] = [
      `${owner},${this.key(property, target.computed)}`,
      `${$}.owner[${$}.slot]`,
    ];
    return hook
      ? `${$}.aim(${parts})[${$}.slot]=${hook}(${slot},${this.rightOf(node)})`
      : choice(operator, `${$}.fetch(${parts})`, `(${slot}=${this.rightOf(node)})`);
  }

  private key(key: Expression | PrivateIdentifier, computed: boolean): string {
    if (key.type === 'Identifier' && !computed) return `${$}.key("${key.name}")`;
    return key.type === 'Literal' && typeof key.value === 'number'
      ? key.raw!
      : this.hook('key', key);
  }

  private member(node: MemberExpression): string {
    if (isFollowed(node, this.ancestors)) return this.copy(node);
    const { object, property, optional, computed } = node;
    const key = this.lines(object.end, property.start) + this.key(property, computed);
    return `${this.emit(object)}${optional ? '?.' : ''}[${key}${this.lines(property.end, node.end)}]`;
  }

  private property(node: KeyedNode): string {
    const { key, computed, value } = node;
    if (key.type === 'PrivateIdentifier' && node.type === 'PropertyDefinition') {
      const start = `${node.static ? 'static ' : ''}#${key.name}=(${$}.hidesState(),`;
      return `${start}${value ? this.rightOf({ left: key, right: value }) : 'void 0'});`;
    }
    if (isPlainKey(node, this.ancestors.at(-2)!)) return this.copy(node);
    if (node.type === 'Property' && node.shorthand)
      return `[${this.key(key, false)}]:${this.emit(node.value)}`;
    const checked = computed ? this.key(key, true) : `[${this.key(key, false)}]`;
    return this.copy(node, (child) => (child === key ? checked : undefined));
  }
}

/** `left || right` or `left && right`. */
function choice(operator: string, left: string, right: string): string {
  const [kept, other] = [`${$}.held`, `(${right})`];
  return `(${$}.truth(${kept}=${left})?${operator === '||' ? `${kept}:${other}` : `${other}:${kept}`})`;
}
