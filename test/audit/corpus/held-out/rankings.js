import {
  greedy,
  ledger,
  listsOf,
  offersOf,
  pack,
  range,
  rankingCase,
  repeat,
  serial,
} from '../parts.js';
import { deferredAcceptance } from './matching.js';

const verified = { declarations: 'rankings' };
const unverified = { declarations: 'rankings', verifier: 'none' };

export const rankings = [
  // The parallel mechanism makes seats final after each band of three choices.
  {
    name: 'parallel-bands',
    settings: unverified,
    allocate: (auction) => greedy(auction, ({ index }) => -Math.floor(index / 3)),
    lie: rankingCase({
      supply: repeat(4, 1),
      lists: [[0], [1], [2], [0, 1, 2, 3], [3]],
      liar: 3,
      declares: [3],
    }),
  },
  // Adaptive Boston skips full schools, but a round lost at a contested one still costs a seat.
  {
    name: 'adaptive-boston',
    settings: unverified,
    allocate(auction) {
      const { awards, fits, take } = ledger(auction);
      let open = offersOf(auction);
      for (;;) {
        open = open.filter((offer) => awards[offer.bidder] === null && fits(offer));
        if (open.length === 0) return awards;
        open.filter((offer, i) => offer.bidder !== open[i - 1]?.bidder).forEach(take);
      }
    },
    lie: rankingCase({ supply: [1, 1], lists: [[0], [0, 1], [1]], liar: 1, declares: [1] }),
  },
  // Deduction points: beyond her sixth choice a student drops five places in a school's queue.
  {
    name: 'late-choice-deduction',
    settings: unverified,
    allocate: (auction) =>
      deferredAcceptance(auction, {
        place: (_school, student, position) => student + (position >= 6 ? 5 : 0),
      }),
    lie: rankingCase({
      supply: repeat(7, 1),
      lists: [...range(6).map((school) => [school]), range(7), [6]],
      liar: 6,
      declares: [6],
    }),
  },
  // Pairs swap seats after deferred acceptance, so it pays to win an unwanted seat and trade it.
  {
    name: 'swaps-after-matching',
    settings: verified,
    allocate(auction) {
      const lists = listsOf(auction);
      const awards = deferredAcceptance(auction);
      const seated = range(lists.length).filter((student) => awards[student] !== null);
      for (const a of seated) {
        for (const b of seated) {
          const forA = lists[a].indexOf(lists[b][awards[b]]);
          const forB = lists[b].indexOf(lists[a][awards[a]]);
          if (forA < 0 || forB < 0 || forA >= awards[a] || forB >= awards[b]) continue;
          awards[a] = forA;
          awards[b] = forB;
        }
      }
      return awards;
    },
    lie: rankingCase({ supply: [1, 1], lists: [[1], [1], [0, 1]], liar: 0, declares: [1, 0] }),
  },
  // A course under a quarter full, rounded down, is cancelled, and its students choose again last.
  {
    name: 'minimum-enrolment',
    settings: unverified,
    allocate(auction) {
      const offers = offersOf(auction);
      const { awards, left, take } = ledger(auction);
      offers.forEach(take);
      const runs = auction.supply.map(
        (seats, course) => seats - left[course] >= Math.floor(seats / 4),
      );
      const open = offers.filter(({ goods }) => runs[goods[0]]);
      return pack(auction, [
        ...open.filter(({ bidder, index }) => awards[bidder] === index),
        ...open,
      ]);
    },
    lie: rankingCase({ supply: [8, 1], lists: [[0, 1], [1]], liar: 0, declares: [1] }),
  },
  // The lottery number is a hash of the application, so changing its tail draws a new one.
  {
    name: 'hashed-lottery-number',
    settings: verified,
    allocate(auction) {
      const numbers = listsOf(auction).map((list, student) =>
        list.reduce((hash, school) => (hash * 31 + school) % 97, student + 1),
      );
      return serial(auction, (student) => numbers[student]);
    },
    lie: rankingCase({ supply: [1, 1], lists: [[0], [0, 1]], liar: 0, declares: [0, 1] }),
  },
  // `if (school)` takes school 0 for "none found", which strands whoever would have got it.
  {
    name: 'school-zero-is-falsy',
    settings: unverified,
    allocate(auction) {
      const left = [...auction.supply];
      return listsOf(auction).map((list) => {
        const school = list.find((choice) => left[choice] > 0);
        if (!school) return null;
        left[school]--;
        return list.indexOf(school);
      });
    },
    lie: rankingCase({ supply: [1, 1], lists: [[0, 1]], liar: 0, declares: [1] }),
  },
  // Schools record rejections in a 32-bit mask, so student 32 inherits those of student 0.
  {
    name: 'rejection-mask',
    settings: unverified,
    allocate(auction) {
      const rejected = auction.supply.map(() => 0);
      return deferredAcceptance(auction, {
        skips: (school, student) => (rejected[school] & (1 << student)) !== 0,
        onReject(school, student) {
          rejected[school] |= 1 << student;
        },
      });
    },
    lie: rankingCase({
      supply: [1, 1],
      lists: [[1], [1], ...repeat(30, [0]), [0, 1]],
      liar: 32,
      declares: [1],
    }),
  },
];
