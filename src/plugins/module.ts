import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../market/errors.js';
import { TimedOut, contain } from './watchdog.js';

export function isModulePath(text: string): boolean {
  return /\.[cm]?[jt]s$/i.test(text);
}

/** A TypeScript or JavaScript module's default export. It runs with the user's own rights. */
export async function defaultExportOf(
  file: string,
  timeoutSeconds: number,
): Promise<Record<string, unknown>> {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError('cannot read it: no such file', { file });
  }
  const { createJiti } = await import('jiti');
  const jiti = createJiti(import.meta.url, {
    interopDefault: false,
    moduleCache: false,
    fsCache: false,
  });
  let module: { default?: unknown } | null;
  try {
    try {
      // Loading synchronously lets the timer stop a module that never finishes. Compiling takes time too.
      module = contain(() => jiti(path) as typeof module, timeoutSeconds + 5);
    } catch (error) {
      if (!/\bawait\b/.test(messageOf(error))) throw error;
      module = await jiti.import(path);
    }
  } catch (error) {
    const why = error instanceof TimedOut ? 'it hung while loading' : messageOf(error);
    throw new InputError(
      `cannot load it: ${why.split('\nRequire stack')[0]!.replace(/\s*\n\s*/g, ' ')}`,
      { file },
    );
  }
  const exported = module?.default ?? module;
  if (typeof exported === 'object' && exported !== null) return exported as Record<string, unknown>;
  throw new InputError('its default export must be an object', { file });
}
