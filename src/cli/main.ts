#!/usr/bin/env node
import { hasBundle, runBundle } from './bundle.js';
import { commandNamedIn } from './command-list.js';

const isQuick = commandNamedIn(process.argv.slice(2))?.quick ?? true;
if (isQuick && hasBundle()) runBundle();
else await import('./start.js');
