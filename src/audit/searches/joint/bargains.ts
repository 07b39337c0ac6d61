// Two who each win something new by lying together have a bargain, even if one gives up too much
// for it. In a generated market the values are ours to choose, so they are moved until it suits both.
import { isTypeIn, kindOf, legalise } from '../../../kinds/registry.js';
import type { Market } from '../../../market/model/auction.js';
import { monotone, sameBundle, type Bids } from '../../../market/model/bids.js';
import { declarationSpaceOf, typeSpaceOf } from '../../../market/model/declarations.js';
import { revalued } from '../../../market/model/edits.js';
import { effectOf, type Effect } from './effect.js';
import type { JointEvaluator } from './evaluator.js';
import type { Aim } from './joint-lie.js';

const FACTORS = [0.6, 0.75, 0.9, 1.1, 1.3, 1.6];

/** The gain of the liar who does worst, as a share of her top value. */
export function leastShare({ liars, gains, market }: Effect): number {
  return Math.min(
    ...liars.map(({ bidder }) => gains[bidder]! / (market.bids[bidder]![0]?.value ?? 1)),
  );
}

/** The lie once her type has changed: the bids in it that were true stay true. */
function following(lie: Bids, before: Bids, after: Bids): Bids {
  return lie.map((bid) => {
    const wasTrue = before.some((own) => own.value === bid.value && sameBundle(own, bid));
    return (wasTrue && after.find((own) => sameBundle(own, bid))) || bid;
  });
}

function withOneValueMoved(
  { market, liars }: Effect,
  { game: { random } }: JointEvaluator,
  { domain }: Aim,
): Market | undefined {
  const bidder = random.chance(0.75) ? random.pick(liars).bidder : random.below(market.bids.length);
  const before = market.bids[bidder]!;
  if (before.length === 0) return undefined;
  const index = random.below(before.length);
  const near = random.chance(0.6)
    ? before[index]!
    : (random.pick(market.bids[random.pick(liars).bidder]!) ?? before[index]!);
  const moved = revalued(before, index, near.value * random.pick(FACTORS));
  const type = legalise(monotone(moved), typeSpaceOf(market, bidder));
  if (!isTypeIn(domain!, type, market, bidder)) return undefined;
  return { ...market, bids: market.bids.with(bidder, type) };
}

/** Yields the bargain in each market that it tries, and goes on from those in which it is no worse. */
export function* adjustBargain(
  start: Effect,
  first: JointEvaluator,
  aim: Aim,
  steps: number,
): Generator<Effect> {
  let best = start;
  for (let left = kindOf(start.market).chooses.values ? steps : 0; left > 0; left--) {
    const market = withOneValueMoved(best, first, aim);
    if (!market) continue;
    const liars = best.liars.map(({ bidder, lie }) => {
      const draft = following(lie, best.market.bids[bidder]!, market.bids[bidder]!);
      return { bidder, lie: legalise(draft, declarationSpaceOf(market, bidder)) };
    });
    const effect = effectOf(first.in(market), liars, liars.length, []);
    yield effect;
    if (effect.isBargain && leastShare(effect) >= leastShare(best)) best = effect;
  }
}
