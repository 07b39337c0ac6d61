// The benchmark scores all these rules. Here each broken one is shown to be so, and a few are convicted.
import { expect, it } from 'vitest';
import { audit, loadMechanism } from '../../src/index.js';
import { dictionaryIn } from '../../src/plugins/literals.js';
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

it.each([
  ['full-racks', { supply: [1, 72] }],
  ['annex-as-fallback', { goods: expect.arrayContaining(['Annex']) }],
  ['intake-of-150', { bidderNames: expect.objectContaining({ length: 151 }) }],
])('convicts %s by what its code holds, and shrinks to that', async (name, needed) => {
  const { file, settings } = broken.find((rule) => rule.name === name);
  const { witness, fromCode } = await audit(await loadMechanism(file), settings);
  const { goods, bidders } = witness.scenario;
  expect({
    supply: Object.values(goods).toSorted((a, b) => a - b),
    goods,
    bidderNames: bidders.map((bidder) => bidder.name),
  }).toMatchObject(needed);
  expect(bidders.flatMap(({ bids = [] }) => bids)).toHaveLength(2);
  expect(fromCode.liesTried).toBeGreaterThan(0);
});

it('finds the numbers and names in code, and none in its comments or imports', () => {
  const script = `import x from './parts.js'; // Ann's 7
    const [rack, mask, guest] = [5_000, 0xff, /^guest\\d+@(a|b)\\.org$/];
    if (name.startsWith('staff-') && size / 2 > rack / 2.5) throw Error('this is not a name');`;
  expect(dictionaryIn(script)).toEqual({
    numbers: [5000, 255, 2, 2.5],
    words: ['guest1@a.org', 'guest1@b.org', 'staff-'],
  });
  const python = `"""Seats 9 at once."""\nCLASS = 20  # Bo's 3\nif re.match(r"^(lab|shop)_", name): pass`;
  expect(dictionaryIn(python)).toEqual({ numbers: [20], words: ['lab_', 'shop_'] });
  expect(dictionaryIn('const isNew = (name) => /-new$/.test(name);').words).toEqual(['-new']);
});
