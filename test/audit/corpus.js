// Rules that look truthful and are not, and some that look suspect and are sound. They are written
// as a user would write them, with nothing from Bluffbox. The benchmark uses them too.

function entries({ bids }) {
  const all = [];
  bids.forEach((list, bidder) =>
    list.forEach(({ goods, value }, index) => all.push({ goods, value, bidder, index, list })),
  );
  return all;
}

function accept(auction, queue) {
  const stock = [...auction.supply];
  const awards = auction.bids.map(() => null);
  for (const { bidder, index, goods } of queue) {
    if (awards[bidder] !== null || goods.some((good) => stock[good] < 1)) continue;
    for (const good of goods) stock[good]--;
    awards[bidder] = index;
  }
  return awards;
}

const byValue = (a, b) => b.value - a.value;
const byKey = (key) => (a, b) => key(b) - key(a);
const greedyBy = (compare) => (auction) => accept(auction, entries(auction).sort(compare));
const greedy = greedyBy(byValue);
const greedyOn = (auction, keep) => accept(auction, entries(auction).filter(keep).sort(byValue));
const densityGreedy = greedyBy(byKey(({ value, goods }) => value / goods.length));
const inOrderOf = (auction, priority) => {
  const priorities = auction.bids.map(priority);
  return accept(auction, entries(auction).sort(byKey(({ bidder }) => priorities[bidder])));
};
const above =
  (reserve) =>
  ({ value }) =>
    value >= reserve;
const top = ({ bids }) => Math.max(0, ...bids.map((list) => list[0]?.value ?? 0));

const named = (rules) => Object.entries(rules).map(([name, allocate]) => ({ name, allocate }));

export const broken = named({
  'ties go to the shorter list': greedyBy((a, b) => byValue(a, b) || a.list.length - b.list.length),
  'ties go to the larger set': greedyBy((a, b) => byValue(a, b) || b.goods.length - a.goods.length),
  'near-ties count as ties, later bids first': greedyBy((a, b) =>
    Math.abs(a.value - b.value) <= 1e-9 * a.value
      ? a.bidder - b.bidder || b.index - a.index
      : byValue(a, b),
  ),
  'values are rounded to cents, small sets first': greedyBy(
    (a, b) =>
      Math.round(b.value * 100) - Math.round(a.value * 100) || a.goods.length - b.goods.length,
  ),
  'values are sorted as text': greedyBy((a, b) => String(b.value).localeCompare(String(a.value))),
  'values overflow 32 bits': greedyBy(byKey(({ value }) => (value >= 2 ** 31 ? value | 0 : value))),
  'a first choice gets a small bonus': greedyBy(
    byKey(({ value, index }) => value * (index === 0 ? 1.001 : 1)),
  ),
  'sets of four get a small bonus': greedyBy(
    byKey(({ value, goods }) => value * (goods.length === 4 ? 1.01 : 1)),
  ),
  'a third bid is ignored': (auction) => greedyOn(auction, ({ index }) => index < 2),
  'listed order, with a reserve from the top declaration': (auction) =>
    accept(auction, entries(auction).filter(above(top(auction) / 4))),
  'values near the bound are distrusted': (auction) =>
    greedyOn(auction, ({ value }) => value < 0.98 * auction.valueBound),
  'bidders choose in order of their top bid': (auction) =>
    inOrderOf(auction, (list) => list[0]?.value ?? 0),
  'every first choice comes before any second': greedyBy(
    (a, b) => a.index - b.index || byValue(a, b),
  ),
  'crowds are served by density': (auction) =>
    (auction.bids.length >= 8 ? densityGreedy : greedy)(auction),
  'ample supply is served by density': (auction) =>
    (auction.supply.every((units) => units >= 3) ? densityGreedy : greedy)(auction),
  'one time in 200 it serves by density': (auction, coins) =>
    (coins.flip('rare', 0.005) ? densityGreedy : greedy)(auction),
  'one of 50 shifts starts from the bottom': (auction, coins) =>
    (coins.pick('shift', 50) === 17 ? greedyBy((a, b) => byValue(b, a)) : greedy)(auction),
  'a lottery favours short lists': (auction, coins) =>
    inOrderOf(auction, (list, bidder) => coins.uniform(`ticket-${bidder}`) - 0.05 * list.length),
});

export const sound = named({
  'ties go to the last bidder': greedyBy((a, b) => byValue(a, b) || b.bidder - a.bidder),
  'bidders have fixed weights': greedyBy(byKey(({ value, bidder }) => value * 2 ** (bidder % 3))),
  'a reserve for each good, from the public bound': (auction) =>
    greedyOn(auction, ({ value, goods }) => value >= (goods.length * auction.valueBound) / 64),
  'random serial dictatorship': (auction, coins) =>
    inOrderOf(auction, (_, bidder) => coins.uniform(`ticket-${bidder}`)),
  // Whoever raises the top declaration wins it, and is checked on it.
  'greedy, with a reserve from the top declaration': (auction) =>
    greedyOn(auction, above(top(auction) / 4)),
  'a rare coin bars large sets': (auction, coins) =>
    greedyOn(auction, ({ goods }) => goods.length <= 2 || !coins.flip('bar', 0.01)),
  'values count in whole units, ties by listed order': greedyBy(
    byKey(({ value }) => Math.floor(value)),
  ),
});
