// The lies of a bidder who values single goods and may win several. Where a rule deals in turns, she
// gains by moving a popular good up; where it weighs values, by piling them on what she might miss.
import type { Random } from '../../market/chance/random.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import {
  demoted,
  including,
  promoted,
  revalued,
  scaled,
  without,
} from '../../market/model/edits.js';
import { JUST_ABOVE, JUST_BELOW, aimedValue } from './aim.js';
import type { LiarView, Lie } from './catalogue.js';
import { decoyBid } from './edits.js';

const MOST_DECOYS = 64;

/** Her own values, with the good at `from` moved to place `to`. */
function moved(type: Bids, from: number, to: number): Bids {
  const order = type.toSpliced(from, 1).toSpliced(to, 0, type[from]!);
  return order.map(({ goods }, place) => ({ goods, value: type[place]!.value }));
}

export function* likelySingles(type: Bids, view: LiarView): Generator<Lie> {
  const { space, rivalBids, valueBound } = view;
  const overwhelming = 2 * rivalBids.reduce((top, { value }) => Math.max(top, value), valueBound);
  for (const index of type.keys()) {
    yield { kind: 'reorder', bids: promoted(type, index) };
    yield { kind: 'reorder', bids: moved(type, index, Math.min(space.wants!, type.length) - 1) };
    yield { kind: 'overbid', bids: revalued(type, index, overwhelming) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'reorder', bids: demoted(type, index) };
  }
  for (const factor of [0.5, 2, 1e-3, 1e3]) {
    yield { kind: factor < 1 ? 'underbid' : 'overbid', bids: scaled(type, factor) };
  }
  for (const [from, { goods, value }] of type.entries()) {
    yield { kind: 'single-minded', bids: [type[from]!] };
    yield { kind: 'underbid', bids: revalued(scaled(type, 1e-3), from, value) };
    for (const to of type.keys()) yield { kind: 'reorder', bids: moved(type, from, to) };
    for (const rival of rivalBids.filter((bid) => bid.goods[0] === goods[0])) {
      for (const aimed of [1, JUST_ABOVE, JUST_BELOW].map((nudge) => rival.value * nudge)) {
        yield { kind: aimed < value ? 'underbid' : 'overbid', bids: revalued(type, from, aimed) };
      }
    }
  }
  for (let good = 0; good < Math.min(space.goodCount, MOST_DECOYS); good++) {
    const decoy = { goods: [good], value: overwhelming };
    yield { kind: 'decoy', bids: including(type, decoy, space.maxBids) };
  }
}

/** A type that values each good of the award at least as `bids` did, and wants something else too. */
export function typeWantingAll(award: Bid, bids: Bids, view: LiarView, random: Random): Lie {
  const won = bids.filter(({ goods }) => award.goods.includes(goods[0]!));
  const type = won.map((bid) => {
    const value = random.chance(0.4) ? aimedValue(bid.goods, bid.value, view, random) : 0;
    return value > bid.value && value < view.valueBound ? { goods: bid.goods, value } : bid;
  });
  if (random.chance(0.5)) type.push(decoyBid(random.pick(won), view, random));
  if (random.chance(0.5)) type.push(...bids);
  return { kind: 'combination', bids: type };
}
