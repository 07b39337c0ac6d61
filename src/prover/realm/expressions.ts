// Rewrites the expressions that could tell an unknown value from a number.
import type * as Syntax from 'acorn';
import { Operators, isComparison, isModelled } from './operators.js';
import { isFollowed, isPlainKey } from './refusals.js';
import { HOOKS as $, unwrapped, type KeyedNode } from './syntax.js';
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
    // No number equals null, known or not.
    const isNullTest = /^[!=]=/.test(operator) && right.type === 'Literal' && right.raw === 'null';
    if (!isModelled(operator) || isNullTest) return this.copy(node);
    return this.operators.binary(operator, this.emit(left), this.rightOf(node));
  }

  protected logical(node: Syntax.LogicalExpression): string {
    if (node.operator === '??' || isComparison(unwrapped(node.left))) return this.copy(node);
    return this.operators.choice(node.operator, this.emit(node.left), this.rightOf(node));
  }

  protected unary(node: Syntax.UnaryExpression): string {
    const { operator, argument } = node;
    const gap = this.lines(node.start, argument.start);
    if (operator === '!') return `(!${gap}${this.truth(argument)})`;
    const hook = UNARY_HOOKS[operator];
    return hook && argument.type !== 'Literal'
      ? `(${gap}${this.hook(hook, argument)})`
      : this.copy(node);
  }

  protected assignment(node: Syntax.AssignmentExpression): string {
    const { operators } = this;
    const operator = node.operator.slice(0, -1);
    const isSum = /^[-+*/]$/.test(operator);
    if (!isSum && operator !== '||' && operator !== '&&') return this.copy(node);
    const target = unwrapped(node.left);
    if (target.type !== 'MemberExpression') {
      const [name, right] = [this.emit(target), this.rightOf(node)];
      return isSum
        ? `${name}=${operators.binary(operator, name, right)}`
        : operators.choice(operator, name, `${name}=${right}`);
    }
    // The owner and key are worked out once, and left in the hooks for the second mention.
    const { object, property } = target;
    const owner = `(${this.emit(object)})${this.lines(object.end, property.start)}`;
    if (isSum && isFollowed(target)) {
      const name = `.${this.emit(property)}`;
      return `(${$}.owner=${owner})${name}=${operators.binary(operator, `${$}.owner${name}`, this.rightOf(node))}`;
    }
    const parts = `${owner},${this.key(property, target.computed)}`;
    const slot = `${$}.owner[${$}.slot]`;
    return isSum
      ? `${$}.aim(${parts})[${$}.slot]=${operators.binary(operator, slot, this.rightOf(node))}`
      : operators.choice(operator, `${$}.fetch(${parts})`, `${slot}=${this.rightOf(node)}`);
  }

  protected member(node: Syntax.MemberExpression): string {
    if (isFollowed(node, this.ancestors)) return this.copy(node);
    const { object, property, optional, computed } = node;
    const key = this.lines(object.end, property.start) + this.key(property, computed);
    return `${this.emit(object)}${optional ? '?.' : ''}[${key}${this.lines(property.end, node.end)}]`;
  }

  protected property(node: KeyedNode): string {
    const { key, computed, value } = node;
    if (key.type === 'PrivateIdentifier' && node.type === 'PropertyDefinition') {
      const first = value ? this.rightOf({ left: key, right: value }) : 'void 0';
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
