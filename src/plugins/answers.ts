// What a user's rule must answer: the right shape, and awards that its kind of market allows.
import type { Obstacle } from '../kinds/kind.js';
import { kindOf } from '../kinds/registry.js';
import { selectedSet } from '../market/model/allocator.js';
import type { Auction, Awards, Selections } from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import { Stock } from '../market/model/stock.js';
import { quoted } from '../market/validation/errors.js';
import { described } from './blame.js';
import { Breach } from './fault.js';

function faultOf(auction: Auction, bidder: number, award: Bid, obstacle: Obstacle): string {
  const { goodNames, supply, groups, wants } = auction;
  const name = quoted(auction.bidderNames[bidder]!);
  if (obstacle.reason === 'too-many') {
    return `gave ${name} ${award.goods.length} goods, but she wants at most ${wants![bidder]} (see auction.wants)`;
  }
  if (obstacle.reason === 'clash') {
    const [one, other] = obstacle.goods.map((good) => quoted(goodNames[good]!));
    return `gave ${name} both ${one} and ${other}, which clash (see auction.clashes)`;
  }
  const { good } = obstacle;
  const hint = auction.quantities
    ? '. This market has quantities: a bid takes bid.units[i] of bid.goods[i], and a rule that counts one of each cannot run on it'
    : '';
  if (obstacle.reason !== 'group-full') {
    return `oversold ${quoted(goodNames[good]!)}: it awarded more than the supply of ${supply[good]}${hint}`;
  }
  const group = groups!.find(({ goods }) => goods.includes(good))!;
  return `overfilled the group ${quoted(group.name)}: it awarded more than its capacity of ${group.capacity} (see auction.groups)${hint}`;
}

/** Takes each award in turn, and throws at the first that cannot go with the earlier ones. */
function feasibility(auction: Auction): (bidder: number, award: Bid | null) => void {
  const [kind, stock] = [kindOf(auction), new Stock(auction)];
  return (bidder, award) => {
    if (!award) return;
    const obstacle = kind.obstacleTo(award, bidder, stock, auction);
    if (obstacle) throw new Breach(faultOf(auction, bidder, award, obstacle));
    stock.take(award);
  };
}

function entriesOf({ bids }: Auction, answer: unknown, method: string): unknown[] {
  if (answer instanceof Promise) {
    answer.catch(() => {});
    throw new Breach(`returned a wrong shape: a promise, but ${method} must be synchronous`);
  }
  if (Array.isArray(answer) && answer.length === bids.length) return answer;
  const wanted = `a list with one entry for each of the ${bids.length} bidders`;
  throw new Breach(`returned a wrong shape: ${described(answer)}, not ${wanted}`);
}

function wrongEntry(auction: Auction, bidder: number, entry: unknown, wanted: string): Breach {
  return new Breach(
    `returned a wrong shape: ${described(entry)} for ${quoted(auction.bidderNames[bidder]!)}, ` +
      `which is ${wanted} into her ${auction.bids[bidder]!.length} bids`,
  );
}

export function checkedAwards(auction: Auction, answer: unknown): Awards {
  const entries = entriesOf(auction, answer, 'allocate');
  const award = feasibility(auction);
  return auction.bids.map((bids, bidder) => {
    const index = entries[bidder];
    if (index === null) return null;
    if (typeof index !== 'number' || !bids[index])
      throw wrongEntry(auction, bidder, index, 'neither null nor an index');
    award(bidder, bids[index]);
    return index + 0;
  });
}

export function checkedSelections(auction: Auction, answer: unknown): Selections {
  const entries = entriesOf(auction, answer, 'allocateSeveral');
  const award = feasibility(auction);
  return auction.bids.map((bids, bidder) => {
    const entry = entries[bidder];
    if (typeof entry === 'number' && auction.wants!.some((count) => count > 1)) {
      throw new Breach(
        'awards one bid to each bidder, which cannot express a market with wants; answer with a ' +
          'list of indices for each, as in [[0, 2], []]',
      );
    }
    const listed: unknown[] = Array.isArray(entry)
      ? [...(entry as unknown[])]
      : entry === null
        ? []
        : [entry];
    const indices = listed.filter(
      (index): index is number => typeof index === 'number' && index in bids,
    );
    if (new Set(indices).size < listed.length)
      throw wrongEntry(auction, bidder, entry, 'not a list of different indices');
    award(bidder, selectedSet(bids, indices));
    return indices.map((index) => index + 0).sort((a, b) => a - b);
  });
}
