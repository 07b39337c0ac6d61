import { times, type Generator } from './generator.js';

const GROWTH_CHANCE = 0.55;

export const decay: Generator = {
  name: 'decay',
  summary: `any goods; a set gains each further good with chance ${GROWTH_CHANCE}`,
  goodName: (good) => `g${good + 1}`,
  sets: ({ goods, maxBids, maxSetSize }, random) =>
    times(maxBids, () => {
      let size = 1;
      while (size < maxSetSize && random.chance(GROWTH_CHANCE)) size++;
      return random.subset(goods, size);
    }),
};
