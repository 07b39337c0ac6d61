// Ways to share one type among several names, her own first. Each has yet to be legalised.
import { aimedValue } from '../../../kinds/lies/aim.js';
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import type { Random } from '../../../market/chance/random.js';
import { range, type Bid, type Bids } from '../../../market/model/bids.js';
import { unitsOf, valued } from '../../../market/model/bundles.js';
import { scaled, without } from '../../../market/model/edits.js';
import type { LieSampler } from './lie-sampler.js';

/** A rule's prices may lie this far below the bound on values. */
const MOST_HALVINGS = 10;

function dealt(type: Bids, names: number, nameOf: (index: number) => number): Bids[] {
  const owners = type.map((_, index) => nameOf(index));
  return range(names).map((name) => type.filter((_, index) => owners[index] === name));
}

export function* likelySplits(type: Bids, most: number): Generator<readonly Bids[]> {
  for (let names = 2; names <= most + 1; names++) {
    yield range(names).map(() => type);
    yield dealt(type, names, (index) => index % names);
    yield range(names).map((name) => type.slice(name));
  }
  for (const [index, bid] of type.entries()) {
    yield [type, [bid]];
    yield [without(type, index), [bid]];
  }
  for (const one of type) for (const other of type) yield [[one], [other]];
}

/** Shares out a bid's goods, and their units if it has several. A part may be empty. */
function parts(bid: Bid, names: number, random: Random): Bid[] {
  const left = [...unitsOf(bid)];
  const first = random.below(names);
  return range(names).map((name) => {
    const units = left.map((count, at) => {
      const isHers = count > 1 || (at + first) % names === name || random.chance(0.15);
      const share = name === names - 1 ? count : isHers ? Math.ceil(count * random.next()) : 0;
      left[at] = count - share;
      return share;
    });
    const goods = bid.goods.filter((_, at) => units[at]! > 0);
    return valued({ goods, units: bid.units && units.filter((count) => count > 0) }, bid.value);
  });
}

/** A new split, or a change to `parent`. */
export function randomSplit(
  sampler: LieSampler,
  most: number,
  random: Random,
  parent?: readonly Bids[],
): { kind: LieKind; names: readonly Bids[] } {
  const { type, view } = sampler;
  const roll = random.next();
  if (parent && roll < 0.4) {
    const factor = random.pick([0.25, 0.5, 0.75, 1.5]);
    return {
      kind: factor < 1 ? 'underbid' : 'overbid',
      names: parent.map((bids) => scaled(bids, factor)),
    };
  }
  if (parent) {
    const name = random.below(Math.min(most, parent.length) + 1);
    const { kind, bids } = sampler.draw(parent[name]);
    return { kind, names: parent.toSpliced(name, 1, bids) };
  }
  const count = random.between(2, most + 1);
  if (roll < 0.2) return { kind: 'split', names: dealt(type, count, () => random.below(count)) };
  const bid = random.pick<Bid | undefined>(type);
  if (!bid || roll < 0.6) {
    const names = range(count).map(() => (random.chance(0.3) ? type : sampler.draw().bids));
    return { kind: 'combination', names };
  }
  // Parts at one value, since a rule that turns the whole down as too costly may let those pass.
  const whole = random.chance(0.5) ? bid : (sampler.draw([bid]).bids[0] ?? bid);
  const value = random.chance(0.5)
    ? view.valueBound / (1 << random.between(1, MOST_HALVINGS))
    : aimedValue(whole.goods, whole.value, view, random);
  return { kind: 'split', names: parts(valued(whole, value), count, random).map((part) => [part]) };
}
