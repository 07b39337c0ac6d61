// Rankings are finite, so they are numbered: two shards of one bidder never try the same one.
import { range, type Bids } from '../../market/model/bids.js';
import type { DeclarationSpace } from '../../market/model/declarations.js';
import { promoted, without } from '../../market/model/edits.js';
import type { Random } from '../../market/chance/random.js';
import type { Target } from './aim.js';
import type { Draft, LieKind } from './edits.js';
import { LieWalk } from './walk.js';

const OWN_ORDERS = 1000;
const RANDOM_EDITS = 1000;

export function ranking(goods: readonly number[]): Bids {
  return goods.map((good, place) => ({ goods: [good], value: goods.length - place }));
}

export function rankableGoods({ knownSets, goodCount }: DeclarationSpace): number[] {
  return knownSets ? knownSets.map(([good]) => good!) : range(goodCount);
}

export function countRankings(goodCount: number, maxLength: number): number {
  let total = 0;
  for (let length = 0, ways = 1; length < Math.min(goodCount, maxLength); length++) {
    total += ways *= goodCount - length;
  }
  return total;
}

/** Ranking number `index` of these goods, shortest first. Undefined past the last. */
export function rankingAt(
  index: number,
  goods: readonly number[],
  maxLength: number,
): Bids | undefined {
  let rest = index;
  for (let length = 1, ways = 1; length <= Math.min(goods.length, maxLength); length++) {
    ways *= goods.length - length + 1;
    if (rest >= ways) {
      rest -= ways;
      continue;
    }
    const left = [...goods];
    return ranking(
      range(length).map(() => {
        const place = rest % left.length;
        rest = Math.floor(rest / left.length);
        return left.splice(place, 1)[0]!;
      }),
    );
  }
  return undefined;
}

function* likelyRankings(type: Bids, { latitude }: Target): Generator<Draft> {
  const own = type.map(({ goods }) => goods[0]!);
  for (const [index, bid] of type.entries()) {
    yield { kind: 'reorder', bids: promoted(type, index) };
    yield { kind: 'single-minded', bids: [bid] };
    yield { kind: 'hide', bids: without(type, index) };
    yield { kind: 'hide', bids: type.slice(0, index + 1) };
  }
  const foreign = rankableGoods(latitude).filter((good) => !own.includes(good));
  const drafts = (kind: LieKind, goods: readonly number[]): Draft => ({
    kind,
    bids: ranking(goods),
  });
  for (let index = 0; index < OWN_ORDERS; index++) {
    const bids = rankingAt(index, own, latitude.maxBids);
    if (bids) yield { kind: 'reorder', bids };
    const good = foreign[index];
    if (good === undefined) continue;
    yield drafts('decoy', [good, ...own]);
    yield drafts('pad', [...own.slice(0, latitude.maxBids - 1), good]);
  }
}

/** Places `from` up to `to` of one fixed sequence: likely lies, random edits, then all the rest. */
export function* rankingLies(
  type: Bids,
  target: Target,
  random: Random,
  from: number,
  to: number,
): Generator<Draft> {
  const walk = new LieWalk(type, target, random);
  let place = 0;
  for (const draft of likelyRankings(type, target)) {
    const lie = walk.admit(draft);
    if (lie && place++ >= from) yield lie;
    if (place >= to) return;
  }
  for (let edits = 0, lie; edits < RANDOM_EDITS && (lie = walk.next()); edits++) {
    walk.note(lie.bids, null);
    if (place++ >= from) yield lie;
    if (place >= to) return;
  }
  const goods = rankableGoods(target.latitude);
  for (let index = Math.max(0, from - place); index < to - place; index++) {
    const bids = rankingAt(index, goods, target.latitude.maxBids);
    if (!bids) return;
    const lie = walk.admit({ kind: 'combination', bids });
    if (lie) yield lie;
  }
}
