// The prover on one thread; then the largest sizes that a minute proves on all cores.
import { prove } from '../dist/index.js';
import { largestOf } from '../dist/commands/prove/words.js';
import { cpuSecondsOf, report, short } from './support.js';

for (const name of ['greedy', 'price-update']) {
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
