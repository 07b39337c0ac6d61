// The coins that a user's rule is given.
import type { Coins } from '../market/chance/coins.js';
import { described } from './blame.js';
import { ContractBreach } from './fault.js';

/** Coins that refuse nonsense, and note each label in `asked`. */
export function checkedCoins(coins: Coins, asked: string[]): Coins {
  function note(label: unknown): string {
    if (typeof label !== 'string')
      throw new ContractBreach(`gave a coin the label ${described(label)}, not text`);
    asked.push(label);
    return label;
  }
  return {
    uniform: (label) => coins.uniform(note(label)),
    flip(label, chance) {
      if (typeof chance === 'number' && chance >= 0 && chance <= 1)
        return coins.flip(note(label), chance);
      throw new ContractBreach(
        `flipped a coin with the chance ${described(chance)}, not one from 0 to 1`,
      );
    },
    pick(label, count) {
      if (Number.isSafeInteger(count) && count >= 1) return coins.pick(note(label), count);
      throw new ContractBreach(
        `picked among ${described(count)} things, not a whole number from 1`,
      );
    },
  };
}

/**
 * What a rule asked of its coins and what they said, so that the same call can be made again later.
 * Their draws would not do: asking for one stops a search from enumerating the rule's branches.
 */
export type Tape = Record<string, number | boolean>;

/** Answers from the tape, and adds to it what only `coins` can answer. */
export function tapedCoins(tape: Tape, coins: Coins): Coins {
  return {
    flip: (label, chance) =>
      (tape[`flip ${chance} ${label}`] ??= coins.flip(label, chance)) as boolean,
    pick: (label, count) => (tape[`pick ${count} ${label}`] ??= coins.pick(label, count)) as number,
    uniform: (label) => (tape[`uniform ${label}`] ??= coins.uniform(label)) as number,
  };
}
