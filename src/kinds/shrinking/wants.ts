// How `wants` and clashes follow a market that shrinks, and how they get simpler themselves.
import type { Auction } from '../../market/model/auction.js';
import { range, sum, type Goods } from '../../market/model/bids.js';

type Wants = Pick<Auction, 'wants' | 'clashes'>;

function withClashes(lists: readonly Goods[]): Wants {
  const clashes = lists.filter((goods) => goods.length > 1);
  return { clashes: clashes.length > 0 ? clashes : undefined };
}

/** `kept` lists the old indices of the bidders who stay, in their new order. */
export function wantsOfBidders({ wants }: Wants, kept: readonly number[]): Wants {
  return wants ? { wants: kept.map((bidder) => wants[bidder]!) } : {};
}

/** The same for goods. */
export function clashesOfGoods({ clashes }: Wants, kept: readonly number[]): Wants {
  const renumbered = (goods: Goods): Goods =>
    range(kept.length).filter((good) => goods.includes(kept[good]!));
  return clashes ? withClashes(clashes.map(renumbered)) : {};
}

export function measureOfWants({ wants = [], clashes = [] }: Wants): number {
  return sum(wants) + clashes.flat().length;
}

export function* simplerWants({ wants = [], clashes = [] }: Wants): Generator<Wants> {
  yield { wants: wants.map((count) => Math.max(1, count - 1)) };
  for (const [bidder, count] of wants.entries()) {
    for (const fewer of range(count - 1)) yield { wants: wants.with(bidder, fewer + 1) };
  }
  yield withClashes([]);
  for (const [at, goods] of clashes.entries()) {
    yield withClashes(clashes.toSpliced(at, 1));
    for (const gone of goods.keys()) yield withClashes(clashes.with(at, goods.toSpliced(gone, 1)));
  }
}
