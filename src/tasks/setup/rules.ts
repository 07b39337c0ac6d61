import { InputError, quoted } from '../../market/input/errors.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { referenceTo, type RuleSource } from '../../plugins/rule.js';

/** The rule that a file names, which is never a user's code. */
export function ruleNamedIn({ mechanism }: Pick<Rules, 'mechanism'>, file?: string): RuleSource {
  if (typeof mechanism === 'string') return { kind: 'built-in', name: mechanism };
  throw new InputError(
    `this was made with the external rule ${quoted(mechanism.external)}, and opening a file never ` +
      'runs code; name the rule with --mechanism or --mechanism-command',
    { file },
  );
}

/** Why the rule cannot run under these rules or, given a whole scenario, on its market. */
export function unmetRequirement(
  mechanism: Mechanism,
  game: Pick<Rules, 'knowledge'> | Scenario,
): string | undefined {
  if (mechanism.requires?.knowledge === 'known' && game.knowledge !== 'known') {
    return 'it needs public sets (--knowledge known)';
  }
  return 'bidders' in game ? mechanism.refusal?.(marketOf(game)) : undefined;
}

/** Might one call take long enough for somebody to press Ctrl-C? */
export function mayBlock(mechanism: Mechanism): boolean {
  return !isBuiltIn(mechanism) || mechanism.requires?.solver === true;
}

/** The same rules, played under this mechanism. */
export function withMechanism<T extends Rules>(rules: T, mechanism: Mechanism): T {
  const unmet = unmetRequirement(mechanism, rules);
  if (unmet) throw new InputError(`cannot run ${mechanism.name}: ${unmet}`);
  return { ...rules, mechanism: referenceTo(mechanism) };
}
