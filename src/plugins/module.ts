import { realpathSync } from 'node:fs';
import type { Jiti } from 'jiti';
import { nameFromFile } from '../formats/scenario/read.js';
import { InputError, messageOf } from '../market/input/errors.js';
import { noteModule, placeOf } from './blame.js';
import { isFile } from './fingerprint.js';
import { TimedOut, contain } from './watchdog.js';

const COMPILE_SECONDS = 2;

type Module = { default?: unknown } | null;

export function isModulePath(text: string): boolean {
  return /\.[cm]?[jt]s$/i.test(text);
}

/** Synchronously if it can, since only that lets the timer stop a module that never finishes. */
async function evaluate(jiti: Jiti, path: string, seconds: number): Promise<Module> {
  try {
    return contain(() => jiti(path) as Module, seconds);
  } catch (error) {
    if (!/\bawait\b/.test(messageOf(error))) throw error;
  }
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TimedOut()), Math.min(2 ** 31 - 1, seconds * 1000));
  });
  try {
    return await Promise.race([contain(() => jiti.import<Module>(path), seconds), late]);
  } finally {
    clearTimeout(timer);
  }
}

function loadingError(error: unknown, file: string, path: string): InputError {
  if (error instanceof TimedOut)
    return new InputError('cannot load it: it hung while loading (see --rule-timeout)', { file });
  const message = messageOf(error).split('\nRequire stack')[0]!;
  // The compiler ends its message with the place.
  const [why, position] = message.split(`${path}:`);
  const place = position ? { file, line: parseInt(position) || undefined } : placeOf(error);
  const reason = why!.replace(/\s*\n\s*/g, ' ').trim();
  return new InputError(`cannot load it: ${reason}`, place ?? { file });
}

/** A TypeScript or JavaScript module's default export. It runs with the user's own rights. */
export async function defaultExportOf(
  file: string,
  timeoutSeconds: number,
): Promise<Record<string, unknown>> {
  if (!isFile(file)) throw new InputError('cannot read it: no such file', { file });
  const path = realpathSync(file);
  noteModule(file);
  const { createJiti } = await import('jiti');
  const jiti = createJiti(import.meta.url, {
    interopDefault: false,
    moduleCache: false,
    fsCache: false,
  });
  // The compiler is slow to load, which must not count against the module.
  if (!path.endsWith('.cjs')) jiti.transform({ source: '', filename: path });
  const module = await evaluate(jiti, path, timeoutSeconds + COMPILE_SECONDS).catch(
    (error: unknown) => {
      throw loadingError(error, file, path);
    },
  );
  const exported = module?.default ?? module;
  if (typeof exported === 'object' && exported !== null) return exported as Record<string, unknown>;
  throw new InputError('its default export must be an object', { file });
}

export function nameOfExport({ name }: Record<string, unknown>, file: string): string {
  return typeof name === 'string' && name ? name : nameFromFile(file);
}
