// Rewrites the expressions that could tell an unknown value from a number.
import type * as Syntax from 'acorn';
import { Operators, isComparison, isModelled } from './operators.js';
import { isFollowed, isPlainKey, isRead, memberName } from './refusals.js';
import { HOOKS as $, isSloppy, unwrapped, type KeyedNode } from './syntax.js';
import { Copier } from './text.js';

const UNARY_HOOKS: Partial<Record<string, string>> = {
  '-': 'negate',
  '+': 'number',
  typeof: 'typeOf',
};

export abstract class ExpressionRewriter extends Copier {
  protected operators = new Operators(false);

  protected hook(name: string, operand: Syntax.AnyNode): string {
    return ` ${$}.${name}((${this.emit(operand)}))`;
  }

  protected truth(test: Syntax.AnyNode): string {
    return isComparison(unwrapped(test)) ? this.emit(test) : this.operators.truth(this.emit(test));
  }

  protected binary(node: Syntax.BinaryExpression): string {
    const { operator, left, right } = node;
    if (left.type === 'PrivateIdentifier') return `#${left.name} in${this.hook('plain', right)}`;
    // No number equals null, known or not.
    const isNullTest = /^[!=]=/.test(operator) && right.type === 'Literal' && right.raw === 'null';
    if (!isModelled(operator) || isNullTest) return this.copy(node);
    return this.operators.binary(operator, this.emit(left), this.emit(right));
  }

  protected logical(node: Syntax.LogicalExpression): string {
    if (node.operator === '??' || isComparison(unwrapped(node.left))) return this.copy(node);
    return this.operators.choice(node.operator, this.emit(node.left), this.emit(node.right));
  }

  protected unary(node: Syntax.UnaryExpression): string {
    const { operator, argument } = node;
    if (operator === '!') return `(!${this.truth(argument)})`;
    const hook = UNARY_HOOKS[operator];
    if (!hook || argument.type === 'Literal') return this.copy(node);
    // `typeof` may ask about a name that is not declared.
    return operator === 'typeof' && argument.type === 'Identifier'
      ? `(typeof ${this.emit(argument)}==="undefined"?"undefined":${this.hook(hook, argument)})`
      : `(${this.hook(hook, argument)})`;
  }

  /** Without variables of its own it stays as it is, and so gives up on an unknown. */
  protected update(node: Syntax.UpdateExpression): string {
    const { operators } = this;
    const target = unwrapped(node.argument);
    const isSuper = 'object' in target && target.object.type === 'Super';
    if (!operators.hasVariables || isSuper) return this.copy(node);
    if (target.type !== 'MemberExpression') return operators.update(node, this.emit(target));
    const { object, property, computed } = target;
    const [owner, key] = [operators.variable(), operators.variable()];
    const first = `${owner}=(${this.emit(object)})`;
    return isFollowed(target)
      ? `(${first},${operators.update(node, `${owner}.${this.emit(property)}`)})`
      : `(${first},${key}=${this.key(property, computed)},${operators.update(node, `${owner}[${key}]`)})`;
  }

  protected template({ quasis, expressions }: Syntax.TemplateLiteral): string {
    const [first, ...others] = quasis.map(({ value }) => JSON.stringify(value.cooked));
    return expressions.reduce(
      (text, part, at) => `(${$}.append(${text},(${this.emit(part)}),${others[at]}))`,
      `(${first})`,
    );
  }

  protected assignment(node: Syntax.AssignmentExpression): string {
    const { operators } = this;
    const operator = node.operator.slice(0, -1);
    const target = unwrapped(node.left);
    const isSum = /^[-+*/]$/.test(operator);
    if (operator === '') return this.probe(node) ?? this.copy(node);
    if (!isSum && operator !== '||' && operator !== '&&') return this.copy(node);
    const right = this.emit(node.right);
    if (target.type !== 'MemberExpression') {
      const name = this.emit(target);
      return isSum
        ? `${name}=${operators.binary(operator, name, right)}`
        : operators.choice(operator, name, `${name}=${right}`);
    }
    // The owner and key are worked out once, and left in the hooks for the second mention.
    const { object, property } = target;
    const owner = `(${this.emit(object)})`;
    if (isSum && isFollowed(target)) {
      const name = `.${this.emit(property)}`;
      return `(${$}.owner=${owner})${name}=${operators.binary(operator, `${$}.owner${name}`, right)}`;
    }
    const parts = `${owner},${this.key(property, target.computed)}`;
    const slot = `${$}.owner[${$}.slot]`;
    return isSum
      ? `${$}.aim(${parts})[${$}.slot]=${operators.binary(operator, slot, right)}`
      : operators.choice(operator, `${$}.fetch(${parts})`, `${slot}=${right}`);
  }

  /** `try { object[key] = value; … }` is how code asks whether it may write there. */
  private probe({ left, right }: Syntax.AssignmentExpression): string | undefined {
    if (left.type !== 'MemberExpression' || !left.computed || left.object.type === 'Super') return;
    if (this.ancestors.at(-4)?.type !== 'TryStatement') return;
    const parts = [this.emit(left.object), this.key(left.property, true), this.emit(right)];
    return ` ${$}.put(${parts.map((part) => `(${part})`).join()},${isSloppy(this.ancestors)})`;
  }

  protected member(node: Syntax.MemberExpression): string {
    const { ancestors } = this;
    if (isFollowed(node, ancestors)) return this.copy(node);
    const { object, property, optional, computed } = node;
    const isInChain = ancestors.some(({ type }) => type === 'ChainExpression');
    if (memberName(node) === 'constructor' && isRead(node, ancestors.at(-2)) && !isInChain)
      return `(${$}.standIn(${this.copy(node)}))`;
    return `${this.emit(object)}${optional ? '?.' : ''}[${this.key(property, computed)}]`;
  }

  protected property(node: KeyedNode): string {
    const { key, computed, value } = node;
    if (key.type === 'PrivateIdentifier' && node.type === 'PropertyDefinition') {
      const first = value ? this.emit(value) : 'void 0';
      return `${node.static ? 'static ' : ''}#${key.name}=(${$}.hidesState(),${first});`;
    }
    if (isPlainKey(node, this.ancestors.at(-2)!)) return this.copy(node);
    const checked = computed ? this.key(key, true) : `[${this.key(key, false)}]`;
    if (node.type === 'Property' && node.shorthand) return `${checked}:${this.emit(node.value)}`;
    return this.copy(node, (child) => child === key && checked);
  }

  private key(key: Syntax.AnyNode, computed: boolean): string {
    if (key.type === 'Identifier' && !computed) return `${$}.key("${key.name}")`;
    return key.type === 'Literal' && typeof key.value === 'number'
      ? key.raw!
      : this.operators.key(this.emit(key));
  }
}
