import type { Bids } from '../../market/model/bids.js';
import { unitsOf, valued } from '../../market/model/bundles.js';
import type { Deviation } from '../../market/model/deviation.js';
import { withUnits } from '../lies/units.js';
import { mapBundles, withMarket } from './changes.js';

type Change = (count: number, good: number) => number;

function smaller(count: number): number[] {
  return [...new Set([1, 2, 3, count >> 1, count - 1])].filter((to) => to > 0 && to < count);
}

/** Changes every count in bids and public sets, and takes this supply. */
function recounted(suspect: Deviation, change: Change, supply: readonly number[]): Deviation {
  const changed = mapBundles(suspect, (bundle) => withUnits(valued(bundle, 0), change));
  return withMarket(changed, { supply });
}

/** A supply and the counts that compete for it have to shrink together. */
function* smallerScales(suspect: Deviation): Generator<Deviation> {
  const { supply, bids } = suspect.market;
  for (const [chosen, whole] of supply.entries()) {
    const only =
      (change: (count: number) => number): Change =>
      (count, good) =>
        good === chosen ? change(count) : count;
    for (const to of smaller(whole)) {
      const less = supply.with(chosen, to);
      for (const round of [Math.round, Math.floor, Math.ceil]) {
        const inProportion = only((count) => round((count * to) / whole));
        yield recounted(suspect, inProportion, less);
      }
      yield recounted(suspect, (count) => count, less);
    }
    const counts = bids.flat().map((bid) => unitsOf(bid)[bid.goods.indexOf(chosen)] ?? 1);
    for (const from of new Set(counts)) {
      for (const to of smaller(from)) {
        const change = only((count) => (count === from ? to : count));
        yield recounted(suspect, change, supply);
        if (whole > from - to)
          yield recounted(suspect, change, supply.with(chosen, whole - from + to));
      }
    }
  }
}

function* smallerBids(bids: Bids): Generator<Bids> {
  for (const [index, bid] of bids.entries()) {
    for (const [at, count] of unitsOf(bid).entries()) {
      for (const to of smaller(count)) {
        yield bids.with(index, { ...bid, units: unitsOf(bid).with(at, to) });
      }
    }
  }
}

export function* fewerUnitsInMarket(suspect: Deviation): Generator<Deviation> {
  const { bids, knownSets } = suspect.market;
  yield* smallerScales(suspect);
  if (knownSets) return;
  for (const [owner, type] of bids.entries()) {
    for (const fewer of smallerBids(type))
      yield withMarket(suspect, { bids: bids.with(owner, fewer) });
  }
}

export function* fewerUnitsInLies(suspect: Deviation): Generator<Deviation> {
  const { members } = suspect;
  for (const [at, member] of members.entries()) {
    for (const lie of smallerBids(member.lie))
      yield { ...suspect, members: members.with(at, { ...member, lie }) };
  }
}
