import { times, type Generator } from './generator.js';

export const timeSlots: Generator = {
  name: 'time-slots',
  summary: 'a job needs consecutive slots, and is worth less the later it starts',
  goodName: (good) => `slot${good + 1}`,
  sets({ goods, maxBids, maxSetSize }, random) {
    const length = random.between(1, maxSetSize);
    const earliest = random.between(0, goods - length);
    const starts = Math.min(maxBids, goods - length - earliest + 1);
    return times(starts, (delay) => times(length, (slot) => earliest + delay + slot));
  },
  value(runs, delay, perGood) {
    // Step by step, since `**` rounds differently from one Node to the next.
    let discount = 1;
    for (let slot = 0; slot < delay; slot++) discount *= 0.9;
    return perGood * runs[delay]!.length * discount;
  },
};
