#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { main } from './program.js';

// V8 sometimes mistakes a search's short-lived auctions for lasting ones, which triples its time.
setFlagsFromString('--no-allocation-site-pretenuring');
await main();
