import { range, type Bids } from '../../market/model/bids.js';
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
import { rankableGoods, ranking, rankingAt } from '../enumeration/rankings.js';
import { JUST_ABOVE, JUST_BELOW } from './aim.js';
import type { LiarView, Lie, LieKind } from './catalogue.js';

const MOST_GOODS_TO_ADD = 64;

const OWN_ORDERS = 1000;

export function* likelyBids(type: Bids, view: LiarView): Generator<Lie> {
  const { rivalBids, space, valueBound } = view;
  const overwhelming = 2 * rivalBids.reduce((top, { value }) => Math.max(top, value), valueBound);
  for (const [index, bid] of type.entries()) {
    yield { kind: 'single-minded', bids: [bid] };
    yield { kind: 'overbid', bids: revalued(type, index, overwhelming) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'reorder', bids: demoted(type, index) };
  }
  for (const factor of [0.5, 2, 0.9, 1.1, 1e-3, 1e3]) {
    yield { kind: factor < 1 ? 'underbid' : 'overbid', bids: scaled(type, factor) };
  }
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
  for (const [index, { goods, value }] of type.entries()) {
    for (const rival of rivalBids.filter((bid) => overlap(bid.goods, goods))) {
      for (const aimed of [1, JUST_ABOVE, JUST_BELOW].map((nudge) => rival.value * nudge)) {
        yield { kind: aimed < value ? 'underbid' : 'overbid', bids: revalued(type, index, aimed) };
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
  const drafts = (kind: LieKind, goods: readonly number[]): Lie => ({
    kind,
    bids: ranking(goods),
  });
  for (let index = 0; index < OWN_ORDERS; index++) {
    const bids = rankingAt(index, own, space.maxBids);
    if (bids) yield { kind: 'reorder', bids };
    const good = foreign[index];
    if (good === undefined) continue;
    yield drafts('decoy', [good, ...own]);
    yield drafts('pad', [...own.slice(0, space.maxBids - 1), good]);
  }
}
