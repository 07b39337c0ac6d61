// What a rule asked of its coins and what they said, so that the same call can be made again later.
// Their draws would not do: asking for one stops a search from enumerating the rule's branches.
import type { Coins } from '../market/chance/coins.js';

/** From each question to its answer. */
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
