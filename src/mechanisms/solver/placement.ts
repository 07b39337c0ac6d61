// The best allocation of single goods where there are minimums, or where being placed counts first.
// It names only listed goods, and leaves the minimums within reach of whatever may be filled in.
import { setOf } from '../../market/demand/query.js';
import { countBids, range, sum, type Bid } from '../../market/model/bids.js';
import { anyWantsSeveral } from '../../market/model/terms.js';
import { canKeepMinimums, goodsIn } from '../../market/placing/open-part.js';
import { Placing } from '../../market/placing/placing.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { assign } from './assignment.js';
import { maximise, type Program } from './highs.js';
import { packingProgram } from './packing.js';
import { firstOfEquals } from './tie-rule.js';

/** Up to this many bids the search always finishes, so the tie rule holds whatever closes or clashes. */
export const PLACEMENT_TIE_RULE_BIDS = 12;
const SEARCH_BIDS = 24;
const SEARCH_NODES = 2 ** (PLACEMENT_TIE_RULE_BIDS + 1);

/** By bidder, 1 if giving her anything counts before all welfare. */
type Counts = readonly number[];

/**
 * Branch and bound, if the market is small. It tries bidders in order and bids best first, and
 * keeps only strict improvements.
 */
export function quickPlacement(
  auction: Packing,
  counts: Counts = auction.bids.map(() => 0),
): Winners | undefined {
  const { bids, wants } = auction;
  if (countBids(bids) > SEARCH_BIDS) return undefined;
  const placing = new Placing(auction);
  const won = bids.map((): Bid[] => []);
  let best = { placed: -1, welfare: 0, winners: won.map(setOf) };
  if (!placing.begin()) return best.winners;
  const active = range(bids.length).filter((bidder) => bids[bidder]!.length > 0);
  const options = active.flatMap((bidder) =>
    bids[bidder]!.map((bid, rank) => ({ bidder, bid, rank })),
  );
  const roomOf = (bidder: number): number => (wants?.[bidder] ?? 1) - won[bidder]!.length;
  let nodes = 0;

  function extend(at: number): void {
    const next = options[at];
    // The most that is left to reach, added up as a finished allocation's values are.
    let [placed, welfare] = [0, 0];
    for (const bidder of active) {
      const from =
        !next || bidder < next.bidder ? Infinity : bidder === next.bidder ? next.rank : 0;
      const hopes = [...won[bidder]!, ...bids[bidder]!.slice(from, from + roomOf(bidder))];
      if (hopes.length > 0) placed += counts[bidder]!;
      welfare += sum(hopes.map(({ value }) => value));
    }
    if (++nodes > SEARCH_NODES || (placed - best.placed || welfare - best.welfare) <= 0) return;
    if (!next) return void (best = { placed, welfare, winners: won.map(setOf) });
    const { bidder, bid } = next;
    placing.attempt(() => {
      if (roomOf(bidder) === 0 || !placing.grant(bidder, bid.goods[0]!)) return false;
      won[bidder]!.push(bid);
      extend(at + 1);
      won[bidder]!.pop();
      return false;
    });
    extend(at + 1);
  }

  extend(0);
  return nodes > SEARCH_NODES ? undefined : best.winners;
}

export function columnsOfBids({ bids }: Packing): number[][] {
  let column = 0;
  return bids.map((list) => list.map(() => column++));
}

function leavesMinimumsInReach(auction: Packing, winners: Winners): boolean {
  return canKeepMinimums(auction, [], goodsIn(winners)) === true;
}

/**
 * The bids that win in the market's program, as `adapted` changes it. Filling is first counted loosely,
 * which takes far fewer columns, and exactly only if the minimums are then out of reach.
 */
export function solvePlacing(
  auction: Packing,
  adapted = (program: Program): Program => program,
  options?: Record<string, number>,
): Winners {
  function solved(isLoose: boolean): Winners {
    const { values } = maximise(adapted(packingProgram(auction, isLoose)), options);
    let column = 0;
    return auction.bids.map((list) => setOf(list.filter(() => values[column++]! > 0.5)));
  }
  const winners = solved(true);
  return !auction.fill || leavesMinimumsInReach(auction, winners) ? winners : solved(false);
}

/** The program with one more column for each bidder, which is 1 only if she counts and is served. */
function withServed(
  { columns, rows }: Program,
  auction: Packing,
  counts: Counts,
): Program & { readonly served: number[] } {
  const served = counts.map((_, bidder) => columns.length + bidder);
  const onlyIfServed = columnsOfBids(auction).map((hers, bidder) => ({
    columns: [served[bidder]!, ...hers],
    weights: [1, ...hers.map(() => -1)],
    upper: 0,
  }));
  const added = counts.map((upper) => ({ gain: 0, upper, integer: true }));
  return { served, columns: [...columns, ...added], rows: [...rows, ...onlyIfServed] };
}

/** The most bidders who count that any allocation serves. */
export function mostPlaceable(auction: Packing, counts: Counts): number {
  const winners = solvePlacing(auction, (program) => {
    const { served, columns, rows } = withServed(program, auction, counts);
    return {
      rows,
      columns: columns.map((each, at) => ({ ...each, gain: Number(at >= served[0]!) })),
    };
  });
  return sum(counts.filter((_, bidder) => winners[bidder]));
}

/** For a market that `quickPlacement` gives up on. */
export function bestPlacement(auction: Packing): Winners {
  // Minimums often cost nothing, and the optimum without them is a flow, which needs no solver.
  const free = anyWantsSeveral(auction) ? undefined : assign(auction);
  if (free && leavesMinimumsInReach(auction, free)) return free;
  const winners = solvePlacing(auction);
  return auction.clashes ? winners : firstOfEquals(auction, winners);
}

/** With several goods each: the most bidders who count are served, and then welfare is highest. */
export function fullestPlacement(auction: Packing, counts: Counts): Winners {
  const quick = quickPlacement(auction, counts);
  if (quick) return quick;
  const lower = mostPlaceable(auction, counts);
  return solvePlacing(auction, (program) => {
    const { served, columns, rows } = withServed(program, auction, counts);
    return { columns, rows: [...rows, { columns: served, lower }] };
  });
}
