// From a cone in which a lie pays to markets with round numbers, for the judge to try.
import { powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { BOUND, type BidLists, type List } from '../domain.js';
import { ATTEMPTS, pointIn, type Point } from '../geometry/points.js';
import type { Cone } from '../geometry/space.js';

/** The part of the cone in which everybody's list is a true type. */
export function allTruthful(
  domain: BidLists,
  cone: Cone,
  profile: readonly List[],
  maxSetSize: number,
): Cone | undefined {
  if (profile.some(({ size }) => size > maxSetSize)) return undefined;
  return profile.reduce<Cone | undefined>(
    (left, list, bidder) => domain.truthful(left, bidder, list),
    cone,
  );
}

/** The shortest first. μ is the usual power of two, where it can be. */
export function pointsIn(domain: BidLists, cone: Cone, slots: readonly List[]): Point[] {
  const variables = [...domain.variablesOf(slots), BOUND];
  const usualBound = (variable: number, fixed: Point): number | undefined =>
    variable === BOUND
      ? powerOfTwoAbove(Math.max(...fixed.slice(0, -domain.setting.maxBids)))
      : undefined;
  const points = new Map<string, Point>();
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const point = pointIn(domain.space, cone, variables, attempt, usualBound);
    if (point) points.set(point.join(), point);
  }
  return [...points].sort(([a], [b]) => a.length - b.length).map(([, point]) => point);
}

export function marketAt(
  domain: BidLists,
  profile: readonly List[],
  point: Point,
  maxSetSize: number,
): Market {
  const bids = profile.map((list, bidder) => domain.bids(list, bidder, point));
  return domain.market(profile, bids, point[BOUND]!, maxSetSize);
}
