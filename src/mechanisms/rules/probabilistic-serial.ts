// Bogomolnaia and Moulin's simultaneous eating. From time 0 to 1, everybody eats her best good that
// is not yet eaten up and whose group is not full, all at one speed. What she has eaten of a good
// is her chance of it, and one allocation is drawn with those chances.
import { awardedBids, type Auction, type Chances } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { CapacityTree } from '../../market/model/stock.js';
import { explainWinners, type BuiltInMechanism } from '../mechanism.js';
import { drawAllocation } from '../parts/draw-allocation.js';
import { refusingBundles } from '../parts/refusals.js';

// Goods that run out this close together do so at once, or rounding would leave crumbs of chance.
const INSTANT = 1e-12;

function eat(auction: Auction, explain?: Explain): Chances {
  const { bids } = auction;
  const { capacity, parent, root } = new CapacityTree(auction);
  const left = capacity.slice();
  /** By good or group, who eats from it and how many still do. */
  const meals = new Map<number, { bidder: number; index: number }[]>();
  const speed = capacity.map(() => 0);
  const chances = bids.map((list) => list.map(() => 0));
  const reached = bids.map(() => 0);
  const since = bids.map(() => 0);
  let time = 0;

  function start(bidder: number): void {
    const list = bids[bidder]!;
    const isOpen = (node: number): boolean =>
      node === root || (left[node]! > 0 && isOpen(parent[node]!));
    let index = reached[bidder]!;
    while (
      index < list.length &&
      (list[index]!.goods.length > 1 || !isOpen(list[index]!.goods[0]!))
    )
      index++;
    reached[bidder] = index;
    since[bidder] = time;
    for (let node = list[index]?.goods[0] ?? root; node !== root; node = parent[node]!) {
      speed[node]!++;
      if (!meals.get(node)?.push({ bidder, index })) meals.set(node, [{ bidder, index }]);
    }
  }

  function finish(bidder: number): void {
    const index = reached[bidder]!;
    const bid = bids[bidder]![index];
    if (!bid) return;
    chances[bidder]![index] = time - since[bidder]!;
    explain?.({ kind: 'eats', bidder, bid, from: since[bidder]!, to: time });
    for (let node = bid.goods[0]!; node !== root; node = parent[node]!) speed[node]!--;
  }

  bids.forEach((_, bidder) => start(bidder));
  for (;;) {
    let span = Infinity;
    for (const node of meals.keys()) span = Math.min(span, left[node]! / speed[node]!);
    if (time + span >= 1 - INSTANT) break;
    time += span;
    const eatenUp: number[] = [];
    for (const node of meals.keys()) {
      const lasts = left[node]! / speed[node]! > span + INSTANT;
      left[node] = lasts ? left[node]! - span * speed[node]! : 0;
      if (!lasts) eatenUp.push(node);
    }
    for (const node of eatenUp) {
      for (const { bidder, index } of meals.get(node)!) {
        if (index !== reached[bidder]) continue;
        finish(bidder);
        start(bidder);
      }
      meals.delete(node);
    }
  }
  time = 1;
  bids.forEach((_, bidder) => finish(bidder));
  return chances;
}

export const probabilisticSerial: BuiltInMechanism = {
  name: 'probabilistic-serial',
  claims: {
    source: 'Bogomolnaia, Moulin',
    summary: 'all eat their best good at one speed',
    truthful: 'no',
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { groups: true },
  refusal: refusingBundles,
  chances: (auction) => eat(auction),
  allocate(auction, coins, explain) {
    const awards = drawAllocation(auction, eat(auction, explain), coins);
    explain?.({ kind: 'note', text: 'One allocation is drawn with these chances.' });
    if (explain) explainWinners(awardedBids(auction, awards), explain);
    return awards;
  },
};
