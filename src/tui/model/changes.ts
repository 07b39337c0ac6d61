import { sameGoods, worth, type Bids, type Goods } from '../../market/model/bids.js';

/** One set, with the truth beside what was declared for it. */
export interface Change {
  readonly goods: Goods;
  readonly worth: number;
  readonly declared: number;
  readonly kind: 'true' | 'raised' | 'lowered' | 'hidden' | 'added';
}

export function changeOf(type: Bids, goods: Goods, declared: number): Change {
  const truth = worth(type, goods);
  const row = { goods, worth: truth, declared };
  if (declared === 0) return { ...row, kind: 'hidden' };
  if (!type.some((bid) => sameGoods(bid.goods, goods))) return { ...row, kind: 'added' };
  return { ...row, kind: declared > truth ? 'raised' : declared < truth ? 'lowered' : 'true' };
}

/** Her true sets with their declared values, and then the sets that she made up. */
export function alongside(type: Bids, declared: Bids): Bids {
  const own = type.map(
    ({ goods }) => declared.find((bid) => sameGoods(bid.goods, goods)) ?? { goods, value: 0 },
  );
  return [...own, ...declared.filter((bid) => !own.includes(bid))];
}

export function changesIn(type: Bids, declared: Bids): Change[] {
  return alongside(type, declared).map(({ goods, value }) => changeOf(type, goods, value));
}
