import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runShard, searchOf } from '../../src/audit/plan.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { audit, loadMechanism } from '../../src/index.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { replayed } from '../support/wider.js';

const page = readFileSync(new URL('../../docs/mechanisms.md', import.meta.url), 'utf8');
const section = page.split('## Which rule withstands which lie')[1].split('\n## ')[0];
const rows = [...section.matchAll(/^\| `([\w-]+)` +\|(.*)\|$/gm)].map(([, name, cells]) => [
  name,
  cells.split('|').map((cell) => cell.trim()),
]);
const COLUMNS = [{}, { coalition: 2 }, { coalition: 2, gain: 'some' }, { falseNames: 1 }];

/** The first suspect of an audit's own shards. Shrinking it would take most of the time. */
function suspectOf(mechanism, options) {
  const { plan } = prepareAudit({ mechanism }, options);
  for (let shard = 0; shard < searchOf(plan).shardCount; shard++) {
    const [suspect] = runShard(plan, shard, mechanism).suspects;
    if (!suspect) continue;
    // A type that the search builds itself must still be one of its market's kind.
    const { bids, quantities } = suspect.market;
    expect(bids.flat().every(({ units }) => !units === !quantities)).toBe(true);
    return suspect;
  }
}

describe('the table of which rule withstands which lie', () => {
  it('has every built-in rule of one round', () => {
    expect(rows.map(([name]) => name).sort()).toEqual(
      mechanisms
        .filter((rule) => !rule.remember)
        .map(({ name }) => name)
        .sort(),
    );
  });

  it.each(rows)('is right about %s', async (name, cells) => {
    const mechanism = await loadMechanism(name);
    const cellOf = (column, claimed) => {
      if (suspectOf(mechanism, { ...column, ...(claimed !== 'no' && { budget: 2000 }) }))
        return 'no';
      return claimed === 'not on average' &&
        suspectOf(mechanism, { ...column, notion: 'expectation' })
        ? claimed
        : 'yes';
    };
    expect(COLUMNS.map((column, at) => cellOf(column, cells[at]))).toEqual(cells);
  });
});

it.each([
  ['price-update', { falseNames: 2 }, 1],
  ['knapsack', { falseNames: 1 }, 2],
  ['deferred-acceptance', { coalition: 3, gain: 'some' }, 3],
])('%s with %o gets a small witness that replays', async (name, options, most) => {
  const result = await audit(await loadMechanism(name), options);
  await replayed(result);
  expect(result.witness.members).toHaveLength(2);
  expect(
    result.witness.scenario.bidders.filter(({ aliasOf }) => !aliasOf).length,
  ).toBeLessThanOrEqual(most);
});
