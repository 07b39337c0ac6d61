import { greedy, ledger, offersOf, pack, ranked, repeat, serial, sum, welfare } from '../parts.js';

const density = ({ goods, value }) => value / goods.length;
const totalOf = (list) => sum(list.map(({ value }) => value));

export const auctions = [
  // The knapsack order, value per good, can reach a bidder's lesser bid before her best.
  {
    name: 'value-per-good',
    settings: {},
    allocate: (auction) => greedy(auction, density),
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0, 1], 3],
          [[0], 2],
        ],
      ],
      liar: 0,
      declares: [[[0, 1], 3]],
    },
  },
  // Local search gives a dropped winner's goods only to losers, so a fallback costs a better set.
  {
    name: 'drop-and-refill',
    settings: {},
    allocate(auction) {
      const offers = ranked(offersOf(auction));
      let best = pack(auction, offers);
      for (let dropped = 0; dropped < best.length; dropped++) {
        if (best[dropped] === null) continue;
        const kept = offers.filter(
          ({ bidder, index }) => bidder !== dropped && best[bidder] === index,
        );
        const waiting = offers.filter(({ bidder }) => best[bidder] === null);
        const trial = pack(auction, [...kept, ...waiting]);
        if (welfare(auction, trial) > welfare(auction, best)) best = trial;
      }
      return best;
    },
    lie: {
      supply: [1, 1, 1],
      types: [
        [[[0, 1], 5]],
        [
          [[0], 3],
          [[2], 1],
        ],
        [[[1], 3]],
      ],
      liar: 1,
      declares: [[[0], 3]],
    },
  },
  // Values are rounded to cents, and among a bidder's equal bids the smaller set goes first.
  {
    name: 'cents-then-fewer-goods',
    settings: {},
    allocate: (auction) =>
      greedy(
        auction,
        ({ value }) => Math.round(value * 100),
        (a, b) => a.bidder - b.bidder || a.goods.length - b.goods.length,
      ),
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0, 1], 1.004],
          [[0], 1.001],
        ],
      ],
      liar: 0,
      declares: [[[0, 1], 1.004]],
    },
  },
  // The distinct values go through the default sort, which compares strings: 9 beats 10.
  {
    name: 'default-sort',
    settings: {},
    allocate(auction) {
      const levels = [...new Set(offersOf(auction).map(({ value }) => value))].sort();
      const level = new Map(levels.map((value, i) => [value, i]));
      return greedy(auction, ({ value }) => level.get(value));
    },
    lie: { supply: [1], types: [[[[0], 9]], [[[0], 10]]], liar: 1, declares: [[[0], 9.5]] },
  },
  // Bids above 10,000 are discarded as typing errors instead of being clamped.
  {
    name: 'typo-filter',
    settings: {},
    allocate: (auction) =>
      pack(auction, ranked(offersOf(auction).filter(({ value }) => value <= 10_000))),
    lie: { supply: [1], types: [[[[0], 12_000]]], liar: 0, declares: [[[0], 10_000]] },
  },
  // A bidder's sets are de-duplicated by a 32-bit mask, so good 32 overwrites good 0.
  {
    name: 'set-mask-wraps',
    settings: {},
    allocate(auction) {
      const distinct = new Map();
      for (const offer of offersOf(auction)) {
        const mask = offer.goods.reduce((bits, good) => bits | (1 << good), 0);
        distinct.set(`${offer.bidder}:${mask}`, offer);
      }
      return pack(auction, ranked([...distinct.values()]));
    },
    lie: {
      supply: repeat(33, 1),
      types: [
        [
          [[0], 5],
          [[32], 3],
        ],
      ],
      liar: 0,
      declares: [[[0], 5]],
    },
  },
  // Bidders choose in order of the sum of their bids, which padding the list inflates.
  {
    name: 'largest-total-first',
    settings: {},
    allocate(auction) {
      const totals = auction.bids.map(totalOf);
      return serial(auction, (bidder) => totals[bidder]);
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 4],
          [[1], 1],
        ],
        [[[0], 3]],
      ],
      liar: 1,
      declares: [
        [[0], 3],
        [[0, 1], 3],
      ],
    },
  },
  // Greedy gives up after 50 bids, and a bidder's own hopeless bids count towards the limit.
  {
    name: 'fifty-steps',
    settings: {},
    allocate: (auction) => pack(auction, ranked(offersOf(auction)).slice(0, 50)),
    lie: {
      supply: [1, 1],
      types: [
        ...repeat(49, [[[0], 9]]),
        [
          [[0], 5],
          [[1], 4],
        ],
      ],
      liar: 49,
      declares: [[[1], 4]],
    },
  },
  // Above 20 bidders a one-pass shortcut serves bidders, not bids, in order of their top value.
  {
    name: 'large-market-one-pass',
    settings: {},
    allocate: (auction) =>
      auction.bids.length > 20
        ? serial(auction, (bidder) => auction.bids[bidder][0].value)
        : greedy(auction),
    lie: {
      supply: [1, 1],
      types: [
        ...repeat(19, [[[0], 9]]),
        [
          [[1], 4],
          [[0], 1],
        ],
        [[[1], 3]],
      ],
      liar: 20,
      declares: [
        [[0], 5],
        [[1], 3],
      ],
    },
  },
  // One bid, drawn uniformly, is served before greedy runs, so weak bids dilute strong ones.
  {
    name: 'wild-card-bid',
    settings: { notion: 'expectation' },
    allocate(auction, coins) {
      const offers = offersOf(auction);
      if (offers.length === 0) return pack(auction, []);
      return pack(auction, [offers[coins.pick('wild card', offers.length)], ...ranked(offers)]);
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 2],
          [[1], 1],
        ],
      ],
      liar: 0,
      declares: [[[0], 2]],
    },
  },
  // Bidders get the bid with most surplus over posted prices, although nobody pays them.
  {
    name: 'surplus-at-posted-prices',
    settings: {},
    allocate(auction) {
      const surplus = ({ goods, value }) => value - (goods.length * auction.valueBound) / 64;
      const affordable = offersOf(auction).filter((offer) => surplus(offer) >= 0);
      return pack(
        auction,
        ranked(
          affordable,
          ({ bidder }) => -bidder,
          (a, b) => surplus(b) - surplus(a),
        ),
      );
    },
    lie: {
      supply: [1, 1, 1],
      types: [
        [
          [[0, 1, 2], 41],
          [[0], 40],
        ],
      ],
      liar: 0,
      declares: [[[0, 1, 2], 41]],
    },
  },
  // Rising prices start from the highest declared value instead of the public bound.
  {
    name: 'prices-from-declarations',
    settings: {},
    allocate(auction) {
      const offers = offersOf(auction);
      const b = Math.max(1, Math.min(...auction.supply));
      const base = 4 * b * auction.supply.length;
      const start = Math.max(0, ...offers.map(({ value }) => value)) / base;
      const { awards, left, take } = ledger(auction);
      const price = (good) => start * base ** ((auction.supply[good] - left[good]) / b);
      for (const offer of offers) if (offer.value >= sum(offer.goods.map(price))) take(offer);
      return awards;
    },
    lie: {
      supply: [1, 1],
      types: [
        [[[0], 13]],
        [
          [[0], 100],
          [[1], 2],
        ],
      ],
      liar: 1,
      declares: [[[1], 2]],
    },
  },
  // Values within 1e-6 count as equal, and then the lower-numbered good goes first.
  {
    name: 'millionth-tolerance',
    settings: {},
    allocate(auction) {
      const offers = offersOf(auction).sort((a, b) =>
        Math.abs(a.value - b.value) < 1e-6
          ? a.bidder - b.bidder || a.goods[0] - b.goods[0]
          : b.value - a.value,
      );
      return pack(auction, offers);
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[1], 1.0000005],
          [[0], 1],
        ],
      ],
      liar: 0,
      declares: [[[1], 1.0000005]],
    },
  },
  // Cents are truncated with `| 0`, which turns negative a little above 21 million.
  {
    name: 'cents-overflow',
    settings: {},
    allocate: (auction) => greedy(auction, ({ value }) => (value * 100) | 0),
    lie: { supply: [1], types: [[[[0], 1e7]], [[[0], 3e7]]], liar: 1, declares: [[[0], 2e7]] },
  },
  // Bids for plentiful goods (12 units or more) are settled first, even if they are fallbacks.
  {
    name: 'plentiful-goods-first',
    settings: {},
    allocate(auction) {
      const offers = ranked(offersOf(auction));
      const plentiful = offers.filter(({ goods }) =>
        goods.every((good) => auction.supply[good] >= 12),
      );
      return pack(auction, [...plentiful, ...offers]);
    },
    lie: {
      supply: [12, 1],
      types: [
        [
          [[1], 5],
          [[0], 1],
        ],
      ],
      liar: 0,
      declares: [[[1], 5]],
    },
  },
  // Course bidding: values become shares of an equal budget, so hiding a set boosts the others.
  {
    name: 'bidding-points',
    settings: { knowledge: 'known' },
    allocate(auction) {
      const totals = auction.bids.map(totalOf);
      return greedy(auction, ({ bidder, value }) => value / totals[bidder]);
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 4],
          [[1], 3],
        ],
        [
          [[0], 2],
          [[1], 1],
        ],
      ],
      liar: 0,
      declares: [[[0], 4]],
    },
  },
  // Bids above 99% of the public bound are held for review and served after all the others.
  {
    name: 'near-bound-review',
    settings: {},
    allocate: (auction) =>
      greedy(auction, ({ value }) => (value > 0.99 * auction.valueBound ? 0 : value)),
    lie: { supply: [1], types: [[[[0], 50]], [[[0], 127]]], liar: 1, declares: [[[0], 100]] },
  },
];
