// Runs a command from the bundle, and keeps what V8 has compiled by its end.
import { writeFileSync } from 'node:fs';
import { COMPILED, runBundle } from '../dist/cli/bundle.js';

const script = runBundle();
process.on('exit', () => writeFileSync(COMPILED, script.createCachedData()));
