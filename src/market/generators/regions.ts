import { goodsFrom } from '../model/bids.js';
import { times, type Generator } from './generator.js';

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

export const regions: Generator = {
  name: 'regions',
  summary: 'connected regions of a grid, all around the bidder’s home cell',
  goodName(good, { goods }) {
    const width = widthFor(goods);
    return `r${Math.floor(good / width) + 1}c${(good % width) + 1}`;
  },
  sets({ goods, maxBids, maxSetSize }, random) {
    const home = random.below(goods);
    return times(maxBids, () => {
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
