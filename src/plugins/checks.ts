// What a user's rule is held to on every call.
import type { Coins } from '../market/chance/coins.js';
import type { Auction } from '../market/model/auction.js';
import { withRows, type Group, type Priority } from '../market/model/priorities.js';
import { described } from './blame.js';
import { Breach } from './fault.js';

/** The rule gets a copy. Freezing would fail silently in sloppy code, and slow down ours. */
export function copyOf(auction: Auction): Auction {
  const copy = {
    supply: auction.supply.slice(),
    bids: auction.bids.map((bids) =>
      bids.map(({ goods, units, value }) =>
        units
          ? { goods: goods.slice(), units: units.slice(), value }
          : { goods: goods.slice(), value },
      ),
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
  if (hasDemandTerms(auction)) Object.assign(copy, demandTermsOf(auction));
  return hasTerms(auction)
    ? Object.assign(
        copy,
        withRows(auction, (row) => row.slice()),
      )
    : copy;
}

function hasDemandTerms({ quantities, wants }: Auction): boolean {
  return quantities !== undefined || wants !== undefined;
}

function demandTermsOf({ quantities, knownUnits, wants, clashes }: Auction): Partial<Auction> {
  return {
    ...(quantities && { quantities }),
    ...(knownUnits && { knownUnits: knownUnits.map((sets) => sets.map((units) => units.slice())) }),
    ...(wants && { wants: wants.slice() }),
    ...(clashes && { clashes: clashes.map((goods) => goods.slice()) }),
  };
}

function changedDemandTerm(auction: Auction, copy: Auction): string | undefined {
  const { knownUnits, wants, clashes } = auction;
  if (wants && !sameItems(wants, copy.wants)) return 'wants';
  if (clashes && !sameItems(clashes, copy.clashes, sameItems)) return 'clashes';
  const sameUnits =
    !knownUnits || sameItems(knownUnits, copy.knownUnits, (a, b) => sameItems(a, b, sameItems));
  return sameUnits ? undefined : 'knownUnits';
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
    sameItems(
      ours,
      theirs,
      (a, b) =>
        a.value === b.value &&
        sameItems(a.goods, b.goods) &&
        (!a.units || sameItems(a.units, b.units)),
    ),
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
        changedDemandTerm(auction, copy) ??
        (hasTerms(auction) && changedTerm(auction, copy)));
  if (changed) throw new Breach(`changed its input (auction.${changed}); it must work on a copy`);
}

const LISTS = ['supply', 'goodNames', 'bidderNames'] as const;
const FACTS = ['maxSetSize', 'maxBids', 'valueBound'] as const;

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
