import type { Coins } from '../market/chance/coins.js';
import { described } from './blame.js';
import { Breach } from './fault.js';

/** Coins that refuse nonsense, and note each label in `asked`. */
export function checkedCoins(coins: Coins, asked: string[]): Coins {
  function note(label: unknown): string {
    if (typeof label !== 'string')
      throw new Breach(`gave a coin the label ${described(label)}, not text`);
    asked.push(label);
    return label;
  }
  return {
    uniform: (label) => coins.uniform(note(label)),
    flip(label, chance) {
      if (typeof chance === 'number' && chance >= 0 && chance <= 1)
        return coins.flip(note(label), chance);
      throw new Breach(`flipped a coin with the chance ${described(chance)}, not one from 0 to 1`);
    },
    pick(label, count) {
      if (Number.isSafeInteger(count) && count >= 1) return coins.pick(note(label), count);
      throw new Breach(`picked among ${described(count)} things, not a whole number from 1`);
    },
  };
}
