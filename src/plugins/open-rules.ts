// The rules that this thread has loaded.
import { loadRule, type Rule, type RuleSource } from './rule.js';

const openRules = new Map<string, Rule>();

/** Loads each rule once. `closeRules` ends their processes. */
export async function openRule(source: RuleSource): Promise<Rule> {
  const key = JSON.stringify(source);
  if (!openRules.has(key)) openRules.set(key, await loadRule(source));
  return openRules.get(key)!;
}

export function closeRules(): void {
  for (const rule of openRules.values()) rule.close();
  openRules.clear();
}
