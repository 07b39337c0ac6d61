import { greedy, offersOf, pack, ranked, serial } from '../parts.js';
import { deferredAcceptance } from './matching.js';

const rankings = { declarations: 'rankings', verifier: 'none' };

export const sound = [
  // An uncaught winning bid holds a true set worth as much, which would have had its turn no later.
  { name: 'plain-greedy', settings: {}, allocate: (auction) => greedy(auction) },
  // As for greedy: rounding never reverses two values, and ties keep a bidder's bids best first.
  {
    name: 'greedy-on-cents',
    settings: {},
    allocate: (auction) => greedy(auction, ({ value }) => Math.round(value * 100)),
  },
  // As for greedy: clamping never reverses two values, and ties keep a bidder's bids best first.
  {
    name: 'greedy-clamped',
    settings: {},
    allocate: (auction) => greedy(auction, ({ value }) => Math.min(value, 1000)),
  },
  // As for greedy: a bidder's weight is fixed and positive, so her key never falls as value rises.
  {
    name: 'greedy-with-seniority',
    settings: { knowledge: 'known' },
    allocate: (auction) => greedy(auction, ({ bidder, value }) => value * (bidder < 3 ? 1.1 : 1)),
  },
  // As for greedy: if an uncaught bid passes both filters, so does the true bid inside it.
  {
    name: 'greedy-with-limits',
    settings: {},
    allocate: (auction) =>
      pack(
        auction,
        ranked(offersOf(auction).filter(({ goods, value }) => goods.length <= 3 && value >= 0.5)),
      ),
  },
  // Prices and turns are public; if an uncaught bid is affordable, so is the true bid inside it.
  {
    name: 'best-value-at-posted-prices',
    settings: {},
    allocate: (auction) =>
      pack(
        auction,
        offersOf(auction).filter(
          ({ goods, value }) => value >= (goods.length * auction.valueBound) / 64,
        ),
      ),
  },
  // The coin alone sets the order, and each bidder gets her best set among what is left.
  {
    name: 'random-start',
    settings: { verifier: 'none' },
    allocate(auction, coins) {
      const start = coins.pick('start', Math.max(1, auction.bids.length));
      return serial(auction, (bidder) => Number(bidder >= start));
    },
  },
  // Student-proposing deferred acceptance is strategy-proof, and the priorities ignore the lists.
  {
    name: 'students-propose',
    settings: rankings,
    allocate: (auction) => deferredAcceptance(auction),
  },
  // Both branches are strategy-proof, and the number of students is not a declaration.
  {
    name: 'serial-when-large',
    settings: rankings,
    allocate: (auction) =>
      auction.bids.length > 20 ? serial(auction) : deferredAcceptance(auction),
  },
  // Serial dictatorship in either direction is strategy-proof, and so is a blind mix of the two.
  {
    name: 'coin-for-direction',
    settings: { ...rankings, notion: 'expectation' },
    allocate(auction, coins) {
      const direction = coins.flip('reverse', 0.5) ? 1 : -1;
      return serial(auction, (student) => direction * student);
    },
  },
];
