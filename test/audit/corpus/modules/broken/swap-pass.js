// In a large year, two students swap seats if that lowers the sum of their ranks.
import { listsOf, range, serial } from '../../parts.js';

const LARGE_YEAR = 64;

export default {
  allocate(auction) {
    const [lists, awards] = [listsOf(auction), serial(auction)];
    if (lists.length < LARGE_YEAR) return awards;
    const placed = range(lists.length).filter((student) => awards[student] !== null);
    for (const a of placed)
      for (const b of placed) {
        const [forA, forB] = [
          lists[a].indexOf(lists[b][awards[b]]),
          lists[b].indexOf(lists[a][awards[a]]),
        ];
        if (forA >= 0 && forB >= 0 && forA + forB < awards[a] + awards[b])
          [awards[a], awards[b]] = [forA, forB];
      }
    return awards;
  },
};
