// Lies about how many units she needs. Asking for more is safe; asking for fewer may be overstating.
import type { Random } from '../../market/chance/random.js';
import { monotone, type Bid, type Bids } from '../../market/model/bids.js';
import { MAX_UNITS, unitsOf, valued } from '../../market/model/bundles.js';
import { including } from '../../market/model/edits.js';
import { aimedValue, rivalFor } from './aim.js';
import type { Edit, LiarView, Lie, LieCatalogue } from './catalogue.js';

function wholeUnits(count: number): number {
  return Math.min(MAX_UNITS, Math.max(1, count));
}

export function withUnits(bid: Bid, change: (count: number, good: number) => number): Bid {
  const units = unitsOf(bid).map((count, at) => wholeUnits(change(count, bid.goods[at]!)));
  return { goods: bid.goods, units, value: bid.value };
}

/** Rounds away from the truth, so that even one unit changes. */
export function scaledUnits(bids: Bids, factor: number): Bids {
  const round = factor < 1 ? Math.floor : Math.ceil;
  return bids.map((bid) => withUnits(bid, (count) => round(count * factor)));
}

function unitsIn({ goods, units }: Bid, good: number): number | undefined {
  return units?.[goods.indexOf(good)];
}

/** An edit that knows nothing of units makes bids without any. These take hers, where she has some. */
function keepingUnits({ kind, bids }: Lie, own: Bids): Lie {
  function restored(bid: Bid): Bid {
    const source = own.find(({ goods }) => goods === bid.goods) ?? own[0];
    return withUnits(bid, (count, good) => (source && unitsIn(source, good)) ?? count);
  }
  return { kind, bids: bids.map((bid) => (bid.units ? bid : restored(bid))) };
}

/** A count at which something is likely to change: next to hers, or to what a rival leaves. */
function aimedUnits(count: number, good: number, view: LiarView, random: Random): number {
  const supply = view.space.quantities![good]!;
  const roll = random.next();
  if (roll < 0.35) return count + random.pick([-1, 1, 1]);
  if (roll < 0.5) return random.chance(0.5) ? 2 * count : Math.floor(count / 2);
  if (roll < 0.6) return random.pick([1, supply, supply + 1]);
  const rival = roll < 0.8 ? rivalFor([good], view, random) : undefined;
  const theirs = rival && unitsIn(rival, good);
  if (!theirs) return random.between(1, Math.max(1, supply));
  return random.pick([theirs, supply - theirs]) + random.between(-1, 1);
}

function resized(
  bid: Bid,
  view: LiarView,
  random: Random,
  keep = (_: number, to: number) => to,
): Bid {
  const chosen = random.pick(bid.goods);
  return withUnits(bid, (count, good) =>
    good === chosen ? keep(count, aimedUnits(count, good, view, random)) : count,
  );
}

function resizing(bids: Bids, index: number, bid: Bid): Lie {
  const before = unitsOf(bids[index]!);
  const isMore = bid.units!.some((count, at) => count > before[at]!);
  return { kind: isMore ? 'pad' : 'shrink', bids: bids.with(index, bid) };
}

const resize: Edit = (bids, index, view, random) =>
  resizing(bids, index, resized(bids[index]!, view, random));

const addOtherSize: Edit = (bids, index, view, random) => {
  const bid = resized(bids[index]!, view, random);
  const value = random.chance(0.3) ? bid.value : aimedValue(bid.goods, bid.value, view, random);
  return { kind: 'decoy', bids: including(bids, valued(bid, value), view.space.maxBids) };
};

function* likelyUnits(type: Bids, { space }: LiarView): Generator<Lie> {
  const changes = [
    (count: number) => count + 1,
    (count: number) => count - 1,
    (_: number, supply: number) => supply,
    (count: number) => 2 * count,
    (count: number) => Math.floor(count / 2),
  ];
  for (const change of changes) {
    for (const [index, bid] of type.entries()) {
      for (const chosen of bid.goods) {
        const other = withUnits(bid, (count, good) =>
          good === chosen ? change(count, space.quantities![good]!) : count,
        );
        yield resizing(type, index, other);
      }
    }
  }
}

/** The catalogue of a market without quantities, for one with them. */
export function withUnitLies(lies: LieCatalogue): LieCatalogue {
  return {
    ...lies,
    pad: (type, extra) => type.map((bid) => withUnits(bid, (count) => count + extra)),
    *likely(type, view) {
      // By turns, since a large market allows only the first few.
      const ofUnits = likelyUnits(type, view);
      for (const lie of lies.likely(type, view)) {
        yield keepingUnits(lie, type);
        const next = ofUnits.next();
        if (!next.done) yield next.value;
      }
      yield* ofUnits;
    },
    edits: [...lies.edits, resize, resize, resize, resize, addOtherSize, addOtherSize],
    pursue: (missed, view, random) =>
      random.chance(0.4)
        ? { kind: 'pad', bids: [resized(missed, view, random, Math.max)] }
        : keepingUnits(lies.pursue(missed, view, random), [missed]),
    typeWanting(award, bids, view, random) {
      const wanted = random.chance(0.4) ? resized(award, view, random, Math.min) : award;
      const others = bids.filter((bid) => bid !== award);
      const lie =
        wanted !== award && random.chance(0.5)
          ? { kind: 'shrink' as const, bids: [wanted] }
          : keepingUnits(lies.typeWanting(wanted, others, view, random), [wanted]);
      return { kind: lie.kind, bids: monotone(lie.bids) };
    },
  };
}
