import type { Scenario } from '../../market/scenario/scenario.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import type { Rule } from '../../plugins/rule.js';
import { isFile } from '../../plugins/local-files.js';
import { ruleNamedIn } from '../../tasks/setup/rules.js';
import type { RuleFlags } from '../flags.js';
import { sourcesIn } from '../inputs.js';
import { openRule } from '../../plugins/open-rules.js';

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
  all: readonly string[] = mechanismNames,
): Promise<Rule[]> {
  const isNamed = flags.mechanism ?? flags.mechanismCommand;
  if (!isNamed && scenario) ruleNamedIn(scenario, file);
  const mechanism = expandAll(flags.mechanism ?? (isNamed ? [] : ['all']), all);
  const rules: Rule[] = [];
  for (const source of sourcesIn({ ...flags, mechanism })) rules.push(await openRule(source));
  return rules;
}
