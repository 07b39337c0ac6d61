import { goodsFrom } from '../model/bids.js';
import { times, type Generator } from './generator.js';

// Towns lie in a line, each linked to the next two: link 2t joins t to t + 1, and 2t + 1 to t + 2.
// The last link always joins the last two towns, so that every link lies on some route.
function lastTown(links: number): number {
  return Math.floor(links / 2) + 1;
}

function linkName(link: number, links: number): string {
  const to = Math.floor((link + 1) / 2) + 1;
  const isLeap = link % 2 === 1 && link < links - 1;
  return `t${to - (isLeap ? 1 : 0)}-t${to + 1}`;
}

export const paths: Generator = {
  name: 'paths',
  summary: 'alternative routes between two towns; the goods are links',
  goodName: (link, { goods }) => linkName(link, goods),
  sets({ goods, maxBids, maxSetSize }, random) {
    const distance = random.between(1, Math.min(maxSetSize, lastTown(goods)));
    const from = random.between(0, lastTown(goods) - distance);
    return times(maxBids, () => {
      const links: number[] = [];
      for (let town = from; town < from + distance;) {
        const leap = town + 2 <= from + distance && 2 * town + 2 < goods && random.chance(0.5);
        links.push(Math.min(2 * town + (leap ? 1 : 0), goods - 1));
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
