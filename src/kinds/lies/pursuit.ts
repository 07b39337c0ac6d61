// Theorem 2 says that a conviction has two halves: a type that misses a set, and a declaration that
// wins it for no more than she values it. Given either half, these edits try for the other.
import type { Random } from '../../market/chance/random.js';
import { monotone, type Bid, type Bids } from '../../market/model/bids.js';
import { withoutGood } from '../../market/model/edits.js';
import { aimedValue } from './aim.js';
import type { LiarView, Lie } from './catalogue.js';
import { decoyBid, withMoreGoods } from './edits.js';

const TRIES = 4;

/** An aimed value on the wanted side of `value`, or `value` itself if none turns up. */
function valueBeyond({ goods, value }: Bid, side: 1 | -1, view: LiarView, random: Random): number {
  for (let tries = 0; tries < TRIES; tries++) {
    const aimed = aimedValue(goods, value, view, random);
    if (side * aimed > side * value && (side < 0 || aimed < view.valueBound)) return aimed;
  }
  return value;
}

export function pursue(missed: Bid, view: LiarView, random: Random): Lie {
  const { goods, value } = missed;
  const roll = random.next();
  if (roll < 0.35)
    return { kind: 'underbid', bids: [{ goods, value: valueBeyond(missed, -1, view, random) }] };
  if (roll < 0.55)
    return { kind: 'pad', bids: [{ goods: withMoreGoods(goods, view, random), value }] };
  const decoy = decoyBid(missed, view, random);
  return {
    kind: 'decoy',
    bids: [missed, { goods: decoy.goods, value: Math.max(decoy.value, value * 2) }],
  };
}

export function typeWanting(award: Bid, bids: Bids, view: LiarView, random: Random): Lie {
  const { maxBids } = view.space;
  const roll = random.next();
  const goods =
    roll < 0.25 && award.goods.length > 1
      ? withoutGood(award.goods, random.pick(award.goods))
      : award.goods;
  const wanted = { goods, value: roll > 0.7 ? valueBeyond(award, 1, view, random) : award.value };
  const type = [wanted];
  if (random.chance(0.5)) for (const bid of bids) if (bid !== award) type.push(bid);
  // With no change at all, this would be the winner again.
  const least = goods === award.goods && wanted.value === award.value ? 1 : 0;
  for (let extra = least + random.below(maxBids - least); extra > 0 && maxBids > 1; extra--) {
    const decoy = decoyBid(wanted, view, random);
    type[type.length < maxBids ? type.length : 1 + random.below(maxBids - 1)] = decoy;
  }
  return { kind: 'combination', bids: monotone(type) };
}

/** The same with `wants`: a type that values each good of the award at least as `bids` did. */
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
