// Priorities and groups for a generated ranking market.
import type { Random } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import { range, sum } from '../../market/model/bids.js';
import { type Group, type Priority, type Terms } from '../../market/model/terms.js';
import { groupNameFor } from '../../market/terms/groups.js';

/** Gives the priority of a good. */
type Style = (market: Market, random: Random) => (good: number) => Priority;

const independent: Style =
  ({ bids }, random) =>
  () =>
    random.shuffled(range(bids.length));

/** One exam for all goods. */
const common: Style = (market, random) => {
  const row = independent(market, random)(0);
  return () => row;
};

/** A few classes, such as siblings and neighbours, with many ties. */
const coarse: Style = ({ bids }, random) => {
  const classes = random.between(2, 3);
  return () => bids.map(() => random.below(classes));
};

/** Goods favour those who want them least, which makes for long chains of displacement. */
const opposed: Style =
  ({ bids, maxBids }, random) =>
  (good) => {
    const placeOf = (bidder: number): number =>
      bids[bidder]!.findIndex(({ goods }) => goods[0] === good);
    return random
      .shuffled(range(bids.length))
      .map((ticket, bidder) => (maxBids - placeOf(bidder)) * bids.length + ticket);
  };

const STYLES = [independent, independent, independent, opposed, opposed, coarse, coarse, common];

/** Each has fewer places than its goods have units, where it can, so that it binds. */
function drawGroups({ supply }: Market, most: number, random: Random): Group[] {
  const count = random.between(1, Math.min(most, Math.ceil(supply.length / 2)));
  const groupOf = supply.map(() => (random.chance(0.8) ? random.below(count) : -1));
  return range(count)
    .map((group) => range(supply.length).filter((good) => groupOf[good] === group))
    .filter((goods) => goods.length > 0)
    .map((goods, group) => {
      const units = sum(goods.map((good) => supply[good]!));
      return {
        name: groupNameFor(group),
        goods,
        capacity: random.between(1, Math.max(1, units - 1)),
      };
    });
}

export function drawTerms(market: Market, maxGroups: number, random: Random): Terms {
  const priorityOf = random.pick(STYLES)(market, random);
  const priorities = market.supply.map((_, good) => priorityOf(good));
  const drawn = maxGroups > 0 && random.chance(0.5) ? drawGroups(market, maxGroups, random) : [];
  // A group has a priority of its own, or else its goods share theirs.
  const groups = drawn.map((group) => {
    const row = priorityOf(group.goods[0]!);
    if (random.chance(0.5)) return { ...group, priorities: row };
    for (const good of group.goods) priorities[good] = row;
    return group;
  });
  const ties = random.chance(0.1) ? 'lottery' : undefined;
  return { priorities, groups: groups.length > 0 ? groups : undefined, ties };
}
