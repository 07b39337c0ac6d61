// Loading hundreds of modules takes several times as long as a small command does. So the build
// joins them into one script (scripts/bundle.js), and keeps V8's compiled form of it.
import type * as Fs from 'node:fs';
import { createRequire } from 'node:module';
import type * as Url from 'node:url';
import type * as Vm from 'node:vm';

// An `import` of these would load all that they might ever need.
const require = createRequire(import.meta.url);
const { readFileSync, statSync } = require('node:fs') as typeof Fs;
const { fileURLToPath } = require('node:url') as typeof Url;
const { Script } = require('node:vm') as typeof Vm;

const DIST = new URL('..', import.meta.url);
export const BUNDLE = fileURLToPath(new URL('bundle/bluffbox.js', DIST));
/** V8 compiles the script anew if this came from another version or other flags. */
export const COMPILED = `${BUNDLE}.v8`;

function writtenAt(file: string | URL): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
}

/** In a checkout, the compiler may have run again since. */
export function hasBundle(): boolean {
  return writtenAt(COMPILED) > writtenAt(new URL('.tsbuildinfo', DIST));
}

export function runBundle(): Vm.Script {
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: BUNDLE,
    cachedData: readFileSync(COMPILED),
  });
  const start = script.runInThisContext() as (...scope: unknown[]) => void;
  start(require, (specifier: string) => import(specifier), DIST);
  return script;
}
