import type { Market } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import type { Variants } from '../kind.js';

/** Order number `index` of `count` bidders, in the factorial number system. */
function orderAt(index: number, count: number): number[] {
  const left = range(count);
  let rest = index;
  return range(count).map(() => {
    const at = rest % left.length;
    rest = Math.floor(rest / left.length);
    return left.splice(at, 1)[0]!;
  });
}

/** Every way to give each good a strict priority. */
export function strictPriorities({ supply, bidderNames }: Market): Variants {
  const orders = bidderNames.reduce((product, _, at) => product * (at + 1), 1);
  return {
    size: supply.reduce((product) => product * orders, 1),
    at(index) {
      let rest = index * orders;
      const next = (): number => (rest = Math.floor(rest / orders)) % orders;
      return { priorities: supply.map(() => orderAt(next(), bidderNames.length)) };
    },
  };
}
