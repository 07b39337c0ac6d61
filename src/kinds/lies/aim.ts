import type { Random } from '../../market/chance/random.js';
import type { Auction } from '../../market/model/auction.js';
import type { Bid, Goods } from '../../market/model/bids.js';
import { overlap } from '../../market/model/edits.js';
import type { LiarView } from './catalogue.js';

export function rivalBidsOf({ bids }: Auction, bidder: number): Bid[] {
  const rivalBids: Bid[] = [];
  bids.forEach((list, rival) => {
    if (rival !== bidder) for (const bid of list) rivalBids.push(bid);
  });
  return rivalBids;
}

export const JUST_ABOVE = 1 + 2 ** -52;
export const JUST_BELOW = 1 - 2 ** -53;

const NUDGES = [1, 1, 1, JUST_ABOVE, JUST_BELOW, 1 + 1e-10, 1 - 1e-10, 1.001, 0.999, 1.1, 0.9];
const LEAPS = [1e-12, 1e-4, 0.1, 0.5, 0.75, 1.5, 2, 10, 1e4, 1e12];

// Leaps multiply over many edits. This bounds them, so that no rule is blamed for overflowing on 1e300.
const FURTHEST = 1e13;

/** A rival's bid, most often one that competes for these goods. */
export function rivalFor(goods: Goods, { rivalBids }: LiarView, random: Random): Bid | undefined {
  let rival = random.pick<Bid | undefined>(rivalBids);
  for (
    let tries = Math.min(24, rivalBids.length);
    rival && tries > 0 && !overlap(rival.goods, goods);
    tries--
  ) {
    rival = random.pick(rivalBids);
  }
  return rival;
}

/** A value for `goods` at which something is likely to change. `own` is one of her values. */
export function aimedValue(goods: Goods, own: number, view: LiarView, random: Random): number {
  const roll = random.next();
  const rival = roll < 0.5 ? rivalFor(goods, view, random) : undefined;
  if (rival) {
    if (roll < 0.38) return rival.value * random.pick(NUDGES);
    // Where rules that weigh size, or add bids up, change their minds.
    const sizes = goods.length / rival.goods.length;
    if (roll < 0.44)
      return rival.value * (roll < 0.41 ? sizes : Math.sqrt(sizes)) * random.pick(NUDGES);
    const other = random.pick(view.rivalBids).value;
    return (
      (roll < 0.47 ? rival.value + other : Math.abs(rival.value - other) || own) *
      random.pick(NUDGES)
    );
  }
  const kind = random.next();
  if (kind < 0.35) return view.drawValue?.() ?? own * 2 * random.next();
  if (kind < 0.55) return own * random.pick(NUDGES);
  const leap = own * random.pick(LEAPS);
  if (
    kind < 0.85 &&
    leap < view.valueBound * FURTHEST &&
    leap * FURTHEST * FURTHEST > view.valueBound
  )
    return leap;
  return (view.valueBound / (1 << random.below(8))) * (kind < 0.95 ? JUST_BELOW : 1);
}
