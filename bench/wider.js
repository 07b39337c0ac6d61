// What a wider lie costs beside a plain one, and how soon the known ones are found.
import { audit, loadMechanism } from '../dist/index.js';
import { cpuSecondsOf, median, report } from './support.js';

const BUDGET = 60_000;
const SEEDS = [1, 2, 3, 4, 5];
const KNOWN_LIES = [
  ['greedy', { coalition: 2, gain: 'some' }],
  ['deferred-acceptance', { coalition: 2, gain: 'some' }],
  ['rand-exp-known', { coalition: 2, notion: 'expectation' }],
  ['price-update', { falseNames: 1 }],
  ['price-update-top-first', { falseNames: 1 }],
];

const greedy = await loadMechanism('greedy');
const secondsFor = (options) => cpuSecondsOf(() => audit(greedy, { budget: BUDGET, ...options }));
await secondsFor({ coalition: 2 });
const plain = await secondsFor({});
for (const options of [{ coalition: 2 }, { falseNames: 1 }]) {
  const ratio = (await secondsFor(options)) / plain;
  report(`greedy with ${JSON.stringify(options)}, against a plain audit`, ratio, {
    atMost: 3,
    unit: 'x',
  });
}

for (const [name, options] of KNOWN_LIES) {
  const mechanism = await loadMechanism(name);
  const lies = [];
  for (const seed of SEEDS) {
    const { witness, liesTried } = await audit(mechanism, { ...options, seed });
    if (witness) lies.push(liesTried);
  }
  report(`seeds that convict ${name} with ${JSON.stringify(options)}`, lies.length, {
    atLeast: SEEDS.length,
    detail: `after a median of ${median(lies).toLocaleString('en-US')} lies`,
  });
}
