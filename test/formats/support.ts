import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOf } from '../../src/formats/source.js';
import type { Scenario } from '../../src/market/scenario/scenario.js';
import { InputError } from '../../src/market/validation/errors.js';
import { scenarioFrom, type LoadOptions } from '../../src/tasks/setup/load.js';
import { ROOT } from '../support/cli.js';

export const fixturePath = (name: string) => join(ROOT, 'test/fixtures', name);
export const fixture = (name: string) => readFileSync(fixturePath(name), 'utf8');

/** Under a name with no ending, so that only the content can tell the format. */
export async function read(content: string | Buffer, options: LoadOptions = {}) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const notes: string[] = [];
  const note = (message: string) => void notes.push(message);
  const source = await sourceOf('market', Buffer.from(content), warn, note, options.encoding);
  const scenario = await scenarioFrom(source, { ...options, onWarning: warn, onNote: note });
  return { scenario, warnings, notes };
}

/** Such as `{north: 'a+b=9 c=4'}`. */
export function bidsIn({ bidders, goodNames }: Scenario) {
  return Object.fromEntries(
    bidders.map(({ name, types }) => [
      name,
      types[0]!
        .map(({ goods, value }) => `${goods.map((good) => goodNames[good]).join('+')}=${value}`)
        .join(' '),
    ]),
  );
}

export async function bidsOf(content: string | Buffer, options?: LoadOptions) {
  return bidsIn((await read(content, options)).scenario);
}

export async function refusal(content: string | Buffer, options?: LoadOptions) {
  try {
    await read(content, options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('it was read as a market');
}
