// What a user's rule must answer: the right shape, and awards that its kind of market allows.
import { selectedSet } from '../market/model/allocator.js';
import {
  awardedBids,
  type Auction,
  type Awards,
  type Selections,
} from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import { anyWantsSeveral } from '../market/model/terms.js';
import { filledIn } from '../market/placing/open-part.js';
import { breachesOf } from '../market/terms/registry.js';
import { quoted } from '../market/validation/errors.js';
import { described } from './blame.js';
import { ContractBreach } from './fault.js';

function checkKept(auction: Auction, awards: (Bid | null)[]): void {
  const [breach] = breachesOf(auction, filledIn(auction, awards));
  if (!breach) return;
  const field = breach.field === 'supply' ? '' : ` (see auction.${breach.field})`;
  const hint = auction.quantities
    ? '. This market has quantities: a bid takes bid.units[i] of bid.goods[i], and a rule that counts one of each cannot run on it'
    : '';
  throw new ContractBreach(breach.text + field + hint);
}

function entriesOf({ bids }: Auction, answer: unknown, method: string): unknown[] {
  if (answer instanceof Promise) {
    answer.catch(() => {});
    throw new ContractBreach(
      `returned a wrong shape: a promise, but ${method} must be synchronous`,
    );
  }
  if (Array.isArray(answer) && answer.length === bids.length) return answer;
  const wanted = `a list with one entry for each of the ${bids.length} bidders`;
  throw new ContractBreach(`returned a wrong shape: ${described(answer)}, not ${wanted}`);
}

function wrongEntry(
  auction: Auction,
  bidder: number,
  entry: unknown,
  wanted: string,
): ContractBreach {
  return new ContractBreach(
    `returned a wrong shape: ${described(entry)} for ${quoted(auction.bidderNames[bidder]!)}, ` +
      `which is ${wanted} into her ${auction.bids[bidder]!.length} bids`,
  );
}

export function checkedAwards(auction: Auction, answer: unknown, mayBeUnlisted = false): Awards {
  const entries = entriesOf(auction, answer, 'allocate');
  const awards = auction.bids.map((bids, bidder) => {
    const index = entries[bidder];
    if (index === null) return null;
    if (typeof index !== 'number' || !(bids[index] || mayBeUnlisted))
      throw wrongEntry(auction, bidder, index, 'neither null nor an index');
    return index + 0;
  });
  checkKept(auction, awardedBids(auction, awards));
  return awards;
}

export function checkedSelections(
  auction: Auction,
  answer: unknown,
  mayBeUnlisted = false,
): Selections {
  const entries = entriesOf(auction, answer, 'allocateSeveral');
  const selections = auction.bids.map((bids, bidder) => {
    const entry = entries[bidder];
    if (typeof entry === 'number' && anyWantsSeveral(auction)) {
      throw new ContractBreach(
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
      (index): index is number => typeof index === 'number' && (index in bids || mayBeUnlisted),
    );
    if (new Set(indices).size < listed.length)
      throw wrongEntry(auction, bidder, entry, 'not a list of different indices');
    return indices.map((index) => index + 0).sort((a, b) => a - b);
  });
  checkKept(
    auction,
    selections.map((indices, bidder) => selectedSet(auction.bids[bidder]!, indices)),
  );
  return selections;
}
