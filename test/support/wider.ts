import { expect } from 'vitest';
import { audit, loadMechanism, parseScenario, run } from '../../src/index.js';

/** `'ab:3 c:1'`, as a file holds it. */
export function written(text: string) {
  return (text.match(/\S+/g) ?? []).map((entry) => {
    const [letters, value] = entry.split(':');
    return { goods: [...letters], value: Number(value) };
  });
}

/** `'bac'`, valued 3, 2, 1. */
export const ranked = (letters: string) =>
  [...letters].map((good, at) => ({ goods: [good], value: 3 - at }));

/** `'a:3 | b:1 / b:2'` is p1 with one type, and p2 with two. */
export function marketFile(goods: string, text: string, rest = {}) {
  const bidders = text
    .split('|')
    .map((types, at) => ({ name: `p${at + 1}`, types: types.split('/').map(written) }));
  return { goods: [...goods], bidders, ...rest };
}

export const scenarioFrom = (file: object) => parseScenario(JSON.stringify(file));

export async function auditOf(rule: string, file: object, options: object) {
  return audit(await loadMechanism(rule), { market: await scenarioFrom(file), ...options });
}

/** Reads the witness back as a user would, plays it, and returns everybody's totals by name. */
export async function replayed({ verdict, witness }, mechanism?) {
  expect(verdict).toBe('manipulable');
  const { totals } = await run(await scenarioFrom(witness.scenario), { mechanism });
  const byName = Object.fromEntries(totals.map((total) => [total.name, total]));
  expect(byName[witness.bidder].lyingPaid).toBe(true);
  return byName;
}
