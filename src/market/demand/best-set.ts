// The demand oracle (Section 1.1) of a bidder whose values add up. It answers with the first of her
// written-out bids that would pass, ties and rounding included, without writing them out.
import { compareBestFirst, compareGoods, type Bid, type Bids, type Goods } from '../model/bids.js';
import { InputError, withCommas } from '../validation/errors.js';
import { Bounds, SLACK } from './bounds.js';
import { goodOf, inGoodOrder, isAffordable, mayJoin, setOf, type Query } from './query.js';

/** With clashes or prices the best set is NP-hard to find, so one query may take this many steps. */
const MAX_QUERY_STEPS = 2_000_000;

/** Up to here every set is tried, with nothing but sums and comparisons. */
const FEW_GOODS = 5;

/**
 * Visits the sets that she may hold, prices aside, by rising goods. It leaves out all that extend
 * `held` by some of `open` unless `isPromising`.
 */
export function forEachSet(
  singles: Bids,
  query: Query,
  visit: (set: Bid) => void,
  isPromising?: (held: Bids, set: Bid, open: Bids) => boolean,
): void {
  function extend(held: Bids, set: Bid, open: Bids): void {
    for (let at = 0; at < open.length; at++) {
      if (isPromising && !isPromising(held, set, open.slice(at))) return;
      const single = open[at]!;
      // A set of one good is her very bid, so that a rule can find it in her list.
      const larger =
        held.length === 0
          ? single
          : { goods: [...set.goods, goodOf(single)], value: set.value + single.value };
      visit(larger);
      if (larger.goods.length >= query.wants) continue;
      // Those that are open go with all the earlier goods already. Only a group counts them again.
      const against = query.stock?.places ? larger.goods : single.goods;
      const rest = open.filter((each, i) => i > at && mayJoin(goodOf(each), against, query));
      extend([...held, single], larger, rest);
    }
  }
  extend([], { goods: [], value: 0 }, inGoodOrder(singles));
}

/** Could a set of `size` goods that starts like `first` come before `best`, at the same value? */
function couldWinTie(first: Goods, size: number, { goods }: Bid): boolean {
  if (size !== goods.length) return size < goods.length;
  return compareGoods(first, goods.slice(0, first.length)) <= 0;
}

function tooHard(goodCount: number, { wants }: Query): InputError {
  return new InputError(
    `finding the best ${wants} of one bidder’s ${goodCount} goods takes more than the limit of ` +
      `${withCommas(MAX_QUERY_STEPS)} steps for a demand query; ` +
      'use shorter lists, fewer clashes or smaller wants',
  );
}

/** Her top goods, if they go together and rounding cannot bring another set level with them. */
function clearFavourite(singles: Bids, query: Query): Bid | undefined {
  const [top, goods]: [Bid[], number[]] = [[], []];
  let next = 0;
  for (const single of singles) {
    if (query.stock && !query.stock.fits(single)) continue;
    if (top.length === query.wants) {
      next = single.value;
      break;
    }
    if (!mayJoin(goodOf(single), goods, query)) return undefined;
    top.push(single);
    goods.push(goodOf(single));
  }
  const set = setOf(top);
  if (!set || !isAffordable(set, query)) return undefined;
  return top.length === 1 || top.at(-1)!.value - next > set.value * SLACK ? set : undefined;
}

/** Her set of the highest value, not the highest surplus. `singles` are best first. */
export function bestSet(singles: Bids, query: Query): Bid | null {
  const favourite = clearFavourite(singles, query);
  if (favourite) return favourite;
  const { stock } = query;
  const left = stock ? singles.filter((single) => stock.fits(single)) : singles;
  const bounds = left.length > FEW_GOODS ? new Bounds(left, query) : undefined;
  let best = bounds?.start ?? null;

  function keepBetter(set: Bid): void {
    if ((!best || compareBestFirst(set, best) < 0) && isAffordable(set, query)) best = set;
  }
  function isPromising(held: Bids, { goods, value }: Bid, open: Bids): boolean {
    if (bounds!.steps > MAX_QUERY_STEPS) throw tooHard(left.length, query);
    const first = [...goods, goodOf(open[0]!)];
    return bounds!.reach(held, value, open).some((most, more) => {
      if (more === 0 || most < (best?.value ?? 0)) return false;
      return !best || most > best.value || couldWinTie(first, held.length + more, best);
    });
  }
  forEachSet(bounds?.contenders ?? left, query, keepBetter, bounds && isPromising);
  return best;
}
