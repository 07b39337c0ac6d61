#!/usr/bin/env node
import { hasBundle, runBundle } from './bundle.js';
import { commandNamedIn } from './command-list.js';

const isQuick = commandNamedIn(process.argv.slice(2))?.quick ?? true;
if (isQuick && hasBundle()) runBundle();
else {
  // V8 sometimes mistakes a search's short-lived auctions for lasting ones, which triples its time.
  (await import('node:v8')).setFlagsFromString('--no-allocation-site-pretenuring');
  await import('./start.js');
}
