import type { Bids, Goods } from '../../market/model/bids.js';
import { section, whole } from '../../market/input/fields.js';
import { withGood } from '../../market/model/edits.js';
import { defineStrategy, type AgentView } from '../strategy.js';

/** Up to `count` goods outside `taken`, counting on from its last one. */
export function goodsBeyond(taken: Goods, count: number, goodCount: number): number[] {
  const found: number[] = [];
  for (let offset = 1; offset <= goodCount && found.length < count; offset++) {
    const good = ((taken.at(-1) ?? -1) + offset) % goodCount;
    if (!taken.includes(good)) found.push(good);
  }
  return found;
}

export function padded({ type, latitude }: AgentView, extra: number): Bids {
  if (latitude.knownSets || type.length === 0) return type;
  if (latitude.scores) {
    const ranked = type.flatMap(({ goods }) => goods);
    const value = type.at(-1)!.value / 2;
    const unwanted = goodsBeyond(ranked, extra, latitude.goodCount);
    return [...type, ...unwanted.map((good) => ({ goods: [good], value }))];
  }
  return type.map(({ goods, value }) => ({
    goods: goodsBeyond(goods, extra, latitude.goodCount).reduce(withGood, goods),
    value,
  }));
}

export const padSets = defineStrategy({
  name: 'pad-sets',
  summary: 'asks for more goods than she needs',
  traits: { overstates: false, inventsSets: true },
  parameters: section({ extra: whole(1).default(1) }),
  create: ({ extra }) => ({ declare: (view) => padded(view, extra) }),
});
