// What a user's rule is held to on every call.
import type { Auction, Awards } from '../market/model/auction.js';
import type { Coins } from '../market/chance/coins.js';
import { quoted } from '../market/input/errors.js';
import { described } from './blame.js';
import { Breach } from './fault.js';

/** The rule gets a copy. Freezing would fail silently in sloppy code, and slow down ours. */
export function copyOf(auction: Auction): Auction {
  const copy = {
    supply: auction.supply.slice(),
    bids: auction.bids.map((bids) =>
      bids.map(({ goods, value }) => ({ goods: goods.slice(), value })),
    ),
    maxSetSize: auction.maxSetSize,
    maxBids: auction.maxBids,
    valueBound: auction.valueBound,
    goodNames: auction.goodNames.slice(),
    bidderNames: auction.bidderNames.slice(),
  };
  const { knownSets } = auction;
  return knownSets
    ? { ...copy, knownSets: knownSets.map((sets) => sets.map((set) => set.slice())) }
    : copy;
}

function sameItems<T>(
  ours: readonly T[],
  theirs: unknown,
  same?: (a: T, b: T) => boolean,
): boolean {
  if (!Array.isArray(theirs) || theirs.length !== ours.length) return false;
  for (let at = 0; at < ours.length; at++) {
    const [a, b] = [ours[at]!, theirs[at] as T];
    if (same ? !b || !same(a, b) : a !== b) return false;
  }
  return true;
}

export function checkUnchanged(auction: Auction, copy: Auction): void {
  const sameBids = sameItems(auction.bids, copy.bids, (ours, theirs) =>
    sameItems(ours, theirs, (a, b) => a.value === b.value && sameItems(a.goods, b.goods)),
  );
  const sameSets =
    !auction.knownSets ||
    sameItems(auction.knownSets, copy.knownSets, (ours, theirs) =>
      sameItems(ours, theirs, sameItems),
    );
  const changed = !sameBids
    ? 'bids'
    : !sameSets
      ? 'knownSets'
      : (LISTS.find((key) => !sameItems<unknown>(auction[key], copy[key])) ??
        FACTS.find((key) => auction[key] !== copy[key]));
  if (changed) throw new Breach(`changed its input (auction.${changed}); it must work on a copy`);
}

const LISTS = ['supply', 'goodNames', 'bidderNames'] as const;
const FACTS = ['maxSetSize', 'maxBids', 'valueBound'] as const;

export function checkedAwards(auction: Auction, answer: unknown): Awards {
  if (answer instanceof Promise) {
    answer.catch(() => {});
    throw new Breach('returned a wrong shape: a promise, but allocate must be synchronous');
  }
  const count = auction.bids.length;
  if (!Array.isArray(answer) || answer.length !== count) {
    const wanted = `a list with one entry for each of the ${count} bidders`;
    throw new Breach(`returned a wrong shape: ${described(answer)}, not ${wanted}`);
  }
  const stock = auction.supply.slice();
  return auction.bids.map((bids, bidder) => {
    const index: unknown = answer[bidder];
    if (index === null) return null;
    if (typeof index !== 'number' || !bids[index]) {
      throw new Breach(
        `returned a wrong shape: ${described(index)} for ${quoted(auction.bidderNames[bidder]!)}, ` +
          `which is neither null nor an index into her ${bids.length} bids`,
      );
    }
    for (const good of bids[index].goods) {
      if (stock[good]!-- > 0) continue;
      const name = quoted(auction.goodNames[good]!);
      throw new Breach(
        `oversold ${name}: it awarded more than the supply of ${auction.supply[good]}`,
      );
    }
    return index + 0;
  });
}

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
