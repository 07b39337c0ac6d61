// What a user's rule hands back: awards that its market allows, a memory of JSON data, and steps.
import { stepSchema } from '../formats/steps.js';
import { selectedSet } from '../market/model/allocator.js';
import {
  awardedBids,
  type Auction,
  type Awards,
  type Selections,
} from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import type { Explain } from '../market/model/step.js';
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
    // Adding 0 turns -0 into 0, so that equal answers compare as equal.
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
    const listed: unknown[] =
      entry === null ? [] : Array.isArray(entry) ? Array.from(entry) : [entry];
    const indices = listed.filter(
      (index): index is number => typeof index === 'number' && (index in bids || mayBeUnlisted),
    );
    if (new Set(indices).size < listed.length)
      throw wrongEntry(auction, bidder, entry, 'not a list of different indices');
    return indices.map((index) => index + 0).sort((a, b) => a - b);
  });
  const sets = selections.map((indices, bidder) => selectedSet(auction.bids[bidder]!, indices));
  checkKept(auction, sets);
  return selections;
}

const DEEPEST = 100;

function copyOfJson(value: unknown, depth: number): unknown {
  const type = typeof value;
  if (value === null || type === 'string' || type === 'boolean' || Number.isFinite(value))
    return value;
  if (depth > DEEPEST)
    throw new ContractBreach(
      `remembered something that holds itself, or is over ${DEEPEST} levels deep`,
    );
  if (Array.isArray(value)) return Array.from(value, (item) => copyOfJson(item, depth + 1));
  const prototype: unknown = type === 'object' ? Object.getPrototypeOf(value) : undefined;
  if (prototype !== null && prototype !== Object.prototype) {
    if (value instanceof Promise) value.catch(() => {});
    throw new ContractBreach(
      `remembered ${described(value)}, which is not JSON data: lists, plain objects, text, finite numbers, booleans and null`,
    );
  }
  return Object.fromEntries(
    Object.entries(value as object).flatMap(([key, part]) =>
      part === undefined ? [] : [[key, copyOfJson(part, depth + 1)]],
    ),
  );
}

/** A copy, which the rule cannot change later. A memory of undefined is as in the first round. */
export function checkedMemory(memory: unknown): unknown {
  return memory === undefined ? undefined : copyOfJson(memory, 0);
}

/** An explanation that is not one of our steps is still worth showing, as a note. */
export function lenient(auction: Auction, explain: Explain): Explain {
  const schema = stepSchema(auction.bids.length, auction.supply.length);
  return (step: unknown) => {
    const text = (): string => (typeof step === 'string' ? step : described(step));
    explain(schema.safeParse(step).data ?? { kind: 'note', text: text() });
  };
}
