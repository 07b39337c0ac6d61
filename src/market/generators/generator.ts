// The ways to draw one bidder's sets.
import type { Random } from '../chance/random.js';
import { goodsFrom, range, type Goods } from '../model/bids.js';

export interface MarketSize {
  readonly bidders: number;
  readonly goods: number;
  readonly maxBids: number;
  readonly maxSetSize: number;
  readonly supply: number;
}

export interface GeneratorSettings extends MarketSize {
  readonly name: string;
}

export interface Generator {
  readonly name: string;
  readonly summary: string;
  goodName(good: number, size: MarketSize): string;
  /** One bidder's sets. Repeats are dropped, so she may end up with fewer than k. */
  sets(size: MarketSize, random: Random): Goods[];
  /** The value of a set, given her value per good. By default, in proportion to its size. */
  value?(sets: readonly Goods[], index: number, perGood: number): number;
}

const uniform: Generator = {
  name: 'uniform',
  summary: 'any goods, with set sizes uniform from 1 to d',
  goodName: (good) => `g${good + 1}`,
  sets: ({ goods, maxBids, maxSetSize }, random) =>
    range(maxBids).map(() => random.subset(goods, random.between(1, maxSetSize))),
};

const GROWTH_CHANCE = 0.55;

const decay: Generator = {
  name: 'decay',
  summary: `any goods; a set gains each further good with chance ${GROWTH_CHANCE}`,
  goodName: (good) => `g${good + 1}`,
  sets: ({ goods, maxBids, maxSetSize }, random) =>
    range(maxBids).map(() => {
      let size = 1;
      while (size < maxSetSize && random.chance(GROWTH_CHANCE)) size++;
      return random.subset(goods, size);
    }),
};

function widthFor(cells: number): number {
  return Math.ceil(Math.sqrt(cells));
}

function neighbours(cell: number, cells: number): number[] {
  const width = widthFor(cells);
  const beside = [cell - width, cell + width];
  if (cell % width > 0) beside.push(cell - 1);
  if (cell % width < width - 1) beside.push(cell + 1);
  return beside.filter((other) => other >= 0 && other < cells);
}

const regions: Generator = {
  name: 'regions',
  summary: 'connected regions of a grid, all around the bidder’s home cell',
  goodName(good, { goods }) {
    const width = widthFor(goods);
    return `r${Math.floor(good / width) + 1}c${(good % width) + 1}`;
  },
  sets({ goods, maxBids, maxSetSize }, random) {
    const home = random.below(goods);
    return range(maxBids).map(() => {
      const size = random.between(1, maxSetSize);
      const region = new Set([home]);
      const border = neighbours(home, goods);
      while (region.size < size) {
        const cell = border.splice(random.below(border.length), 1)[0]!;
        region.add(cell);
        border.push(...neighbours(cell, goods).filter((other) => !region.has(other)));
      }
      return goodsFrom(region);
    });
  },
};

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

const paths: Generator = {
  name: 'paths',
  summary: 'alternative routes between two towns; the goods are links',
  goodName: (link, { goods }) => linkName(link, goods),
  sets({ goods, maxBids, maxSetSize }, random) {
    const distance = random.between(1, Math.min(maxSetSize, lastTown(goods)));
    const from = random.between(0, lastTown(goods) - distance);
    return range(maxBids).map(() => {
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

const timeSlots: Generator = {
  name: 'time-slots',
  summary: 'a job needs consecutive slots, and is worth less the later it starts',
  goodName: (good) => `slot${good + 1}`,
  sets({ goods, maxBids, maxSetSize }, random) {
    const length = random.between(1, maxSetSize);
    const earliest = random.between(0, goods - length);
    const starts = Math.min(maxBids, goods - length - earliest + 1);
    return range(starts).map((delay) => range(length).map((slot) => earliest + delay + slot));
  },
  value(runs, delay, perGood) {
    // Step by step, since `**` rounds differently from one Node to the next.
    let discount = 1;
    for (let slot = 0; slot < delay; slot++) discount *= 0.9;
    return perGood * runs[delay]!.length * discount;
  },
};

export const generators: readonly Generator[] = [uniform, decay, regions, paths, timeSlots];
