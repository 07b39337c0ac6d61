import { listsOf, range } from '../parts.js';

/** Lower is better: even schools favour students listed first, odd schools those listed last. */
export const alternatingPlace = (school, student) => (school % 2 === 0 ? student : -student);

/**
 * Student-proposing deferred acceptance in simultaneous rounds. A school keeps the applicants with
 * the lowest `place(school, student, position)`. A student passes over a school if `skips` says so.
 */
export function deferredAcceptance(
  auction,
  { place = alternatingPlace, skips = () => false, onReject = () => {} } = {},
) {
  const lists = listsOf(auction);
  const held = auction.supply.map(() => []);
  const next = lists.map(() => 0);
  let free = range(lists.length);
  while (free.length > 0) {
    for (const student of free) {
      const list = lists[student];
      while (next[student] < list.length && skips(list[next[student]], student)) next[student]++;
      if (next[student] < list.length) held[list[next[student]]].push(student);
    }
    free = [];
    held.forEach((students, school) => {
      if (students.length <= auction.supply[school]) return;
      students.sort((a, b) => place(school, a, next[a]) - place(school, b, next[b]) || a - b);
      for (const student of students.splice(auction.supply[school])) {
        onReject(school, student);
        next[student]++;
        free.push(student);
      }
    });
  }
  const awards = lists.map(() => null);
  for (const student of held.flat()) awards[student] = next[student];
  return awards;
}
