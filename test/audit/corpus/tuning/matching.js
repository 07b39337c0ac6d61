import { listsOf, range } from '../parts.js';

/** A student's place in a school's queue, 0 being the best: school s starts from student s. */
export function rotatingPlace({ bids }) {
  const n = bids.length;
  return (school, student) => (student + n - (school % n)) % n;
}

/** Student-proposing deferred acceptance with rotating priorities, in simultaneous rounds. */
export function deferredAcceptance(auction, maxRounds = Infinity) {
  const lists = listsOf(auction);
  const place = rotatingPlace(auction);
  const held = auction.supply.map(() => []);
  const next = lists.map(() => 0);
  let free = range(lists.length);
  for (let round = 0; round < maxRounds && free.length > 0; round++) {
    for (const student of free) {
      if (next[student] < lists[student].length) held[lists[student][next[student]]].push(student);
    }
    free = held.flatMap((students, school) =>
      students.sort((a, b) => place(school, a) - place(school, b)).splice(auction.supply[school]),
    );
    for (const student of free) next[student]++;
  }
  const awards = lists.map(() => null);
  for (const student of held.flat()) awards[student] = next[student];
  return awards;
}
