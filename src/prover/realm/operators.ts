// The text that stands for an operator. An unknown value is an object, so where the operands are
// not, the native operator runs on the spot, and V8 can tune each place by itself.
import type { AnyNode, UpdateExpression } from 'acorn';
import { HOOKS as $ } from './syntax.js';

const HOOK_FOR: Partial<Record<string, string>> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '<': 'less',
  '<=': 'atMost',
  '>': 'greater',
  '>=': 'atLeast',
  '===': 'same',
  '!==': 'differs',
  '==': 'looselySame',
  '!=': 'looselyDiffers',
};

export const isModelled = (operator: string): boolean => operator in HOOK_FOR;

export const isComparison = (node: AnyNode): boolean =>
  'operator' in node && /^(!|[<>]=?|[!=]==?)$/.test(node.operator);

/** For one function's body. Parameters and class fields have no place for variables, and only call. */
export class Operators {
  private readonly names: string[] = [];

  constructor(readonly hasVariables: boolean) {}

  /** To put before the rest of the body. */
  declaration(): string {
    return this.names.length > 0 ? `let ${this.names.join()};` : '';
  }

  binary(operator: string, left: string, right: string): string {
    const hook = `${$}.${HOOK_FOR[operator]}`;
    if (!this.hasVariables) return ` ${hook}(${left},${right})`;
    const [a, b] = [this.variable(), this.variable()];
    return `(${a}=${left},${b}=${right},typeof ${a}==="object"||typeof ${b}==="object"?${hook}(${a},${b}):${a} ${operator} ${b})`;
  }

  /** Only for a place that tests it. */
  truth(operand: string): string {
    if (!this.hasVariables) return ` ${$}.truth((${operand}))`;
    const a = this.variable();
    return `(typeof(${a}=(${operand}))==="object"?${$}.truth(${a}):${a})`;
  }

  /** `left || right` or `left && right`. */
  choice(operator: string, left: string, right: string): string {
    const kept = this.hasVariables ? this.variable() : `${$}.held`;
    const branches = operator === '||' ? `${kept}:(${right})` : `(${right}):${kept}`;
    return `(${this.truth(`${kept}=${left}`)}?${branches})`;
  }

  key(operand: string): string {
    if (!this.hasVariables) return ` ${$}.key((${operand}))`;
    const a = this.variable();
    return `(typeof(${a}=(${operand}))==="number"?${a}:${$}.key(${a}))`;
  }

  /** `++` or `--`, on a target that may be mentioned twice. It needs variables. */
  update({ operator, prefix }: UpdateExpression, target: string): string {
    const [before, after] = [this.variable(), this.variable()];
    const unknown = `${after}=${$}.add(${before}=${$}.number(${before}),${operator[0]}1)`;
    const known = `${after}=${before},${before}=${after}${operator}`;
    return `(${before}=${target},typeof ${before}==="object"?${unknown}:(${known}),${target}=${after},${prefix ? after : before})`;
  }

  variable(): string {
    this.names.push(`${$}${this.names.length}`);
    return this.names.at(-1)!;
  }
}
