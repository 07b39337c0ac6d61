// How many rules the default audit convicts, of those written without sight of the search.
import { audit, loadMechanism } from '../dist/index.js';
import * as heldOut from '../test/audit/corpus/held-out/index.js';
import * as modules from '../test/audit/corpus/modules/index.js';
import * as tuning from '../test/audit/corpus/tuning/index.js';
import { report } from './support.js';

const SECONDS = 10;

async function verdictsOn(rules) {
  const results = [];
  for (const { name, allocate, file, settings } of rules) {
    const rule = file ? await loadMechanism(file) : { name, allocate };
    const { verdict, seconds } = await audit(rule, settings);
    results.push({ name, seconds, isConvicted: verdict === 'manipulable' });
  }
  return results;
}

for (const [set, { broken, sound }] of Object.entries({ tuning, 'held-out': heldOut, modules })) {
  const results = await verdictsOn(broken);
  const convicted = results.filter(({ isConvicted, seconds }) => isConvicted && seconds <= SECONDS);
  const missed = results.filter((result) => !convicted.includes(result)).map(({ name }) => name);
  const slowest = Math.max(...convicted.map(({ seconds }) => seconds));
  report(`${set} rules convicted within ${SECONDS} s`, (100 * convicted.length) / broken.length, {
    atLeast: set === 'modules' ? 95 : 90,
    unit: '%',
    detail: `slowest ${slowest.toFixed(1)} s; missed: ${missed.join(', ') || 'none'}`,
  });
  const accused = (await verdictsOn(sound)).filter(({ isConvicted }) => isConvicted);
  report(`sound ${set} rules accused, of ${sound.length}`, accused.length, { atMost: 0 });
}
