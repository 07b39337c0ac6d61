// Runs each benchmark in a process of its own: all of them, or those named as arguments.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const ALL = [
  'mechanisms',
  'matching',
  'allocate',
  'courses',
  'audit',
  'convictions',
  'wider',
  'equilibria',
  'prover',
  'guard',
  'start',
  'formats',
  'tables',
  'district',
  'arena',
  'screen',
  'campaigns',
];
const named = process.argv.slice(2);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of named.length > 0 ? named : ALL) {
  console.log(`\n== ${name}`);
  const script = fileURLToPath(new URL(`./${name}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, ['--expose-gc', script], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
