import { sameBundle, worth, type Bids } from '../../market/model/bids.js';
import { valued, type Bid, type Bundle } from '../../market/model/bundles.js';

/** One set, with the truth beside what was declared for it. */
export interface Change extends Bundle {
  readonly worth: number;
  readonly declared: number;
  readonly kind: 'true' | 'raised' | 'lowered' | 'hidden' | 'added';
}

export function changeOf(type: Bids, claim: Bid): Change {
  const { value: declared, ...set } = claim;
  const truth = worth(type, set.goods, set.units);
  const row = { ...set, worth: truth, declared };
  if (declared === 0) return { ...row, kind: 'hidden' };
  if (!type.some((bid) => sameBundle(bid, set))) return { ...row, kind: 'added' };
  return { ...row, kind: declared > truth ? 'raised' : declared < truth ? 'lowered' : 'true' };
}

/** Her true sets with their declared values, and then the sets that she made up. */
export function alongside(type: Bids, declared: Bids): Bids {
  const own = type.map((set) => declared.find((bid) => sameBundle(bid, set)) ?? valued(set, 0));
  return [...own, ...declared.filter((bid) => !own.includes(bid))];
}

export function changesIn(type: Bids, declared: Bids): Change[] {
  return alongside(type, declared).map((bid) => changeOf(type, bid));
}
