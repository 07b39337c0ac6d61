import type { RuleFlags } from '../../cli/flags.js';
import { namesRule, sourcesIn } from '../../cli/inputs.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { mechanismNames, mechanisms } from '../../mechanisms/registry.js';
import { isFile } from '../../plugins/local-files.js';
import { openRule } from '../../plugins/open-rules.js';
import type { Rule } from '../../plugins/rule.js';
import { ruleNamedIn } from '../../tasks/setup/rules.js';

const ONE_ROUND_RULES = mechanisms.filter((rule) => !rule.remember).map(({ name }) => name);

/** Splits lists at their commas, unless the comma is part of a file's name. */
export function expandAll(given: readonly string[], all: readonly string[]): string[] {
  const names = given.flatMap((each) => (isFile(each) ? each : each.split(',')));
  return [...new Set(names.flatMap((name) => (name === 'all' ? all : name)))];
}

/** The rules that the flags name, or else `all`. */
export async function rulesFor(
  flags: RuleFlags,
  scenario?: Scenario,
  file?: string,
  all: readonly string[] = ONE_ROUND_RULES,
): Promise<Rule[]> {
  // This refuses a market that was made with an external rule.
  if (scenario && !namesRule(flags)) ruleNamedIn(scenario, file);
  const mechanism = expandAll(flags.mechanism ?? (namesRule(flags) ? [] : ['all']), all);
  const rules: Rule[] = [];
  for (const source of sourcesIn({ ...flags, mechanism }, scenario, file))
    rules.push(await openRule(source));
  return rules;
}

/**
 * For the decision table. A user's own rule, named alone, is set against every built-in one. With no
 * rule named, the market's own comes first.
 */
export async function contendersFor(
  flags: RuleFlags,
  scenario: Scenario,
  file: string,
): Promise<{ rules: Rule[]; named: Mechanism[] }> {
  if (!namesRule(flags)) ruleNamedIn(scenario, file);
  const given = flags.mechanism ?? [];
  const hasBuiltIn = expandAll(given, mechanismNames).some((name) => mechanismNames.includes(name));
  const mechanism = hasBuiltIn ? given : [...given, 'all'];
  const rules = await rulesFor({ ...flags, mechanism }, scenario, file);
  const asked = expandAll(given, []);
  const hasNone = asked.length === 0 && !flags.mechanismCommand && !flags.mechanismProgram;
  const first = hasNone ? [nameOf(scenario.mechanism)] : asked;
  const isNamed = ({ source }: Rule): boolean =>
    source.kind !== 'built-in' || first.includes(source.name);
  // Flags of two kinds have no order between them, so a command comes first.
  const isCommand = ({ source }: Rule): number => Number('command' in source);
  const named = rules.filter(isNamed).sort((a, b) => isCommand(b) - isCommand(a));
  return { rules, named: named.map(({ mechanism }) => mechanism) };
}
