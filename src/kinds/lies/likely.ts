// The lies that anybody would think of, for each kind of declaration, likeliest first.
import { range, type Bid, type Bids } from '../../market/model/bids.js';
import {
  demoted,
  including,
  overlap,
  promoted,
  regrouped,
  revalued,
  scaled,
  withGood,
  without,
  withoutGood,
} from '../../market/model/edits.js';
import { rankableGoods, ranking, rankingAt } from '../enumeration.js';
import { JUST_ABOVE, JUST_BELOW } from './aim.js';
import type { LiarView, Lie } from './catalogue.js';
import { revaluing, scaling } from './edits.js';

const MOST_GOODS_TO_ADD = 64;
const MOST_REORDERINGS = 1000;

/** A value that beats every other bid. */
function overwhelmingIn({ rivalBids, valueBound }: LiarView): number {
  return 2 * rivalBids.reduce((top, { value }) => Math.max(top, value), valueBound);
}

function tyingWith({ value }: Bid): number[] {
  return [value, value * JUST_ABOVE, value * JUST_BELOW];
}

export function* likelyBids(type: Bids, view: LiarView): Generator<Lie> {
  const { rivalBids, space } = view;
  const overwhelming = overwhelmingIn(view);
  for (const [index, bid] of type.entries()) {
    yield { kind: 'single-minded', bids: [bid] };
    yield { kind: 'overbid', bids: revalued(type, index, overwhelming) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'reorder', bids: demoted(type, index) };
  }
  for (const factor of [0.5, 2, 0.9, 1.1, 1e-3, 1e3]) yield scaling(type, factor);
  for (const [index, { goods, value }] of type.entries()) {
    yield { kind: 'reorder', bids: promoted(type, index) };
    yield { kind: 'combination', bids: [{ goods, value: overwhelming }] };
    yield { kind: 'underbid', bids: revalued(scaled(type, 1e-3), index, value) };
    for (const good of goods) {
      yield { kind: 'shrink', bids: regrouped(type, index, withoutGood(goods, good)) };
    }
    for (const good of range(Math.min(space.goodCount, MOST_GOODS_TO_ADD))) {
      const larger = withGood(goods, good);
      yield { kind: 'pad', bids: regrouped(type, index, larger) };
      yield { kind: 'pad', bids: including(type, { goods: larger, value }, space.maxBids) };
      yield {
        kind: 'decoy',
        bids: including(type, { goods: [good], value: overwhelming }, space.maxBids),
      };
    }
  }
  for (const [index, { goods }] of type.entries()) {
    for (const rival of rivalBids.filter((bid) => overlap(bid.goods, goods))) {
      for (const aimed of tyingWith(rival)) {
        yield revaluing(type, index, aimed);
        yield { kind: 'combination', bids: [{ goods, value: aimed }] };
      }
    }
  }
}

export function* likelyRankings(type: Bids, { space }: LiarView): Generator<Lie> {
  const own = type.map(({ goods }) => goods[0]!);
  for (const [index, bid] of type.entries()) {
    yield { kind: 'reorder', bids: promoted(type, index) };
    yield { kind: 'single-minded', bids: [bid] };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
  }
  const foreign = rankableGoods(space).filter((good) => !own.includes(good));
  for (let index = 0; index < MOST_REORDERINGS; index++) {
    const bids = rankingAt(index, own, space.maxBids);
    if (bids) yield { kind: 'reorder', bids };
    const good = foreign[index];
    if (good === undefined) continue;
    yield { kind: 'decoy', bids: ranking([good, ...own]) };
    yield { kind: 'pad', bids: ranking([...own.slice(0, space.maxBids - 1), good]) };
  }
}

/** Her own values, with the good at `from` moved to place `to`. */
function moved(type: Bids, from: number, to: number): Bids {
  const order = type.toSpliced(from, 1).toSpliced(to, 0, type[from]!);
  return order.map(({ goods }, place) => ({ goods, value: type[place]!.value }));
}

/**
 * For a bidder who may win several goods. Where a rule deals in turns, she gains by moving a popular
 * good up; where it weighs values, by piling them on what she might miss.
 */
export function* likelySingles(type: Bids, view: LiarView): Generator<Lie> {
  const { rivalBids, space } = view;
  const overwhelming = overwhelmingIn(view);
  for (const index of type.keys()) {
    yield { kind: 'reorder', bids: promoted(type, index) };
    yield { kind: 'reorder', bids: moved(type, index, Math.min(space.wants!, type.length) - 1) };
    yield { kind: 'overbid', bids: revalued(type, index, overwhelming) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'reorder', bids: demoted(type, index) };
  }
  for (const factor of [0.5, 2, 1e-3, 1e3]) yield scaling(type, factor);
  for (const [from, { goods, value }] of type.entries()) {
    yield { kind: 'single-minded', bids: [type[from]!] };
    yield { kind: 'underbid', bids: revalued(scaled(type, 1e-3), from, value) };
    for (const to of type.keys()) yield { kind: 'reorder', bids: moved(type, from, to) };
    for (const rival of rivalBids.filter((bid) => bid.goods[0] === goods[0])) {
      for (const aimed of tyingWith(rival)) yield revaluing(type, from, aimed);
    }
  }
  for (let good = 0; good < Math.min(space.goodCount, MOST_GOODS_TO_ADD); good++) {
    const decoy = { goods: [good], value: overwhelming };
    yield { kind: 'decoy', bids: including(type, decoy, space.maxBids) };
  }
}
