// The rules that this thread has loaded.
import type { Rule, RuleSource } from './rule.js';

const openRules = new Map<string, Rule>();

/** Loads each rule once. `closeRules` ends their processes. */
export async function openRule(source: RuleSource): Promise<Rule> {
  // Late, so that a command which opens no rule can close them all for nothing.
  const { loadRule } = await import('./rule.js');
  const key = JSON.stringify(source);
  if (!openRules.has(key)) openRules.set(key, await loadRule(source));
  return openRules.get(key)!;
}

export function closeRules(): void {
  for (const rule of openRules.values()) rule.close();
  openRules.clear();
}
