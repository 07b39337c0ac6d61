// The ways to turn one declaration into another. A lie is one edit of the truth, or several.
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
import type { Random } from '../../market/chance/random.js';
import { aimedValue, rivalFor, type Target } from './aim.js';

export const LIE_KINDS = [
  'hide',
  'single-minded',
  'underbid',
  'overbid',
  'reorder',
  'pad',
  'shrink',
  'decoy',
  'boundary',
  'combination',
  'grid',
] as const;

export type LieKind = (typeof LIE_KINDS)[number];

export interface Draft {
  readonly kind: LieKind;
  readonly bids: Bids;
}

/** Edits `bids` around the bid at `index`. */
type Edit = (bids: Bids, index: number, target: Target, random: Random) => Draft;

const hide: Edit = (bids, index) => ({ kind: 'hide', bids: without(bids, index) });

const goSingleMinded: Edit = (bids, index) => ({ kind: 'single-minded', bids: [bids[index]!] });

const revalue: Edit = (bids, index, target, random) => {
  const { goods, value } = bids[index]!;
  const aimed = aimedValue(goods, random.pick(bids).value, target, random);
  return { kind: aimed < value ? 'underbid' : 'overbid', bids: revalued(bids, index, aimed) };
};

const rescale: Edit = (bids, index, target, random) => {
  const { goods, value } = bids[index]!;
  const factor = aimedValue(goods, value, target, random) / value;
  return { kind: factor < 1 ? 'underbid' : 'overbid', bids: scaled(bids, factor) };
};

const reorder: Edit = (bids, index, _target, random) => {
  const other = (index + 1 + random.below(bids.length - 1)) % bids.length;
  const swapped = revalued(revalued(bids, index, bids[other]!.value), other, bids[index]!.value);
  return { kind: 'reorder', bids: swapped };
};

export function padded(goods: Goods, { latitude }: Target, random: Random): Goods {
  let result = goods;
  do result = withGood(result, random.below(latitude.goodCount));
  while (random.chance(0.3));
  return result;
}

const pad: Edit = (bids, index, target, random) => ({
  kind: 'pad',
  bids: regrouped(bids, index, padded(bids[index]!.goods, target, random)),
});

const shrink: Edit = (bids, index, target, random) => {
  const { goods } = bids[index]!;
  if (goods.length === 1) return revalue(bids, index, target, random);
  const good = random.pick(goods);
  return {
    kind: 'shrink',
    bids: regrouped(bids, index, random.chance(0.5) ? [good] : withoutGood(goods, good)),
  };
};

function decoySet(near: Goods, target: Target, random: Random): Goods {
  const { knownSets, goodCount, scores } = target.latitude;
  if (knownSets) return random.pick<Goods | undefined>(knownSets) ?? [];
  const roll = random.next();
  if (scores || roll < 0.35) return [random.below(goodCount)];
  if (roll < 0.6) return padded(near, target, random);
  if (roll < 0.85) return rivalFor(near, target, random)?.goods ?? [random.below(goodCount)];
  return random.subset(goodCount, random.between(1, Math.min(goodCount, 12)));
}

export function decoyBid(near: Bid | undefined, target: Target, random: Random): Bid {
  const goods = decoySet(near?.goods ?? [], target, random);
  const own = near?.value ?? target.valueBound / 2;
  return { goods, value: random.chance(0.25) ? own : aimedValue(goods, own, target, random) };
}

const addDecoy: Edit = (bids, index, target, random) => ({
  kind: 'decoy',
  bids: including(bids, decoyBid(bids[index], target, random), target.latitude.maxBids),
});

const swapForDecoy: Edit = (bids, index, target, random) => ({
  kind: 'decoy',
  bids: [decoyBid(random.pick(bids), target, random), ...without(bids, index)],
});

// An edit that is listed twice is tried twice as often.
const VALUE_EDITS = [revalue, revalue, revalue, revalue, addDecoy];
const RANKING_EDITS = [addDecoy, addDecoy, swapForDecoy];
const SET_EDITS = [...VALUE_EDITS, pad, pad, shrink, addDecoy, swapForDecoy];
// These would change nothing in a single bid, or nothing new.
const LIST_EDITS = [hide, hide, goSingleMinded, reorder, rescale];

export function randomEdit(bids: Bids, target: Target, random: Random): Draft {
  if (bids.length === 0) return addDecoy(bids, 0, target, random);
  const { scores, knownSets } = target.latitude;
  const edits = scores ? RANKING_EDITS : knownSets ? VALUE_EDITS : SET_EDITS;
  const choice = random.below(edits.length + (bids.length > 1 ? LIST_EDITS.length : 0));
  const edit = edits[choice] ?? LIST_EDITS[choice - edits.length]!;
  return edit(bids, random.below(bids.length), target, random);
}
