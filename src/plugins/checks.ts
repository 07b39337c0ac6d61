// What a user's rule is held to on every call.
import type { Auction, Awards } from '../market/model/auction.js';
import type { Coins } from '../market/chance/coins.js';
import { quoted } from '../market/input/errors.js';
import { withRows, type Group, type Priority } from '../market/model/priorities.js';
import type { Shortage } from '../market/model/step.js';
import { Stock } from '../market/model/stock.js';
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
  if (knownSets)
    Object.assign(copy, { knownSets: knownSets.map((sets) => sets.map((set) => set.slice())) });
  return hasTerms(auction)
    ? Object.assign(
        copy,
        withRows(auction, (row) => row.slice()),
      )
    : copy;
}

function hasTerms({ priorities, groups, ties }: Auction): boolean {
  return priorities !== undefined || groups !== undefined || ties !== undefined;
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

function changedTerm(auction: Auction, copy: Auction): string | undefined {
  const checked = new Map<unknown, Priority>();
  function sameRow(ours: Priority, theirs: unknown): boolean {
    if (checked.get(theirs) === ours) return true;
    checked.set(theirs, ours);
    return sameItems(ours, theirs);
  }
  const sameGroup = (ours: Group, theirs: Group): boolean =>
    ours.capacity === theirs.capacity &&
    sameItems(ours.goods, theirs.goods) &&
    (!ours.priorities || sameRow(ours.priorities, theirs.priorities));
  if (auction.priorities && !sameItems(auction.priorities, copy.priorities, sameRow))
    return 'priorities';
  if (auction.groups && !sameItems(auction.groups, copy.groups, sameGroup)) return 'groups';
  return auction.ties === copy.ties ? undefined : 'ties';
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
        FACTS.find((key) => auction[key] !== copy[key]) ??
        (hasTerms(auction) && changedTerm(auction, copy)));
  if (changed) throw new Breach(`changed its input (auction.${changed}); it must work on a copy`);
}

const LISTS = ['supply', 'goodNames', 'bidderNames'] as const;
const FACTS = ['maxSetSize', 'maxBids', 'valueBound'] as const;

function overselling({ goodNames, supply, groups }: Auction, { reason, good }: Shortage): Breach {
  if (reason !== 'group-full') {
    const name = quoted(goodNames[good]!);
    return new Breach(`oversold ${name}: it awarded more than the supply of ${supply[good]}`);
  }
  const { name, capacity } = groups!.find(({ goods }) => goods.includes(good))!;
  return new Breach(
    `overfilled the group ${quoted(name)}: it awarded more than its capacity of ${capacity} (see auction.groups)`,
  );
}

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
  const stock = new Stock(auction);
  return auction.bids.map((bids, bidder) => {
    const index: unknown = answer[bidder];
    if (index === null) return null;
    if (typeof index !== 'number' || !bids[index]) {
      throw new Breach(
        `returned a wrong shape: ${described(index)} for ${quoted(auction.bidderNames[bidder]!)}, ` +
          `which is neither null nor an index into her ${bids.length} bids`,
      );
    }
    if (!stock.fits(bids[index])) throw overselling(auction, stock.shortage(bids[index])!);
    stock.take(bids[index]);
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
