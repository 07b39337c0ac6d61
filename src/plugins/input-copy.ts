// A user's rule gets a copy of its input, and must leave it as it was.
import type { Auction } from '../market/model/auction.js';
import type { Bid, Bids } from '../market/model/bids.js';
import { ContractBreach } from './fault.js';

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

type Data = Record<string, unknown>;

function isPlain(list: readonly unknown[]): boolean {
  for (const item of list) if (typeof item === 'object') return false;
  return true;
}

// Goods that share a long row of priorities share its copy too.
const LONG_ROW = 32;

function copyOfData(data: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof data !== 'object' || data === null) return data;
  if (!Array.isArray(data)) {
    return Object.fromEntries(
      Object.entries(data).map(([key, part]) => [key, copyOfData(part, copies)]),
    );
  }
  if (data.length >= LONG_ROW && copies.has(data)) return copies.get(data);
  const copy: unknown[] = isPlain(data)
    ? data.slice()
    : data.map((part) => copyOfData(part, copies));
  if (data.length >= LONG_ROW) copies.set(data, copy);
  return copy;
}

function sameData(ours: unknown, theirs: unknown, checked: Map<unknown, unknown>): boolean {
  if (typeof ours !== 'object' || ours === null) return ours === theirs;
  if (typeof theirs !== 'object' || theirs === null) return false;
  if (!Array.isArray(ours)) {
    return Object.entries(ours).every(([key, part]) =>
      sameData(part, (theirs as Data)[key], checked),
    );
  }
  if (!Array.isArray(theirs) || theirs.length !== ours.length) return false;
  if (ours.length >= LONG_ROW) {
    if (checked.get(theirs) === ours) return true;
    checked.set(theirs, ours);
  }
  for (let at = 0; at < ours.length; at++) {
    if (ours[at] !== theirs[at] && !sameData(ours[at], theirs[at], checked)) return false;
  }
  return true;
}

/** Freezing would fail silently in sloppy code, and slow down ours. */
export function copyOf(auction: Auction): Auction {
  const copy: Data = {};
  const copies = new Map<unknown, unknown>();
  for (const field in auction) {
    const data = auction[field as keyof Auction];
    if (field === 'bids') copy.bids = auction.bids.map((bids) => bids.map(copyOfBid));
    else if (data !== undefined) copy[field] = copyOfData(data, copies);
  }
  return copy as unknown as Auction;
}

export function checkUnchanged(auction: Auction, copy: Auction): void {
  const checked = new Map<unknown, unknown>();
  for (const key in auction) {
    const field = key as keyof Auction;
    const isSame =
      field === 'bids'
        ? sameBids(auction.bids, copy.bids)
        : sameData(auction[field], copy[field], checked);
    if (!isSame)
      throw new ContractBreach(`changed its input (auction.${field}); it must work on a copy`);
  }
}
