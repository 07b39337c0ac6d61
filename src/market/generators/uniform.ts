import { times, type Generator } from './generator.js';

export const uniform: Generator = {
  name: 'uniform',
  summary: 'any goods, with set sizes uniform from 1 to d',
  goodName: (good) => `g${good + 1}`,
  sets: ({ goods, maxBids, maxSetSize }, random) =>
    times(maxBids, () => random.subset(goods, random.between(1, maxSetSize))),
};
