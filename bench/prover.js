// The prover on one thread, beside the sketch that it grew from if BLUFFBOX_SKETCH names its folder;
// then the largest sizes that a minute proves on all cores.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prove } from '../dist/index.js';
import { largestOf } from '../dist/report/proof-words.js';
import { cpuSecondsOf, report, short } from './support.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SKETCH = join(
  process.env.BLUFFBOX_SKETCH ?? join(ROOT, '../shared/prover-sketch'),
  'prove.mjs',
);
const RULES = { greedy: ['greedy', 'greedy'], 'price-update': ['price-update', 'priceUpdate'] };

/** It decides that one size, where we decide all smaller ones too, and then audit. */
function sketchSeconds([file, name]) {
  const folder = mkdtempSync(join(tmpdir(), 'bluffbox-'));
  const rule = join(folder, 'rule.mjs');
  const source = `../`.repeat(32) + join(ROOT, `dist/mechanisms/rules/${file}.js`);
  writeFileSync(rule, `export { ${name} as default } from ${JSON.stringify(source)};`);
  const options = { cwd: ROOT, encoding: 'utf8' };
  const { stdout } = spawnSync(process.execPath, [SKETCH, rule, '3,3,2', '--time', '600'], options);
  rmSync(folder, { recursive: true });
  const [, proving, loading] = /PROVED.*cpu=([\d.]+)s.*load=([\d.]+)s/.exec(stdout) ?? [];
  return proving && Number(proving) + Number(loading);
}

for (const [name, module] of Object.entries(RULES)) {
  let result;
  const size = { bidders: 3, goods: 3, maxBids: 2 };
  const seconds = await cpuSecondsOf(
    async () => (result = await prove(name, { ...size, workers: 1 })),
  );
  if (result.verdict !== 'proved') throw new Error(`${name} is ${result.verdict}`);
  report(`${name} at (3,3,2), one thread`, seconds, {
    unit: ' s',
    detail: `${short(result.paths)} paths`,
  });
  const sketch = existsSync(SKETCH) && sketchSeconds(module);
  if (sketch)
    report('  against the sketch', seconds / sketch, {
      atMost: 1,
      unit: 'x',
      detail: `it takes ${short(sketch)} s`,
    });
  else console.log('  the sketch is not at hand, or cannot follow this rule');
}

const { ratio, seconds } = await prove('greedy', { bidders: 3, goods: 3, maxBids: 2, ratio: true });
report('greedy’s worst ratio at (3,3,2)', ratio, {
  atLeast: 3,
  detail: `${short(seconds)} s on all cores`,
});

const { sizes, stoppedBy, paths } = await prove('greedy', { time: 60 });
const largest = largestOf(sizes).map(
  ({ bidders, goods, maxBids, supply }) => `(${[bidders, goods, maxBids, supply]})`,
);
console.log(`greedy in a minute, as (bidders, goods, bids, supply): ${largest.join(' ')}`);
console.log(`  ${short(paths)} paths, stopped by ${stoppedBy}`);
report('  the most memory held', process.resourceUsage().maxRSS / 1024, {
  atMost: 1024,
  unit: ' MB',
});
