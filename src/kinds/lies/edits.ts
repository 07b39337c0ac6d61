// The ways to turn one declaration into another. A lie is one edit of the truth, or several.
import type { Random } from '../../market/chance/random.js';
import type { Bid, Bids, Goods } from '../../market/model/bids.js';
import {
  including,
  regrouped,
  revalued,
  scaled,
  withGood,
  without,
  withoutGood,
} from '../../market/model/edits.js';
import { aimedValue } from './aim.js';
import type { Edit, LiarView, Lie } from './catalogue.js';

export function revaluing(bids: Bids, index: number, value: number): Lie {
  const kind = value < bids[index]!.value ? 'underbid' : 'overbid';
  return { kind, bids: revalued(bids, index, value) };
}

export function scaling(bids: Bids, factor: number): Lie {
  return { kind: factor < 1 ? 'underbid' : 'overbid', bids: scaled(bids, factor) };
}

const hide: Edit = (bids, index) => ({ kind: 'hide', bids: without(bids, index) });

const goSingleMinded: Edit = (bids, index) => ({ kind: 'single-minded', bids: [bids[index]!] });

const revalue: Edit = (bids, index, view, random) =>
  revaluing(bids, index, aimedValue(bids[index]!.goods, random.pick(bids).value, view, random));

const rescale: Edit = (bids, index, view, random) => {
  const { goods, value } = bids[index]!;
  return scaling(bids, aimedValue(goods, value, view, random) / value);
};

const reorder: Edit = (bids, index, _view, random) => {
  const other = (index + 1 + random.below(bids.length - 1)) % bids.length;
  const swapped = revalued(revalued(bids, index, bids[other]!.value), other, bids[index]!.value);
  return { kind: 'reorder', bids: swapped };
};

export function withMoreGoods(goods: Goods, { space }: LiarView, random: Random): Goods {
  let result = goods;
  do result = withGood(result, random.below(space.goodCount));
  while (random.chance(0.3));
  return result;
}

const pad: Edit = (bids, index, view, random) => ({
  kind: 'pad',
  bids: regrouped(bids, index, withMoreGoods(bids[index]!.goods, view, random)),
});

const shrink: Edit = (bids, index, view, random) => {
  const { goods } = bids[index]!;
  if (goods.length === 1) return revalue(bids, index, view, random);
  const good = random.pick(goods);
  return {
    kind: 'shrink',
    bids: regrouped(bids, index, random.chance(0.5) ? [good] : withoutGood(goods, good)),
  };
};

export function decoyBid(near: Bid | undefined, view: LiarView, random: Random): Bid {
  const goods = view.lies.decoySet(near?.goods ?? [], view, random);
  const own = near?.value ?? view.valueBound / 2;
  return { goods, value: random.chance(0.25) ? own : aimedValue(goods, own, view, random) };
}

const addDecoy: Edit = (bids, index, view, random) => ({
  kind: 'decoy',
  bids: including(bids, decoyBid(bids[index], view, random), view.space.maxBids),
});

const swapForDecoy: Edit = (bids, index, view, random) => ({
  kind: 'decoy',
  bids: [decoyBid(random.pick(bids), view, random), ...without(bids, index)],
});

export const VALUE_EDITS = [revalue, revalue, revalue, revalue, addDecoy];
export const RANKING_EDITS = [addDecoy, addDecoy, swapForDecoy];
export const SET_EDITS = [...VALUE_EDITS, pad, pad, shrink, addDecoy, swapForDecoy];
// These would change nothing in a single bid, or nothing new.
const LIST_EDITS = [hide, hide, goSingleMinded, reorder, rescale];

export function randomEdit(bids: Bids, view: LiarView, random: Random): Lie {
  if (bids.length === 0) return addDecoy(bids, 0, view, random);
  const { edits } = view.lies;
  const choice = random.below(edits.length + (bids.length > 1 ? LIST_EDITS.length : 0));
  const edit = edits[choice] ?? LIST_EDITS[choice - edits.length]!;
  return edit(bids, random.below(bids.length), view, random);
}
