// Theorem 2 says that a conviction has two halves: a type that misses a set, and a declaration that
// wins it for no more than she values it. Given either half, these edits try for the other.
import { worth, type Bid, type Bids } from '../../market/bids.js';
import { including, withoutGood } from '../../market/lies.js';
import type { Random } from '../../market/random.js';
import { aimedValue, type Target } from './aim.js';
import { decoyBid, padded, type Draft } from './edits.js';

const TRIES = 4;

/** An aimed value on the wanted side of `value`, or `value` itself if none turns up. */
function valueBeyond({ goods, value }: Bid, side: 1 | -1, target: Target, random: Random): number {
  for (let tries = 0; tries < TRIES; tries++) {
    const aimed = aimedValue(goods, value, target, random);
    if (side * aimed > side * value && (side < 0 || aimed < target.valueBound)) return aimed;
  }
  return value;
}

/** Goes for a bid that she missed, without overstating it. */
export function chase(missed: Bid, target: Target, random: Random): Draft {
  const { goods, value } = missed;
  const roll = random.next();
  if (roll < 0.4) return { kind: 'single-minded', bids: [missed] };
  if (roll < 0.6)
    return { kind: 'underbid', bids: [{ goods, value: valueBeyond(missed, -1, target, random) }] };
  if (roll < 0.75) return { kind: 'pad', bids: [{ goods: padded(goods, target, random), value }] };
  const decoy = decoyBid(missed, target, random);
  return {
    kind: 'decoy',
    bids: [missed, { goods: decoy.goods, value: Math.max(decoy.value, value * 2) }],
  };
}

/** A type that wants what `award` won at least as much, and might not get it. */
export function spoil(bids: Bids, award: Bid, target: Target, random: Random): Draft {
  const { maxBids } = target.latitude;
  const roll = random.next();
  const goods =
    roll < 0.25 && award.goods.length > 1
      ? withoutGood(award.goods, random.pick(award.goods))
      : award.goods;
  const wanted = { goods, value: roll > 0.7 ? valueBeyond(award, 1, target, random) : award.value };
  let type: Bids = random.chance(0.5) ? [wanted] : [wanted, ...bids.filter((bid) => bid !== award)];
  for (let extra = random.below(maxBids); extra > 0; extra--) {
    type = [wanted, ...including(type.slice(1), decoyBid(wanted, target, random), maxBids - 1)];
  }
  return {
    kind: 'combination',
    bids: type.map((bid) => ({ goods: bid.goods, value: worth(type, bid.goods) })),
  };
}
