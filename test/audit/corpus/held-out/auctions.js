import {
  greedy,
  ledger,
  offersOf,
  pack,
  range,
  ranked,
  repeat,
  serial,
  sum,
  welfare,
} from '../parts.js';

export const auctions = [
  // Values are divided by shadow prices, which come from the declared demand for each good.
  {
    name: 'shadow-prices',
    settings: {},
    allocate(auction) {
      const demand = auction.supply.map(() => 0);
      for (const { goods } of offersOf(auction)) for (const good of goods) demand[good]++;
      const price = (good) => Math.max(1, demand[good] / auction.supply[good]);
      return greedy(auction, ({ goods, value }) => value / Math.max(...goods.map(price)));
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 5],
          [[1], 3],
        ],
        [[[0], 1]],
      ],
      liar: 0,
      declares: [[[0], 5]],
    },
  },
  // Vogel's method serves whoever would lose most by waiting, so hiding a fallback jumps the queue.
  {
    name: 'largest-regret-first',
    settings: { knowledge: 'known' },
    allocate(auction) {
      const { awards, fits, take } = ledger(auction);
      let lists = auction.bids.map(() => []);
      for (const offer of offersOf(auction)) lists[offer.bidder].push(offer);
      const regret = (list) => list[0].value - (list[1]?.value ?? 0);
      for (;;) {
        lists = lists
          .map((list) => list.filter(fits))
          .filter((list) => list.length > 0 && awards[list[0].bidder] === null);
        if (lists.length === 0) return awards;
        take(lists.reduce((best, list) => (regret(list) > regret(best) ? list : best))[0]);
      }
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 5],
          [[1], 4],
        ],
        [[[0], 3]],
      ],
      liar: 0,
      declares: [[[0], 5]],
    },
  },
  // Greedy is replaced by first come, first served whenever that has 25% more declared welfare.
  {
    name: 'second-opinion',
    settings: {},
    allocate(auction) {
      const usual = greedy(auction);
      const other = serial(auction);
      return welfare(auction, other) > 1.25 * welfare(auction, usual) ? other : usual;
    },
    lie: {
      supply: [1, 1],
      types: [
        [[[0], 4]],
        [
          [[0], 5],
          [[1], 3],
        ],
      ],
      liar: 1,
      declares: [[[0], 5]],
    },
  },
  // Scores are kept in single precision, and of a bidder's equal scores the last one wins.
  {
    name: 'single-precision',
    settings: {},
    allocate: (auction) =>
      greedy(
        auction,
        ({ value }) => Math.fround(value),
        (a, b) => a.bidder - b.bidder || b.index - a.index,
      ),
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 2 ** 24 + 1],
          [[1], 2 ** 24],
        ],
      ],
      liar: 0,
      declares: [[[0], 2 ** 24 + 1]],
    },
  },
  // Sold-out sets are cached under `goods.join('')`, so {1, 2} and {12} share a key.
  {
    name: 'joined-cache-key',
    settings: {},
    allocate(auction) {
      const { awards, fits, take } = ledger(auction);
      const soldOut = new Set();
      for (const offer of ranked(offersOf(auction))) {
        const key = offer.goods.join('');
        if (!fits(offer)) soldOut.add(key);
        if (!soldOut.has(key)) take(offer);
      }
      return awards;
    },
    lie: {
      supply: repeat(13, 1),
      types: [
        [[[1], 9]],
        [
          [[1, 2], 5],
          [[12], 4],
        ],
      ],
      liar: 1,
      declares: [[[12], 4]],
    },
  },
  // A penalty of 0.001 per extra good, meant only to split a bidder's ties, also reorders her bids.
  {
    name: 'tie-break-in-the-score',
    settings: {},
    allocate(auction) {
      const score = ({ goods, value }) => value - 0.001 * (goods.length - 1);
      return pack(
        auction,
        ranked(
          offersOf(auction),
          ({ bidder }) => -bidder,
          (a, b) => score(b) - score(a),
        ),
      );
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0, 1], 1.0005],
          [[0], 1],
        ],
      ],
      liar: 0,
      declares: [[[0, 1], 1.0005]],
    },
  },
  // Whole units are taken with `parseInt`, which reads 9e-7 as 9.
  {
    name: 'parse-int',
    settings: {},
    allocate: (auction) => greedy(auction, ({ value }) => parseInt(value, 10)),
    lie: { supply: [1], types: [[[[0], 3]], [[[0], 2]]], liar: 1, declares: [[[0], 9e-7]] },
  },
  // A bidder with more than eight bids is taken for a bot, and her values are halved.
  {
    name: 'bot-penalty',
    settings: {},
    allocate: (auction) =>
      greedy(auction, ({ bidder, value }) => (auction.bids[bidder].length > 8 ? value / 2 : value)),
    lie: {
      supply: repeat(9, 1),
      types: [[[[0], 6]], range(9).map((good) => [[good], 9 - good])],
      liar: 1,
      declares: [[[0], 9]],
    },
  },
  // The order book is a map from value to bid, so a later bid overwrites an equal earlier one.
  {
    name: 'book-keyed-by-value',
    settings: {},
    allocate(auction) {
      const book = new Map(offersOf(auction).map((offer) => [offer.value, offer]));
      return pack(auction, ranked([...book.values()]));
    },
    lie: { supply: [1, 1], types: [[[[0], 5]], [[[1], 5]]], liar: 0, declares: [[[0], 4]] },
  },
  // To save time, markets of 40 bidders or more keep only each bidder's two best bids.
  {
    name: 'prune-when-crowded',
    settings: {},
    allocate(auction) {
      const keep = auction.bids.length >= 40 ? 2 : Infinity;
      return pack(auction, ranked(offersOf(auction).filter(({ index }) => index < keep)));
    },
    lie: {
      supply: [1, 1, 1],
      types: [
        ...repeat(39, [
          [[0], 9],
          [[1], 8],
        ]),
        [
          [[0], 5],
          [[1], 4],
          [[2], 3],
        ],
      ],
      liar: 39,
      declares: [[[2], 3]],
    },
  },
  // An accepted bid is spliced out of the array being walked, so the next bid is skipped.
  {
    name: 'splice-while-looping',
    settings: {},
    allocate(auction) {
      const { awards, take } = ledger(auction);
      const queue = ranked(offersOf(auction));
      for (let i = 0; i < queue.length; i++) if (take(queue[i])) queue.splice(i, 1);
      return awards;
    },
    lie: {
      supply: [1, 1],
      types: [[[[0], 5]], [[[1], 4]], [[[0], 3]]],
      liar: 1,
      declares: [[[1], 2]],
    },
  },
  // Sets of six goods or more are packed first as hard to place, so padding a set jumps the queue.
  {
    name: 'bulk-orders-first',
    settings: {},
    allocate(auction) {
      const offers = ranked(offersOf(auction));
      return pack(auction, [...offers.filter(({ goods }) => goods.length >= 6), ...offers]);
    },
    lie: {
      supply: repeat(6, 1),
      types: [[[[0], 4]], [[[0], 3]]],
      liar: 1,
      declares: [[range(6), 3]],
    },
  },
  // A random bidder sets the reserve at a tenth of her top value, but stays in the auction.
  {
    name: 'sampled-bidder-stays',
    settings: {},
    allocate(auction, coins) {
      const sample = coins.pick('sample', Math.max(1, auction.bids.length));
      const reserve = (auction.bids[sample]?.[0]?.value ?? 0) / 10;
      return pack(auction, ranked(offersOf(auction).filter(({ value }) => value >= reserve)));
    },
    lie: {
      supply: [1, 1],
      types: [
        [[[0], 40]],
        [
          [[0], 30],
          [[1], 2],
        ],
      ],
      liar: 1,
      declares: [[[1], 2]],
      coins: { sample: 0.75 },
    },
  },
  // Local ratio charges a bidder's best bid against her others, even when it later loses.
  {
    name: 'local-ratio',
    settings: {},
    allocate(auction) {
      const goodCharge = auction.supply.map(() => 0);
      const bidderCharge = auction.bids.map(() => 0);
      const stack = [];
      for (const offer of offersOf(auction)) {
        const { bidder, goods, value } = offer;
        const residual = value - bidderCharge[bidder] - sum(goods.map((good) => goodCharge[good]));
        if (residual <= 0) continue;
        bidderCharge[bidder] += residual;
        for (const good of goods) goodCharge[good] += residual / Math.max(1, auction.supply[good]);
        stack.push(offer);
      }
      return pack(auction, stack.reverse());
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 3],
          [[1], 2],
        ],
        [[[0], 4]],
      ],
      liar: 0,
      declares: [[[1], 2]],
    },
  },
  // Classify and select serves one random band of values, not all the values above a threshold.
  {
    name: 'random-value-band',
    settings: { notion: 'expectation' },
    allocate(auction, coins) {
      const top = auction.valueBound / 2 ** coins.pick('band', 4);
      const band = offersOf(auction).filter(({ value }) => value >= top / 2 && value < top);
      return pack(auction, ranked(band));
    },
    lie: { supply: [1], types: [[[[0], 6]], [[[0], 5]]], liar: 1, declares: [[[0], 3]] },
  },
  // Online packing evicts holders for a bid of twice their total, and never revisits their lists.
  {
    name: 'evict-at-double',
    settings: {},
    allocate(auction) {
      let held = [];
      for (const offer of offersOf(auction)) {
        if (held.some(({ bidder }) => bidder === offer.bidder)) continue;
        const evicted = new Set();
        for (const good of offer.goods) {
          const holders = held.filter((other) => !evicted.has(other) && other.goods.includes(good));
          if (holders.length > 0 && holders.length >= auction.supply[good])
            evicted.add(ranked(holders).at(-1));
        }
        if (offer.value < 2 * sum([...evicted].map(({ value }) => value))) continue;
        held = [...held.filter((other) => !evicted.has(other)), offer];
      }
      return pack(auction, held);
    },
    lie: {
      supply: [1, 1],
      types: [
        [
          [[0], 3],
          [[1], 2],
        ],
        [[[0], 7]],
      ],
      liar: 0,
      declares: [[[1], 2]],
    },
  },
  // A tenth of each stock is held back, then released only to bidders who have nothing.
  {
    name: 'late-release',
    settings: {},
    allocate(auction) {
      const offers = ranked(offersOf(auction));
      const supply = auction.supply.map((units) => units - Math.floor(units / 10));
      const early = pack({ ...auction, supply }, offers);
      return pack(auction, [
        ...offers.filter(({ bidder, index }) => early[bidder] === index),
        ...offers,
      ]);
    },
    lie: {
      supply: [10, 1],
      types: [
        ...repeat(9, [[[0], 9]]),
        [
          [[0], 5],
          [[1], 1],
        ],
      ],
      liar: 9,
      declares: [[[0], 5]],
    },
  },
];
