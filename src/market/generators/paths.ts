import { goodsFrom } from '../bids.js';
import { times, type Generator } from './generator.js';

// Towns lie in a line, each linked to the next two: link 2t joins t to t + 1, and 2t + 1 to t + 2.
function lastTown(links: number): number {
  return Math.ceil(links / 2);
}

export const paths: Generator = {
  name: 'paths',
  summary: 'alternative routes between two towns; the goods are links',
  goodName: (link) => `t${(link >> 1) + 1}-t${(link >> 1) + 2 + (link % 2)}`,
  sets({ goods, maxBids, maxSetSize }, random) {
    const distance = random.between(1, Math.min(maxSetSize, lastTown(goods)));
    const from = random.between(0, lastTown(goods) - distance);
    return times(maxBids, () => {
      const links: number[] = [];
      for (let town = from; town < from + distance;) {
        const leap = town + 2 <= from + distance && 2 * town + 1 < goods && random.chance(0.5);
        links.push(2 * town + (leap ? 1 : 0));
        town += leap ? 2 : 1;
      }
      return goodsFrom(links);
    });
  },
  // Every route covers the same distance, and each link is one more change of train.
  value(routes, index, perGood) {
    const route = routes[index]!;
    const distance = route.length + route.filter((link) => link % 2 === 1).length;
    return perGood * (distance - 0.1 * route.length);
  },
};
