import {
  greedy,
  listsOf,
  offersOf,
  pack,
  range,
  ranked,
  rankingCase,
  repeat,
  serial,
} from '../parts.js';
import { deferredAcceptance, rotatingPlace } from './matching.js';

const verified = { declarations: 'rankings' };
const unverified = { declarations: 'rankings', verifier: 'none' };

export const rankings = [
  // Boston: acceptances are final in each round, so a lost first choice also costs the second.
  {
    name: 'boston',
    settings: unverified,
    allocate: (auction) => greedy(auction, ({ index }) => -index),
    lie: rankingCase({ supply: [1, 1], lists: [[0], [0, 1], [1]], liar: 1, declares: [1] }),
  },
  // Deferred acceptance with the schools proposing, which rewards cutting one's list short.
  {
    name: 'schools-propose',
    settings: verified,
    allocate(auction) {
      const place = rotatingPlace(auction);
      const lists = listsOf(auction);
      const queues = auction.supply.map(() => []);
      for (const offer of offersOf(auction)) queues[offer.goods[0]].push(offer);
      queues.forEach((queue, school) =>
        queue.sort((a, b) => place(school, a.bidder) - place(school, b.bidder)),
      );
      const left = [...auction.supply];
      const awards = lists.map(() => null);
      for (;;) {
        const school = queues.findIndex((queue, s) => left[s] > 0 && queue.length > 0);
        if (school < 0) return awards;
        const { bidder, index } = queues[school].shift();
        if (awards[bidder] !== null && awards[bidder] < index) continue;
        if (awards[bidder] !== null) left[lists[bidder][awards[bidder]]]++;
        awards[bidder] = index;
        left[school]--;
      }
    },
    lie: rankingCase({
      supply: [1, 1],
      lists: [
        [1, 0],
        [0, 1],
      ],
      liar: 0,
      declares: [1],
    }),
  },
  // The draw for who chooses first has one ticket per listed school, not one per student.
  {
    name: 'ticket-per-choice',
    settings: { ...verified, notion: 'expectation' },
    allocate(auction, coins) {
      const tickets = offersOf(auction);
      if (tickets.length === 0) return pack(auction, []);
      const first = tickets[coins.pick('first', tickets.length)].bidder;
      return serial(auction, (student) => Number(student === first));
    },
    lie: rankingCase({ supply: [1, 1], lists: [[1], [0, 1], [0]], liar: 2, declares: [0, 1] }),
  },
  // Deferred acceptance stops after ten rounds, and whoever is still applying gets nothing.
  {
    name: 'ten-rounds',
    settings: unverified,
    allocate: (auction) => deferredAcceptance(auction, 10),
    lie: rankingCase({
      supply: repeat(11, 1),
      lists: [...range(10).map((school) => [school]), range(11)],
      liar: 10,
      declares: [10],
    }),
  },
  // The most constrained student chooses first, so a short list buys an early turn.
  {
    name: 'shortest-list-first',
    settings: verified,
    allocate: (auction) => serial(auction, (student) => -auction.bids[student].length),
    lie: rankingCase({
      supply: [1, 1],
      lists: [
        [0, 1],
        [0, 1],
      ],
      liar: 1,
      declares: [0],
    }),
  },
  // Maximum matching by augmenting paths moves a student down her list to make room for another.
  {
    name: 'augmenting-paths',
    settings: verified,
    allocate(auction) {
      const lists = listsOf(auction);
      const seated = auction.supply.map(() => []);
      const awards = lists.map(() => null);
      const seat = (student, visited) =>
        lists[student].some((school, position) => {
          if (visited.has(school)) return false;
          visited.add(school);
          const students = seated[school];
          const chair =
            students.length < auction.supply[school]
              ? students.length
              : students.findIndex((other) => seat(other, visited));
          if (chair < 0) return false;
          students[chair] = student;
          awards[student] = position;
          return true;
        });
      for (const student of range(lists.length)) seat(student, new Set());
      return awards;
    },
    lie: rankingCase({ supply: [1, 1], lists: [[0, 1], [0]], liar: 0, declares: [0] }),
  },
  // Serial dictatorship reads only the first five choices of a longer list.
  {
    name: 'five-choices',
    settings: unverified,
    allocate: (auction) =>
      pack(
        auction,
        offersOf(auction).filter(({ index }) => index < 5),
      ),
    lie: rankingCase({
      supply: repeat(6, 1),
      lists: [...range(5).map((school) => [school]), range(6)],
      liar: 5,
      declares: [5],
    }),
  },
  // Form fields are read in alphabetical order, so "choice10" comes before "choice2".
  {
    name: 'choice-fields-sorted',
    settings: verified,
    allocate(auction) {
      const field = ({ index }) => `choice${index + 1}`;
      const byField = (a, b) => (field(a) < field(b) ? -1 : 1);
      return pack(
        auction,
        ranked(offersOf(auction), ({ bidder }) => -bidder, byField),
      );
    },
    lie: rankingCase({ supply: repeat(10, 1), lists: [[0], range(10)], liar: 1, declares: [0, 1] }),
  },
];
