// A user's rule gets a copy of its input, and must leave it as it was.
import type { Auction } from '../market/model/auction.js';
import type { Bid, Bids } from '../market/model/bids.js';
import { withRows, type Group, type Priority } from '../market/model/priorities.js';
import { Breach } from './fault.js';

// Bids are copied and compared on every call, so they get functions of their own.
function copyOfBid({ goods, units, value }: Bid): Bid {
  if (units) return { goods: goods.slice(), units: units.slice(), value };
  // A literal costs far less than `slice`.
  if (goods.length === 1) return { goods: [goods[0]!], value };
  return { goods: goods.length === 2 ? [goods[0]!, goods[1]!] : goods.slice(), value };
}

function sameNumbers(ours: readonly number[], theirs: readonly number[] | undefined): boolean {
  if (theirs?.length !== ours.length) return false;
  for (let at = 0; at < ours.length; at++) if (ours[at] !== theirs[at]) return false;
  return true;
}

function sameBids(ours: readonly Bids[], theirs: readonly Bids[] | undefined): boolean {
  if (theirs?.length !== ours.length) return false;
  for (let bidder = 0; bidder < ours.length; bidder++) {
    const own = ours[bidder]!;
    const copies = theirs[bidder];
    if (copies?.length !== own.length) return false;
    for (let at = 0; at < own.length; at++) {
      const { goods, units, value } = own[at]!;
      const copy = copies[at];
      if (copy?.value !== value || !sameNumbers(goods, copy.goods)) return false;
      if (units && !sameNumbers(units, copy.units)) return false;
    }
  }
  return true;
}

/** Freezing would fail silently in sloppy code, and slow down ours. */
export function copyOf(auction: Auction): Auction {
  const copy = {
    supply: auction.supply.slice(),
    bids: auction.bids.map((bids) => bids.map(copyOfBid)),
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
    const a = ours[at]!;
    const b = theirs[at] as T;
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

function changedPart(auction: Auction, copy: Auction): string | undefined {
  if (!sameBids(auction.bids, copy.bids)) return 'bids';
  if (!sameNumbers(auction.supply, copy.supply)) return 'supply';
  if (!sameItems(auction.goodNames, copy.goodNames)) return 'goodNames';
  if (!sameItems(auction.bidderNames, copy.bidderNames)) return 'bidderNames';
  if (auction.maxSetSize !== copy.maxSetSize) return 'maxSetSize';
  if (auction.maxBids !== copy.maxBids) return 'maxBids';
  if (auction.valueBound !== copy.valueBound) return 'valueBound';
  const { knownSets } = auction;
  if (knownSets && !sameItems(knownSets, copy.knownSets, (a, b) => sameItems(a, b, sameNumbers)))
    return 'knownSets';
  return (
    changedDemandTerm(auction, copy) ?? (hasTerms(auction) ? changedTerm(auction, copy) : undefined)
  );
}

export function checkUnchanged(auction: Auction, copy: Auction): void {
  const changed = changedPart(auction, copy);
  if (changed) throw new Breach(`changed its input (auction.${changed}); it must work on a copy`);
}
