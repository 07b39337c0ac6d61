// The benchmark scores these rules. Here, each broken one is shown to be so, without the search.
import { expect, it } from 'vitest';
import { broken } from './corpus/modules/index.js';

const holds = (set, part) =>
  part.goods.every((good, at) => {
    const place = set.goods.indexOf(good);
    return place >= 0 && (set.units?.[place] ?? 1) >= (part.units?.[at] ?? 1);
  });

it.each(broken)('$name rewards the lie of its case', async ({ file, settings, lie }) => {
  const { allocate } = (await import(file)).default;
  const bidsOf = (list) => list.map(([goods, value, units]) => ({ goods, value, units }));
  const [types, declared] = [lie.types.map(bidsOf), bidsOf(lie.declares)];
  const { supply, liar, goodNames = supply.map((_, at) => `g${at}`) } = lie;
  const bidderNames = lie.bidderNames ?? types.map((_, at) => `b${at}`);
  const won = (bids) =>
    bids[allocate({ supply, goodNames, bidderNames, bids: types.with(liar, bids) })[liar]];
  const worth = (award) => (award && types[liar].find((bid) => holds(award, bid))?.value) ?? 0;
  expect(worth(won(declared))).toBeGreaterThan(worth(won(types[liar])));
  if (settings.verifier !== 'none')
    expect(won(declared).value).toBeLessThanOrEqual(worth(won(declared)));
});
