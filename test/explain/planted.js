// Sound rules in everyday styles, each with one fault planted. `fault: NAME` marks its line, and
// `feeds: NAME` the decision that a faulty computation feeds.
import countBy from 'lodash/countBy.js';
import maxBy from 'lodash/maxBy.js';
import meanBy from 'lodash/meanBy.js';
import orderBy from 'lodash/orderBy.js';
import partition from 'lodash/partition.js';
import sum from 'lodash/sum.js';
import without from 'lodash/without.js';

function offersOf({ bids }) {
  return bids.flatMap((list, bidder) => list.map((bid, index) => ({ ...bid, bidder, index })));
}

function serve({ supply, bids }, queue) {
  const left = [...supply];
  const awards = bids.map(() => null);
  for (const { bidder, index, goods } of queue) {
    if (awards[bidder] !== null || goods.some((good) => left[good] < 1)) continue;
    for (const good of goods) left[good]--;
    awards[bidder] = index;
  }
  return awards;
}

class Warehouse {
  #left;
  constructor(supply) {
    this.#left = new Map(supply.entries());
  }
  holds(goods) {
    return goods.every((good) => this.#left.get(good) > 0);
  }
  remove(goods) {
    goods.forEach((good) => this.#left.set(good, this.#left.get(good) - 1));
  }
}

const matching = { kind: 'matching' };

export const planted = {
  tieBreak: {
    allocate(auction) {
      const queue = offersOf(auction).sort((a, b) => {
        if (a.value !== b.value) return b.value - a.value;
        return auction.bids[a.bidder].length - auction.bids[b.bidder].length; // fault: tieBreak
      });
      return serve(auction, queue);
    },
  },
  ceiling: {
    allocate(auction) {
      const queue = offersOf(auction)
        .sort((a, b) => b.value - a.value)
        .filter(({ value }) => value < 0.9 * auction.valueBound); // fault: ceiling
      return serve(auction, queue);
    },
  },
  argmax: {
    allocate({ supply, bids }) {
      const warehouse = new Warehouse(supply);
      const awards = bids.map(() => null);
      for (;;) {
        let best = null;
        for (let i = 0; i < bids.length; i++) {
          if (awards[i] !== null) continue;
          const j = bids[i].findIndex((bid) => warehouse.holds(bid.goods));
          if (j < 0) continue;
          const score = bids[i][0].value; // fault: argmax
          if (best === null || score > best.score) best = { i, j, score }; // feeds: argmax
        }
        if (!best) return awards;
        warehouse.remove(bids[best.i][best.j].goods);
        awards[best.i] = best.j;
      }
    },
  },
  surplus: {
    allocate({ supply, bids, valueBound }) {
      const warehouse = new Warehouse(supply);
      return bids.map((list) => {
        const gain = (bid) => bid.value - (bid.goods.length * valueBound) / 16; // fault: surplus
        const open = list.filter((bid) => warehouse.holds(bid.goods));
        if (open.length === 0) return null;
        const chosen = open.reduce((best, bid) => (gain(bid) > gain(best) ? bid : best)); // feeds: surplus
        warehouse.remove(chosen.goods);
        return list.indexOf(chosen);
      });
    },
  },
  givesUp: {
    allocate(auction) {
      const left = [...auction.supply];
      const awards = auction.bids.map(() => null);
      const done = new Set();
      for (const offer of offersOf(auction).sort((a, b) => b.value - a.value)) {
        if (done.has(offer.bidder)) continue; // feeds: givesUp
        done.add(offer.bidder); // fault: givesUp
        if (offer.goods.some((good) => left[good] === 0)) continue;
        offer.goods.forEach((good) => left[good]--);
        awards[offer.bidder] = offer.index;
      }
      return awards;
    },
  },
  meanReserve: {
    allocate(auction) {
      const offers = offersOf(auction);
      const reserve = meanBy(offers, 'value') / 2; // fault: meanReserve
      const queue = [];
      for (const offer of offers) {
        if (offer.value >= reserve) queue.push(offer); // feeds: meanReserve
      }
      return serve(auction, queue);
    },
  },
  lodash: {
    allocate(auction) {
      const offers = offersOf(auction);
      const queue = orderBy(offers, ['index', 'value'], ['asc', 'desc']); // fault: lodash
      return serve(auction, queue);
    },
  },
  ownSort: {
    allocate(auction) {
      const queue = [];
      for (const offer of offersOf(auction)) {
        offer.key = offer.value * offer.goods.length; // fault: ownSort
        let at = 0;
        while (at < queue.length && queue[at].key >= offer.key) at++; // feeds: ownSort
        queue.splice(at, 0, offer);
      }
      return serve(auction, queue);
    },
  },
  rareCoin: {
    allocate(auction, coins) {
      const queue = offersOf(auction);
      const isOffDay = coins.flip('off-day', 0.1);
      queue.sort((a, b) => (isOffDay ? a.value - b.value : b.value - a.value)); // fault: rareCoin
      return serve(auction, queue);
    },
  },
  shortcut: {
    allocate(auction) {
      const queue = offersOf(auction).sort((a, b) => b.value - a.value);
      const isSimple = auction.bids.every((list) => list.length <= 1); // fault: shortcut
      return serve(auction, isSimple ? offersOf(auction) : queue); // feeds: shortcut
    },
  },
  recursive: {
    allocate(auction) {
      const offers = offersOf(auction);
      const total = (awards) => sum(awards.map((at, who) => auction.bids[who][at]?.value ?? 0));
      function best(order, rest) {
        if (rest.length === 0) return serve(auction, order);
        const taken = best([...order, rest[0]], rest.slice(1));
        const skipped = best(order, rest.slice(1));
        return total(taken) >= total(skipped) ? taken : skipped; // fault: recursive
      }
      return best([], offers.slice(0, 8));
    },
    options: { bidders: 2, maxBids: 2 },
  },
  keepsFirstChoosers: {
    options: matching,
    allocate({ supply, bids, priorities }) {
      const next = bids.map(() => 0);
      const held = supply.map(() => []);
      const waiting = [...bids.keys()];
      while (waiting.length > 0) {
        const pupil = waiting.shift();
        const school = bids[pupil][next[pupil]]?.goods[0];
        if (school === undefined) continue;
        held[school].push(pupil);
        held[school].sort(
          (a, b) =>
            Math.sign(next[a]) - Math.sign(next[b]) || // fault: keepsFirstChoosers
            priorities[school][a] - priorities[school][b] ||
            a - b,
        );
        if (held[school].length > supply[school]) {
          const out = held[school].pop();
          next[out]++;
          waiting.push(out);
        }
      }
      return next.map((at, pupil) => (at < bids[pupil].length ? at : null));
    },
  },
  twoTries: {
    options: matching,
    allocate({ supply, bids }) {
      const seats = supply.slice();
      const awards = [];
      for (let pupil = 0; pupil < bids.length; pupil++) {
        awards.push(null);
        for (let rank = 0; rank < bids[pupil].length; rank++) {
          if (rank >= 2) break; // fault: twoTries
          const school = bids[pupil][rank].goods[0];
          if (seats[school] === 0) continue;
          seats[school]--;
          awards[pupil] = rank;
          break;
        }
      }
      return awards;
    },
  },
  popularLast: {
    options: matching,
    allocate(auction) {
      const demand = countBy(auction.bids.flat(), ({ goods }) => goods[0]);
      const wants = (bidder) => demand[auction.bids[bidder][0]?.goods[0]] ?? 0; // fault: popularLast
      const turns = [...auction.bids.keys()].sort((a, b) => wants(a) - wants(b)); // feeds: popularLast
      const offers = offersOf(auction);
      return serve(
        auction,
        turns.flatMap((turn) => offers.filter(({ bidder }) => bidder === turn)),
      );
    },
  },
  roundedDown: {
    allocate(auction) {
      const tier = (offer) => Math.floor(Math.log2(offer.value)); // fault: roundedDown
      const queue = offersOf(auction).toSorted(
        (a, b) => tier(b) - tier(a) || a.bidder - b.bidder || a.goods[0] - b.goods[0], // feeds: roundedDown
      );
      return serve(auction, queue);
    },
  },
  spendingCap: {
    allocate(auction) {
      const spent = auction.bids.map((list) => list.reduce((all, bid) => all + bid.value, 0)); // fault: spendingCap
      const queue = [];
      offersOf(auction).forEach((offer) => {
        if (spent[offer.bidder] > auction.valueBound) return; // feeds: spendingCap
        queue.push(offer);
      });
      return serve(auction, queue);
    },
  },
  selectionSort: {
    allocate(auction) {
      const offers = offersOf(auction);
      const weight = offers.map((offer) => offer.value / (1 + offer.index)); // fault: selectionSort
      const order = [];
      while (order.length < offers.length) {
        let top = -1;
        for (let i = 0; i < offers.length; i++) {
          if (order.includes(offers[i])) continue;
          if (top < 0 || weight[i] > weight[top]) top = i; // feeds: selectionSort
        }
        order.push(offers[top]);
      }
      return serve(auction, order);
    },
  },
  lastFit: {
    allocate({ supply, bids }) {
      const warehouse = new Warehouse(supply);
      return bids.map((list) => {
        const index = list.findLastIndex(({ goods }) => warehouse.holds(goods)); // fault: lastFit
        if (index === -1) return null; // feeds: lastFit
        warehouse.remove(list[index].goods);
        return index;
      });
    },
  },
  bySize: {
    allocate(auction) {
      const lanes = { express: [], usual: [] };
      for (const offer of offersOf(auction)) {
        const lane = offer.goods.length === 2 ? 'express' : 'usual'; // fault: bySize
        lanes[lane].push(offer);
      }
      const byValue = (a, b) => b.value - a.value;
      return serve(auction, [...lanes.express.sort(byValue), ...lanes.usual.sort(byValue)]);
    },
  },
  runnerUpPrice: {
    allocate({ supply, bids }) {
      const warehouse = new Warehouse(supply);
      const values = bids.flat().map(({ value }) => value);
      const floor = Math.min(...values) * 1.5; // fault: runnerUpPrice
      return bids.map((list) => {
        const index = list.findIndex((bid) => bid.value >= floor && warehouse.holds(bid.goods)); // feeds: runnerUpPrice
        if (index < 0) return null;
        warehouse.remove(list[index].goods);
        return index;
      });
    },
  },
  maxBy: {
    allocate(auction) {
      let rest = offersOf(auction);
      const queue = [];
      while (rest.length > 0) {
        const next = maxBy(rest, (offer) => offer.value + offer.goods.length); // fault: maxBy
        queue.push(next);
        rest = without(rest, next);
      }
      return serve(auction, queue);
    },
  },
  firstChoiceBonus: {
    options: matching,
    allocate(auction) {
      const points = (offer) =>
        (offer.index === 0 ? 100 : 0) - // fault: firstChoiceBonus
        offer.bidder;
      const queue = offersOf(auction).sort((a, b) => points(b) - points(a)); // feeds: firstChoiceBonus
      return serve(auction, queue);
    },
  },
  fullListsFirst: {
    options: matching,
    allocate(auction) {
      const [keen, others] = partition(
        offersOf(auction),
        ({ bidder }) => auction.bids[bidder].length === auction.maxBids, // fault: fullListsFirst
      );
      return serve(auction, keen.concat(others));
    },
  },
  onlyOneRefusal: {
    options: matching,
    allocate({ supply, bids }) {
      const seats = [...supply];
      return bids.map((list) => {
        let refusals = 0;
        for (const [rank, bid] of list.entries()) {
          if (refusals > 0) return null; // fault: onlyOneRefusal
          if (seats[bid.goods[0]]-- > 0) return rank;
          refusals++;
        }
        return null;
      });
    },
  },
};
