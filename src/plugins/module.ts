import { realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { nameFromFile } from '../formats/scenario/read.js';
import { InputError } from '../market/validation/errors.js';
import { Origins, type Compiled } from '../prover/realm/compiled.js';
import { noteProgram, onBehalfOf, placeOf, thrownText } from './blame.js';
import { isFile } from './local-files.js';
import { CompileError } from './modules/bundle.js';
import { compile } from './modules/compile.js';
import { prepare } from './modules/loader.js';
import { TimedOut, contain } from './watchdog.js';

// Added to the time for loading, since a package may be compiled in.
const START_SECONDS = 2;
const PACKAGE_SECONDS = 30;

/** For what waits. Only `contain` can stop what loops. */
async function within<T>(seconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TimedOut()), Math.min(2 ** 31 - 1, seconds * 1000));
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** By real path. */
const latest = new Map<string, Compiled>();

/** The very code that the module's last load ran, or that its first will. */
export function compiledFrom(file: string): Compiled {
  const entry = realpathSync(file);
  return latest.get(entry) ?? compile(entry);
}

async function evaluate(
  entry: string,
  shown: (path: string) => string,
  seconds: number,
): Promise<unknown> {
  const compiled = compile(entry);
  const origins = new Origins(compiled);
  latest.set(entry, compiled);
  const filename = noteProgram(entry, (line, column) => {
    const origin = origins.at(line, column);
    if (!origin || !compiled.ownFiles.includes(origin.file)) return undefined;
    return { ...origin, file: shown(origin.file) };
  });
  const run = await within(Math.max(seconds, PACKAGE_SECONDS), prepare(compiled, filename));
  return within(seconds, Promise.resolve(contain(run, seconds)));
}

function reasonFor(thrown: unknown): string {
  if (thrown instanceof TimedOut) return 'it hung while loading (see --rule-timeout)';
  return thrownText(thrown)
    .split('\nRequire stack')[0]!
    .replace(/\s*\n\s*/g, ' ')
    .trim();
}

/** A TypeScript or JavaScript module's default export. It runs with the user's own rights. */
export async function defaultExportOf(
  file: string,
  timeoutSeconds: number,
): Promise<Record<string, unknown>> {
  if (!isFile(file)) throw new InputError('cannot read it: no such file', { file });
  const entry = realpathSync(file);
  const shown = (path: string): string =>
    path === entry ? file : join(dirname(file), relative(dirname(entry), path));
  const namespace = await onBehalfOf(`the module ${file}`, () =>
    evaluate(entry, shown, timeoutSeconds + START_SECONDS),
  ).catch((thrown: unknown) => {
    const place =
      thrown instanceof CompileError
        ? { file: shown(thrown.path), line: thrown.line }
        : placeOf(thrown);
    throw new InputError(`cannot load it: ${reasonFor(thrown)}`, place ?? { file });
  });
  const exported = unwrapped(namespace);
  if (typeof exported === 'object' && exported !== null) return exported as Record<string, unknown>;
  throw new InputError('its default export must be an object', { file });
}

/** Named exports will do, and so will `module.exports = { default: … }`. */
function unwrapped(namespace: unknown): unknown {
  const defaultIn = (value: unknown): unknown =>
    (value as { default?: unknown } | null)?.default ?? value;
  return defaultIn(defaultIn(namespace));
}

export function nameOfExport({ name }: Record<string, unknown>, file: string): string {
  return typeof name === 'string' && name ? name : nameFromFile(file);
}
