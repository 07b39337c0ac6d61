import { realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { nameFromFile } from '../formats/scenario/read.js';
import { InputError } from '../market/input/errors.js';
import { noteFile, onBehalfOf, placeOf, thrownText } from './blame.js';
import { isFile } from './local-files.js';
import { CompileError } from './modules/compile.js';
import { Loader } from './modules/loader.js';
import { TimedOut, contain } from './watchdog.js';

// Added to the time for loading, since a `require` may have to start the compiler.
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

async function evaluate(loader: Loader, path: string, seconds: number): Promise<unknown> {
  const awaits = await within(Math.max(seconds, PACKAGE_SECONDS), loader.prepare(path));
  if (!awaits) return contain(() => loader.importNow(path), seconds);
  return within(
    seconds,
    contain(() => loader.importLater(path), seconds),
  );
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
  const loader = new Loader((path) => noteFile(path, shown(path)));
  const namespace = await onBehalfOf(`the module ${file}`, () =>
    evaluate(loader, entry, timeoutSeconds + START_SECONDS),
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
